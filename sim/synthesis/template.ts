// From an existing design and a list of changes to the template of a search.

import { InputError } from '../base/input-error.js';
import { polarisationsOf } from '../cell/parts.js';
import { type Circuit, type Layer, RLC_ELEMENTS, type RlcElement } from '../model/circuit.js';
import type { Design } from '../model/design.js';
import type { Geometry } from '../model/geometry.js';
import { type Group, varactorGroup } from '../model/group.js';
import { metresPerDegree } from '../model/stackup.js';
import type { Rlc } from '../model/tuning-state.js';
import { withGapFor } from './diode-strings.js';
import type { PartChoice } from './part-choice.js';
import type { CircuitDesign, GeometryDesign, SearchableDesign } from './space.js';

/** The kinds of ground plane that a search can design for. */
export const GROUNDS = ['fixed', 'movable', 'switched'] as const;

/** Whatever is left out stays as it is. */
export interface TemplateChanges
  extends Partial<
      Pick<
        Design,
        'name' | 'band' | 'maxScanDeg' | 'vswrLimit' | 'efficiencyFloor' | 'pitchM' | 'powerDbm' | 'coPolarFloor'
      >
    >,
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

function withPart<Changed extends Design>(design: Changed, element: RlcElement, choice: PartChoice): Changed {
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
  return { ...design, groups, fixed };
}

function withCircuitPart(design: CircuitDesign, element: RlcElement, choice: PartChoice): CircuitDesign {
  const { circuit } = design.model;
  const changed = withPart(design, element, choice);
  if (element !== 'layer' && element !== 'layer2') return changed;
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

function toFourDigits(value: number): number {
  return Number(value.toPrecision(4));
}

function withRequirement(base: Design, changes: TemplateChanges): Design {
  const { name = base.name, band = base.band, powerDbm, coPolarFloor } = changes;
  return {
    ...base,
    name,
    band,
    maxScanDeg: changes.maxScanDeg ?? base.maxScanDeg,
    vswrLimit: changes.vswrLimit ?? base.vswrLimit,
    efficiencyFloor: changes.efficiencyFloor ?? base.efficiencyFloor,
    ...(coPolarFloor !== undefined && { coPolarFloor }),
    ...(powerDbm !== undefined && { powerDbm }),
    pitchM: changes.pitchM ?? toFourDigits((base.pitchM * base.band.highHz) / band.highHz),
  };
}

function circuitTemplate(base: Design, circuit: Circuit, changes: TemplateChanges): CircuitDesign {
  const asked = withRequirement(base, changes);
  const { superstrateEps = circuit.superstrateEps } = changes;
  const stated = { ...restatedAt(circuit, base.band.highHz / 2), superstrateEps, referenceHz: asked.band.highHz / 2 };
  let design: CircuitDesign = { ...asked, model: { kind: 'circuit', circuit: stated } };
  for (const element of RLC_ELEMENTS) {
    const choice = changes[element];
    if (choice) design = withCircuitPart(design, element, choice);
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

/** The geometry scaled to the band and the pitch that are `asked`. Its gaps hold parts, which do not scale. */
function scaledGeometry(base: Design, geometry: Geometry, asked: Design): Geometry {
  const { slab, dipole, layer, balun } = geometry;
  const along = (lengthM: number): number => toFourDigits((lengthM * base.band.highHz) / asked.band.highHz);
  const across = (lengthM: number): number => (lengthM / base.pitchM) * asked.pitchM;
  const restate = (lengthDeg: number): number => (lengthDeg * base.band.highHz) / 2 / geometry.referenceHz;
  return {
    ...geometry,
    referenceHz: asked.band.highHz / 2,
    heightM: along(geometry.heightM),
    slab: { ...slab, thicknessM: along(slab.thicknessM) },
    dipole: { ...dipole, widthM: across(dipole.widthM) },
    layer: layer && {
      ...layer,
      depthM: along(layer.depthM),
      widthM: across(layer.widthM),
      offsetM: Number(across(layer.offsetM).toPrecision(12)),
    },
    balun: balun && { ...balun, openDeg: restate(balun.openDeg), shortDeg: restate(balun.shortDeg) },
  };
}

function geometryTemplate(base: Design, given: Geometry, changes: TemplateChanges): GeometryDesign {
  const refused = (['layer2', 'stub'] as const).find((element) => (changes[element] ?? 'none') !== 'none');
  if (refused || changes.loadedStub || (changes.ground ?? 'fixed') !== 'fixed') {
    const what = refused ?? (changes.loadedStub ? 'stub' : `${changes.ground} ground plane`);
    throw new InputError(`${base.name} is a geometry, which has no ${what}. Its elements are coupling and layer.`);
  }
  let design = withRequirement(base, changes);
  let geometry = scaledGeometry(base, given, design);
  const { pitchM } = design;
  const newLayer = {
    depthM: geometry.heightM / 4,
    widthM: pitchM / 50,
    offsetM: pitchM / 2,
    gapM: geometry.dipole.tipGapM,
  };
  if (changes.layer) geometry = { ...geometry, layer: changes.layer === 'none' ? null : (geometry.layer ?? newLayer) };
  for (const element of ['coupling', 'layer'] as const) {
    const choice = changes[element];
    if (choice) design = withPart(design, element, choice);
    if (typeof choice === 'object') geometry = withGapFor(geometry, element, choice);
  }
  const slab = { ...geometry.slab, eps: changes.superstrateEps ?? geometry.slab.eps };
  return { ...design, model: { kind: 'geometry', geometry: { ...geometry, slab } } };
}

/**
 * `base` with `changes`. Its lengths and pitch scale with the top of the band, and are stated at half of that.
 * The template is of the same kind as `base`: name `GeometryDesign` as its type where that is a geometry.
 */
export function templateFrom<Template extends SearchableDesign = CircuitDesign>(
  base: Design,
  changes: TemplateChanges,
): Template {
  const { model } = base;
  if (model.kind === 'circuit') return circuitTemplate(base, model.circuit, changes) as Template;
  if (model.kind === 'geometry') return geometryTemplate(base, model.geometry, changes) as Template;
  throw new InputError(`${base.name} is a full-wave model, which has no circuit values to optimise.`);
}

function isRealDiode(group: Group): boolean {
  return group.kind === 'varactor' && group.diode.curve.kind !== 'ideal';
}

/**
 * A design that needs its diodes' greatest capacitance cannot be calibrated if they turn out weak, since no bias lies
 * below 0 V. This gives the design to search with: each real diode's lowest `spareV` are out of reach.
 */
export function withoutSpare<Template extends Design>(design: Template, spareV: number): Template {
  const narrow = (group: Group): Group => {
    if (!isRealDiode(group)) return group;
    const minV = group.minV + spareV;
    if (minV >= group.maxV) throw new InputError(`${spareV} V to spare leaves group "${group.name}" no range.`);
    return { ...group, minV };
  };
  return { ...design, groups: design.groups.map(narrow) };
}

/** What the search found, with the whole ranges that `withoutSpare` narrowed. */
export function withSpare<Found extends Design>(found: Found, spareV: number): Found {
  const widen = (group: Group): Group =>
    isRealDiode(group) && spareV > 0 ? { ...group, minV: Number((group.minV - spareV).toFixed(9)) } : group;
  return { ...found, groups: found.groups.map(widen) };
}
