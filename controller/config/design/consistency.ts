import { foldName, suggestName } from '../../../sim/base/spelling.js';
import { type Circuit, RLC_ELEMENTS } from '../../../sim/model/circuit.js';
import { type Design, symmetryOf } from '../../../sim/model/design.js';
import { geometryElements } from '../../../sim/model/geometry.js';
import { commandRange, type Group, groupCapacitance } from '../../../sim/model/group.js';
import { hasAirSubstrate } from '../../../sim/model/media.js';
import { metresPerDegree } from '../../../sim/model/stackup.js';
import { describedRange } from '../../../sim/model/varactor/varactor.js';
import type { KeyPath } from '../files/document.js';
import { dimensionFlaws, type Flaw } from './geometry-flaws.js';

const MAX_NETWORK_GROUPS = 4;

function* rangeFlaws(group: Group, at: KeyPath): Generator<Flaw> {
  const { name, minV, maxV } = group;
  if (minV >= maxV) {
    yield [[...at, 'minV'], `${name} has minV ${minV} V and maxV ${maxV} V; minV must be the lower.`];
  } else if (group.kind === 'positioner' && group.minHeightM === group.maxHeightM) {
    yield [[...at, 'maxHeightM'], `${name} does not move: minHeightM and maxHeightM are equal.`];
  } else if (group.kind === 'varactor') {
    const { diode } = group;
    const described = describedRange(diode);
    const usable = commandRange(group);
    if (maxV > diode.ratedV) {
      const advice = 'maxV is the bias across one diode, however many share a bias chain.';
      yield [
        [...at, 'maxV'],
        `${name} has maxV ${maxV} V, but ${diode.name} is rated for ${diode.ratedV} V. ${advice}`,
      ];
    } else if (minV < described.minV || maxV > described.maxV) {
      const data = `the data for ${diode.name} cover only ${described.minV} to ${described.maxV} V`;
      yield [[...at, minV < described.minV ? 'minV' : 'maxV'], `${name} uses ${minV} to ${maxV} V, but ${data}.`];
    } else if (usable.minV >= usable.maxV) {
      yield [[...at, 'biasOffsetV'], `${name} has no usable bias left after biasGain and biasOffsetV.`];
    } else if (groupCapacitance(group, usable.minV) <= groupCapacitance(group, usable.maxV)) {
      yield [at, `the capacitance of ${name} does not change from ${minV} to ${maxV} V; list it under fixed.`];
    }
  }
}

function* groupFlaws({ groups, fixed }: Design): Generator<Flaw> {
  for (const [index, group] of groups.entries()) {
    const at = ['groups', index];
    const earlier = groups.slice(0, index);
    const rival = earlier.find((other) => other.element === group.element && other.polarisation === group.polarisation);
    if (earlier.some(({ name }) => foldName(name) === foldName(group.name))) {
      yield [[...at, 'name'], `two groups are named ${group.name}.`];
    } else if (rival) {
      yield [at, `${rival.name} and ${group.name} both sit at the element ${group.element}.`];
    }
    if (Object.hasOwn(fixed, group.element)) yield [at, `${group.element} is both a group and listed under fixed.`];
    yield* rangeFlaws(group, at);
  }
}

/** Every part needs a place in the model, and every place in `required` a part for each polarisation. */
function* placementFlaws(design: Design, allowed: readonly string[], required: readonly string[]): Generator<Flaw> {
  const { groups, fixed, model } = design;
  const noPlace = (element: string): string =>
    `this ${model.kind} has no element ${element}. ${suggestName(element, allowed)}`;
  for (const [index, { kind, element }] of groups.entries()) {
    if (kind === 'varactor' && !allowed.includes(element)) yield [['groups', index, 'element'], noPlace(element)];
  }
  for (const element of Object.keys(fixed)) {
    if (!allowed.includes(element)) yield [['fixed', element], noPlace(element)];
  }
  const isDual = groups.some(({ polarisation }) => polarisation === 'y');
  const tuned = groups.map(({ element }) => element).filter((element) => allowed.includes(element));
  for (const element of new Set([...required, ...tuned])) {
    const missing = (isDual ? ['x', 'y'] : ['x']).find(
      (axis) => !groups.some((group) => group.element === element && group.polarisation === axis),
    );
    if (missing && !Object.hasOwn(fixed, element)) {
      const which = isDual ? ` for polarisation ${missing}` : '';
      yield [['groups'], `the element ${element} has no group${which}, and is not listed under fixed.`];
    }
  }
}

