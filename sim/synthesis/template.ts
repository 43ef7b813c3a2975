// From an existing design and a list of changes to the template of a search.

import { InputError } from '../base/input-error.js';
import { polarisationsOf } from '../cell/parts.js';
import { type Circuit, type Layer, RLC_ELEMENTS, type RlcElement } from '../model/circuit.js';
import type { Design } from '../model/design.js';
import { type Group, varactorGroup } from '../model/group.js';
import { metresPerDegree } from '../model/stackup.js';
import type { Rlc } from '../model/tuning-state.js';
import type { PartChoice } from './part-choice.js';
import type { CircuitDesign } from './space.js';

/** The kinds of ground plane that a search can design for. */
export const GROUNDS = ['fixed', 'movable', 'switched'] as const;

/** Whatever is left out stays as it is. */
export interface TemplateChanges
  extends Partial<Pick<Design, 'name' | 'band' | 'maxScanDeg' | 'vswrLimit' | 'efficiencyFloor' | 'pitchM'>>,
    Partial<Record<RlcElement, PartChoice>> {
  readonly superstrateEps?: number;
  readonly ground?: (typeof GROUNDS)[number];
  readonly loadedStub?: 'open' | 'short';
}

/** The control input of a positioner or a switch. */
const CONTROL = { name: 'ground', element: 'ground', polarisation: 'x', minV: 0, maxV: 5 } as const;

/** The same circuit, with its lengths stated at another frequency. */
function restatedAt(circuit: Circuit, referenceHz: number): Circuit {
  const scale = referenceHz / circuit.referenceHz;
  const { balun, screenDeg } = circuit;
  const restate = (layer?: Layer | null): Layer | undefined =>
    layer ? { ...layer, depthDeg: layer.depthDeg * scale } : undefined;
  return {
    ...circuit,
    referenceHz,
    superstrateDeg: circuit.superstrateDeg * scale,
    upperSlabs: circuit.upperSlabs?.map((slab) => ({ ...slab, thicknessDeg: slab.thicknessDeg * scale })),
    substrateDeg: circuit.substrateDeg * scale,
    balun: balun && { ...balun, openDeg: balun.openDeg * scale, shortDeg: balun.shortDeg * scale },
    layer: restate(circuit.layer) ?? null,
    layer2: restate(circuit.layer2),
    screenDeg: screenDeg ? screenDeg * scale : undefined,
  };
}

function withCircuit(design: CircuitDesign, changes: Partial<Circuit>): CircuitDesign {
  return { ...design, model: { kind: 'circuit', circuit: { ...design.model.circuit, ...changes } } };
}

function withPart(design: CircuitDesign, element: RlcElement, choice: PartChoice): CircuitDesign {
  const { circuit } = design.model;
  const isSheet = element === 'layer' || element === 'layer2';
  const groups = design.groups.filter((group) => group.element !== element);
  const { [element]: before, ...fixed }: Record<string, Rlc> = design.fixed;
  if (choice === 'fixed') {
    fixed[element] = before ?? { capacitanceF: isSheet ? 20e-15 : 1e-12, resistanceOhm: 0, inductanceH: 0 };
  } else if (choice !== 'none') {
    for (const polarisation of polarisationsOf(design)) {
      const name = polarisation === 'x' ? element : `${element}-y`;
      groups.push(varactorGroup(name, choice.diode, { ...choice, element, polarisation }));
    }
  }
  const changed = { ...design, groups, fixed };
  if (!isSheet) return changed;
  const newSheet = { depthDeg: circuit.substrateDeg * (element === 'layer' ? 0.25 : 0.5), wireH: 5e-9 };
  return withCircuit(changed, { [element]: choice === 'none' ? null : (circuit[element] ?? newSheet) });
}

function withGround(design: CircuitDesign, ground: TemplateChanges['ground']): CircuitDesign {
  const { circuit } = design.model;
  const maxHeightM = circuit.substrateDeg * metresPerDegree(circuit);
  const groups: Group[] = design.groups.filter((group) => group.kind === 'varactor');
  if (ground === 'switched') groups.push({ ...CONTROL, kind: 'switch' });
  if (ground === 'movable') groups.push({ ...CONTROL, kind: 'positioner', minHeightM: maxHeightM / 4, maxHeightM });
  const screenDeg = ground === 'switched' ? (circuit.screenDeg ?? circuit.substrateDeg / 2) : undefined;
  return withCircuit({ ...design, groups }, { screenDeg });
}

function withRequirement(base: Design, circuit: Circuit, changes: TemplateChanges): CircuitDesign {
  const { name = base.name, band = base.band, superstrateEps = circuit.superstrateEps } = changes;
  const stated = restatedAt(circuit, base.band.highHz / 2);
  return {
    ...base,
    name,
    band,
    maxScanDeg: changes.maxScanDeg ?? base.maxScanDeg,
    vswrLimit: changes.vswrLimit ?? base.vswrLimit,
    efficiencyFloor: changes.efficiencyFloor ?? base.efficiencyFloor,
    pitchM: changes.pitchM ?? Number(((base.pitchM * base.band.highHz) / band.highHz).toPrecision(4)),
    model: { kind: 'circuit', circuit: { ...stated, superstrateEps, referenceHz: band.highHz / 2 } },
  };
}

/** `base` with `changes`. Its lengths and pitch scale with the top of the band, and are stated at half of that. */
export function templateFrom(base: Design, changes: TemplateChanges): CircuitDesign {
  if (base.model.kind !== 'circuit') {
    throw new InputError(`${base.name} is a full-wave model, which has no circuit values to optimise.`);
  }
  let design = withRequirement(base, base.model.circuit, changes);
  for (const element of RLC_ELEMENTS) {
    const choice = changes[element];
    if (choice) design = withPart(design, element, choice);
  }
  if (changes.ground) design = withGround(design, changes.ground);
  const { balun, layer } = design.model.circuit;
  if (balun && changes.loadedStub)
    design = withCircuit(design, { balun: { ...balun, loadedStub: changes.loadedStub } });
  if (layer && design.groups.some((group) => group.kind !== 'varactor')) {
    throw new InputError('A movable or switched ground plane cannot be optimised with a layer. Add --layer none.');
  }
  return design;
}

/**
 * A design that needs its diodes' greatest capacitance cannot be calibrated if they turn out weak, since no bias lies
 * below 0 V. This gives the design to search with: each real diode's lowest `spareV` are out of reach.
 */
export function withoutSpare<Template extends Design>(design: Template, spareV: number): Template {
  const narrow = (group: Group): Group => {
    if (group.kind !== 'varactor' || group.diode.curve.kind === 'ideal') return group;
    const minV = group.minV + spareV;
    if (minV >= group.maxV) throw new InputError(`${spareV} V to spare leaves group "${group.name}" no range.`);
    return { ...group, minV };
  };
  return { ...design, groups: design.groups.map(narrow) };
}

/** What the search found, with the whole ranges of the `template` that it was narrowed from. */
export function withSpare<Found extends Design>(found: Found, template: Design): Found {
  return { ...found, groups: found.groups.map((group, i) => ({ ...group, minV: template.groups[i].minV })) };
}
