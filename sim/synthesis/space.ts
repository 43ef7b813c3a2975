// How a point in a design search becomes a design: a circuit's values, or a geometry's dimensions.

import { InputError } from '../base/input-error.js';
import { formatQuantity } from '../base/units.js';
import type { Balun, Circuit } from '../model/circuit.js';
import type { Design } from '../model/design.js';
import type { Geometry } from '../model/geometry.js';
import { refractiveIndex, substrateOf } from '../model/media.js';
import { circuitStackup, metresPerDegree, type Stackup, stackupOf } from '../model/stackup.js';
import type { Band } from '../scan/band.js';
import type { Tolerance } from './tolerance.js';
import { defaultRange, VARIABLES, type VariableName, type VariableRange } from './variables.js';

/** The narrowest strip or gap that a search gives a geometry, unless it is told another. */
export const DEFAULT_MIN_WIDTH_M = 0.2e-3;

/** Sheets closer than this couple by their near fields, which the circuit leaves out. */
const SHEET_GAP_DEG = 9;

/** A design whose cell is the equivalent circuit. */
export type CircuitDesign = Design & { readonly model: { readonly kind: 'circuit'; readonly circuit: Circuit } };

/** A design whose cell is given in metres. */
export type GeometryDesign = Design & { readonly model: { readonly kind: 'geometry'; readonly geometry: Geometry } };

/** A design with values to search. An imported model has none. */
export type SearchableDesign = Design & { readonly model: { readonly kind: 'circuit' | 'geometry' } };

/** The design that a search starts from, and the bounds on its values. */
export interface SearchSpace<Template extends SearchableDesign = CircuitDesign> {
  /** Gives the requirement, the parts and which values exist. Those values themselves are replaced. */
  readonly template: Template;
  readonly maxHeightM: number;
  /** The narrowest strip or gap of a geometry that can be etched. Default: 0.2 mm. */
  readonly minWidthM?: number;
  /** The limits must hold at each end of each of these too, after retuning. */
  readonly tolerance?: Tolerance;
  /** In place of the ranges in `VARIABLES`. */
  readonly bounds?: Partial<Record<VariableName, VariableRange>>;
}

/** One value, with the range that the values before it leave open. */
export interface Choice {
  readonly name: VariableName;
  readonly value: number;
  readonly range: VariableRange;
}

/** Gives a value in `range`; `present` is the template's. */
type Chooser = (name: VariableName, range: VariableRange, present: number) => number;

/** Chooses a value within its bounds, and within what the values before it leave open: that overrides a bound. */
type Picker = (name: VariableName, present: number, most?: number, least?: number) => number;

type AnySpace = SearchSpace<SearchableDesign>;

/** The published tunable array's 1.86 in (47.2 mm) at 5 GHz, in proportion for another top of band. */
export function defaultHeightM({ highHz }: Band): number {
  return (0.0472 * 5e9) / highHz;
}

/** Only an imported model has none. */
export function stackupFor(design: SearchableDesign): Stackup {
  return stackupOf(design) as Stackup;
}

function boundsOf({ template: { model }, bounds }: AnySpace, name: VariableName): VariableRange {
  return bounds?.[name] ?? defaultRange(name, (model.kind === 'circuit' ? model.circuit : model.geometry).referenceHz);
}

/** The search keeps a template's upper slabs as they are, so they use up part of the height. */
function heightUnderUpperSlabsM(circuit: Circuit, maxHeightM: number): number {
  const [, ...upperSlabs] = circuitStackup(circuit, []).slabs;
  const slabsM = upperSlabs.reduce((sum, slab) => sum + slab.thicknessM, 0);
  if (slabsM < maxHeightM) return maxHeightM - slabsM;
  const [slabs, most] = [slabsM, maxHeightM].map((lengthM) => formatQuantity(lengthM, 'm'));
  throw new InputError(
    `The upper slabs alone are ${slabs} thick, and the height is limited to ${most}.`,
    'out_of_range',
  );
}