function* groundFlaws(groups: readonly Group[], circuit: Circuit): Generator<Flaw> {
  for (const [index, group] of groups.entries()) {
    if (group.kind === 'varactor') continue;
    const at = ['groups', index];
    if (group.element !== 'ground') yield [[...at, 'element'], `a ${group.kind} sits at the element ground.`];
    if (groups.some(({ polarisation }) => polarisation === 'y')) {
      yield [at, `a ${group.kind} cannot serve two polarisations, which would each want their own ground plane.`];
    }
    if (group.kind === 'positioner' && !hasAirSubstrate(circuit)) {
      yield [
        at,
        "a positioner moves the ground plane through air. Take out the substrate's material, or the positioner.",
      ];
    }
    if (group.kind === 'switch' && !circuit.screenDeg) yield [at, 'a switch needs circuit.screenDeg.'];
  }
  if (circuit.screenDeg && !groups.some(({ kind }) => kind === 'switch')) {
    yield [['circuit', 'screenDeg'], 'screenDeg needs a group of kind switch.'];
  }
}

/** Sheets lie between the dipoles and the ground plane, wherever that is moved or switched to. */
function* depthFlaws(groups: readonly Group[], circuit: Circuit): Generator<Flaw> {
  const { layer, layer2, screenDeg, substrateDeg } = circuit;
  if (screenDeg && screenDeg >= substrateDeg) {
    yield [['circuit', 'screenDeg'], `screenDeg must be less than substrateDeg, ${substrateDeg}°.`];
  }
  if (layer2 && !layer) yield [['circuit', 'layer2'], 'layer2 needs layer.'];
  if (layer2 && layer2.depthDeg === layer?.depthDeg) yield [['circuit', 'layer2'], 'the two layers are at one depth.'];
  const positioner = groups.find((group) => group.kind === 'positioner');
  const groundDeg = positioner
    ? Math.min(positioner.minHeightM, positioner.maxHeightM) / metresPerDegree(circuit)
    : (screenDeg ?? substrateDeg);
  for (const key of ['layer', 'layer2'] as const) {
    if ((circuit[key]?.depthDeg ?? 0) >= groundDeg) {
      yield [
        ['circuit', key, 'depthDeg'],
        `${key} must lie above the ground plane, at ${Number(groundDeg.toFixed(2))}°.`,
      ];
    }
  }
}

function* circuitFlaws(design: Design, circuit: Circuit): Generator<Flaw> {
  const present = { coupling: true, layer: circuit.layer, layer2: circuit.layer2, stub: circuit.balun };
  const allowed = RLC_ELEMENTS.filter((element) => present[element]);
  yield* placementFlaws(
    design,
    allowed,
    allowed.filter((element) => element !== 'stub'),
  );
  yield* groundFlaws(design.groups, circuit);
  yield* depthFlaws(design.groups, circuit);
}

function* fullWaveFlaws(design: Design, elements: readonly string[]): Generator<Flaw> {
  const { groups } = design;
  yield* placementFlaws(design, elements, elements);
  if (design.coPolarFloor !== undefined && design.model.kind === 'network') {
    yield [['coPolarFloor'], 'an imported model says nothing of polarisation, so it cannot hold a coPolarFloor.'];
  }
  for (const [index, { kind, polarisation }] of groups.entries()) {
    if (kind !== 'varactor') yield [['groups', index, 'kind'], `a full-wave model has no place for a ${kind}.`];
    if (polarisation === 'y' && symmetryOf(design) !== 'quadrant') {
      yield [['groups', index, 'polarisation'], 'polarisation y needs a model with quadrant symmetry.'];
    }
  }
}

function* modelFlaws(design: Design): Generator<Flaw> {
  const { model, groups } = design;
  if (model.kind === 'circuit') return yield* circuitFlaws(design, model.circuit);
  if (model.kind === 'geometry') yield* dimensionFlaws(design, model.geometry);
  else if (groups.length < 1 || groups.length > MAX_NETWORK_GROUPS) {
    yield [['groups'], `a full-wave model takes 1 to ${MAX_NETWORK_GROUPS} groups; this one has ${groups.length}.`];
  }
  yield* fullWaveFlaws(design, model.kind === 'geometry' ? geometryElements(model.geometry) : model.network.elements);
}

/** Everything wrong with a design whose values are each valid alone. */
export function findFlaws(design: Design): Flaw[] {
  return [...groupFlaws(design), ...modelFlaws(design)];
}