function pickerFor(space: AnySpace, choose: Chooser): Picker {
  return (name, present, most = Infinity, least = 0) => {
    if ('held' in VARIABLES[name] && !space.bounds?.[name]) return present;
    const [low, high] = boundsOf(space, name);
    return choose(name, [Math.min(Math.max(low, least), most), Math.min(Math.max(high, least), most)], present);
  };
}

function chooseBalun(balun: Balun | null, pick: Picker): Balun | null {
  return (
    balun && {
      ...balun,
      openOhm: pick('openOhm', balun.openOhm),
      openDeg: pick('openDeg', balun.openDeg),
      shortOhm: pick('shortOhm', balun.shortOhm),
      shortDeg: pick('shortDeg', balun.shortDeg),
    }
  );
}

/** Chooses from the top of the stack down, so that the height limit and the order of the sheets always hold. */
function chooseCircuit(space: AnySpace, circuit: Circuit, pick: Picker): Circuit {
  const { balun, layer, layer2, screenDeg } = circuit;
  const heightDeg = heightUnderUpperSlabsM(circuit, space.maxHeightM) / metresPerDegree(circuit);
  const substrateIndex = refractiveIndex(substrateOf(circuit));
  const index = Math.sqrt(circuit.superstrateEps);
  const keptForSubstrateDeg = Math.min(boundsOf(space, 'substrateDeg')[0] / substrateIndex, 0.7 * heightDeg);
  const superstrateDeg = pick('superstrateDeg', circuit.superstrateDeg, (heightDeg - keptForSubstrateDeg) * index);
  const substrateDeg = pick(
    'substrateDeg',
    circuit.substrateDeg,
    (heightDeg - superstrateDeg / index) * substrateIndex,
  );
  const deepestDeg = 0.95 * substrateDeg;
  const gapDeg = layer2 ? Math.min(SHEET_GAP_DEG, deepestDeg / 2) : 0;
  const upper = layer && {
    depthDeg: pick('layerDepthDeg', layer.depthDeg, deepestDeg - gapDeg),
    wireH: pick('layerWireH', layer.wireH),
  };
  return {
    ...circuit,
    superstrateDeg,
    substrateDeg,
    feedOhm: pick('feedOhm', circuit.feedOhm),
    dipoleH: pick('dipoleH', circuit.dipoleH),
    balun: chooseBalun(balun, pick),
    layer: upper,
    layer2: upper &&
      layer2 && {
        depthDeg: pick('layer2DepthDeg', layer2.depthDeg, deepestDeg, upper.depthDeg + gapDeg),
        wireH: pick('layer2WireH', layer2.wireH),
      },
    screenDeg: screenDeg && pick('screenDeg', screenDeg, deepestDeg),
  };
}

/** Chooses from the top of the stack down too. Strips leave an etchable space between them, and the wire clears the feed. */
function chooseGeometry(space: AnySpace, geometry: Geometry, pick: Picker): Geometry {
  const { maxHeightM, tolerance: { etchM = 0, heightM: heightErrorM = 0 } = {} } = space;
  const { pitchM } = space.template;
  const minWidthM = Math.max(space.minWidthM ?? DEFAULT_MIN_WIDTH_M, 2 * etchM);
  const marginM = pitchM / 50 + heightErrorM;
  const { slab, dipole, layer } = geometry;
  const keptBelowM = Math.min(boundsOf(space, 'heightM')[0], 0.7 * maxHeightM);
  const thicknessM =
    slab.eps > 1 || space.bounds?.slabEps ? pick('slabThicknessM', slab.thicknessM, maxHeightM - keptBelowM) : 0;
  const heightM = pick('heightM', geometry.heightM, maxHeightM - thicknessM);
  const spaceM = Math.max(minWidthM, pitchM / 50);
  const farthestM = layer && !space.bounds?.layerOffsetM ? Math.abs(layer.offsetM) : pitchM / 2;
  const bothWidthsM = layer && geometry.feed === 'post' ? 2 * (farthestM - spaceM) : Infinity;
  const widthM = pick('dipoleWidthM', dipole.widthM, Math.min(0.6 * pitchM, bothWidthsM - minWidthM), minWidthM);
  const wireM = layer ? pick('layerWidthM', layer.widthM, Math.min(0.3 * pitchM, bothWidthsM - widthM), minWidthM) : 0;
  const clearM = geometry.feed === 'post' ? (widthM + wireM) / 2 + spaceM : 0;
  const bothGapsM = 0.45 * pitchM;
  const tipGapM = pick('tipGapM', dipole.tipGapM, bothGapsM - dipole.feedGapM, minWidthM);
  return {
    ...geometry,
    feedOhm: pick('feedOhm', geometry.feedOhm),
    heightM,
    slab: { thicknessM, eps: pick('slabEps', slab.eps) },
    dipole: { widthM, feedGapM: pick('feedGapM', dipole.feedGapM, bothGapsM - tipGapM, minWidthM), tipGapM },
    layer: layer && {
      depthM: pick('layerDepthM', layer.depthM, Math.min(0.95 * heightM, heightM - marginM), marginM),
      widthM: wireM,
      offsetM: pick('layerOffsetM', layer.offsetM, pitchM / 2, clearM),
      gapM: pick('layerGapM', layer.gapM, 0.4 * pitchM, minWidthM),
    },
    balun: chooseBalun(geometry.balun, pick),
  };
}

/** A movable ground plane travels from a quarter of the substrate's depth to all of it. */
function groupsFor(template: Design, circuit: Circuit): Design['groups'] {
  const maxHeightM = roundDown(circuit.substrateDeg * metresPerDegree(circuit));
  return template.groups.map((group) =>
    group.kind === 'positioner' ? { ...group, minHeightM: roundDown(maxHeightM / 4), maxHeightM } : group,
  );
}

function chooseModel(space: AnySpace, pick: Picker): Pick<SearchableDesign, 'model' | 'groups'> {
  const { model, groups } = space.template;
  if (model.kind === 'geometry') {
    return { model: { ...model, geometry: chooseGeometry(space, model.geometry, pick) }, groups };
  }
  const circuit = chooseCircuit(space, model.circuit, pick);
  return { model: { ...model, circuit }, groups: groupsFor(space.template, circuit) };
}

function chooseDesign<Template extends SearchableDesign>(space: SearchSpace<Template>, choose: Chooser): Template {
  const pick = pickerFor(space, choose);
  const chosen = chooseModel(space, pick);
  const fixed = Object.entries(space.template.fixed).map(([element, part]) => [
    element,
    { ...part, capacitanceF: pick(`${element}F` as VariableName, part.capacitanceF) },
  ]);
  return { ...space.template, ...chosen, fixed: Object.fromEntries(fixed) };
}

/** To four significant digits, so that the design file holds exactly what was scored. */
export function roundDown(value: number): number {
  const exponent = Math.floor(Math.log10(value)) - 3;
  return Number(`${Math.floor(value / 10 ** exponent + 1e-9)}e${exponent}`);
}

/**
 * The design at a point. Each coordinate sweeps its range on a log scale as (1 − cos πx) / 2: every point is then
 * inside the bounds, and an optimum on a bound is a smooth one.
 */
export function designAt<Template extends SearchableDesign>(
  space: SearchSpace<Template>,
  point: readonly number[],
): { design: Template; choices: Choice[] } {
  const choices: Choice[] = [];
  const design = chooseDesign(space, (name, range) => {
    const [low, high] = range;
    const share = (1 - Math.cos(Math.PI * point[choices.length])) / 2;
    const value = Math.max(Number(low.toPrecision(12)), roundDown(low * (high / low) ** share));
    choices.push({ name, value, range });
    return value;
  });
  return { design, choices };
}

/** The point whose design is nearest the template's own values. */
export function templatePoint(space: AnySpace): number[] {
  const point: number[] = [];
  chooseDesign(space, (_, [low, high], present) => {
    const value = Math.max(low, Math.min(high, present));
    point.push(high > low ? Math.acos(1 - (2 * Math.log(value / low)) / Math.log(high / low)) / Math.PI : 0.5);
    return value;
  });
  return point;
}
