// The circuit values that the search may choose, and how a point in the search becomes a design.

import { InputError, quote } from '../base/input-error.js';
import { matchName, suggestName } from '../base/spelling.js';
import { formatQuantity, parseQuantity, type Unit } from '../base/units.js';
import type { Circuit } from '../model/circuit.js';
import type { Design } from '../model/design.js';
import { refractiveIndex, substrateOf } from '../model/media.js';
import { circuitStackup, metresPerDegree } from '../model/stackup.js';
import type { Band } from '../scan/band.js';

/** The least and the greatest value allowed. */
export type VariableRange = readonly [low: number, high: number];

/**
 * What can be built, for a band that ends at twice the reference frequency of 2.5 GHz. For another reference frequency,
 * inductances and capacitances scale with its inverse. A capacitance is searched only where it is fixed, not tuned.
 */
export const VARIABLES = {
  superstrateDeg: { unit: 'deg', range: [20, 110] },
  substrateDeg: { unit: 'deg', range: [20, 400] },
  /** Searched only if it is given bounds. */
  feedOhm: { unit: 'ohm', range: [25, 200] },
  dipoleH: { unit: 'H', range: [1e-9, 15e-9] },
  openOhm: { unit: 'ohm', range: [10, 100] },
  openDeg: { unit: 'deg', range: [15, 90] },
  shortOhm: { unit: 'ohm', range: [80, 200] },
  shortDeg: { unit: 'deg', range: [40, 90] },
  layerDepthDeg: { unit: 'deg', range: [9, 400] },
  layerWireH: { unit: 'H', range: [1e-9, 15e-9] },
  layer2DepthDeg: { unit: 'deg', range: [9, 400] },
  layer2WireH: { unit: 'H', range: [1e-9, 15e-9] },
  screenDeg: { unit: 'deg', range: [20, 400] },
  couplingF: { unit: 'F', range: [0.1e-12, 20e-12] },
  layerF: { unit: 'F', range: [1e-15, 200e-15] },
  layer2F: { unit: 'F', range: [1e-15, 200e-15] },
  stubF: { unit: 'F', range: [0.1e-12, 20e-12] },
} as const satisfies Record<string, { unit: Unit; range: VariableRange }>;

/** A value that a design search may vary. */
export type VariableName = keyof typeof VARIABLES;

const RANGES_REFERENCE_HZ = 2.5e9;

/** Sheets closer than this couple by their near fields, which the circuit leaves out. */
const SHEET_GAP_DEG = 9;

/** A design whose cell is the equivalent circuit. */
export type CircuitDesign = Design & { readonly model: { readonly kind: 'circuit'; readonly circuit: Circuit } };

/** The design that a search starts from, and the bounds on its values. */
export interface SearchSpace {
  /** Gives the requirement, the parts and which circuit values exist. Those values themselves are replaced. */
  readonly template: CircuitDesign;
  readonly maxHeightM: number;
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

/** The published tunable array's 1.86 in (47.2 mm) at 5 GHz, in proportion for another top of band. */
export function defaultHeightM({ highHz }: Band): number {
  return (0.0472 * 5e9) / highHz;
}

/** `dipoleH=0.5nH:8nH`, or `dipoleH=2nH` to hold a value. */
export function parseBound(text: string): [VariableName, VariableRange] {
  const names = Object.keys(VARIABLES) as VariableName[];
  const [given, rangeText = ''] = text.split('=');
  const name = matchName(given.trim(), names);
  if (!name) throw new InputError(`There is no variable ${quote(given)} to bound. ${suggestName(given, names)}`);
  const { unit, range } = VARIABLES[name];
  const ends = rangeText.split(':').map((end) => parseQuantity(end, unit, `A bound of ${name}`));
  const [low, high = low] = ends;
  const [least, most] = [range[0] / 1000, range[1] * 1000];
  if (ends.length > 2 || low > high || low < least || high > most) {
    const allowed = `${formatQuantity(least, unit)} to ${formatQuantity(most, unit)}`;
    throw new InputError(`The bounds of ${name} are LOW:HIGH, rising, within ${allowed}; got ${quote(rangeText)}.`);
  }
  return [name, [low, high]];
}

function boundsOf({ template, bounds }: SearchSpace, name: VariableName): VariableRange {
  const { unit, range } = VARIABLES[name];
  const scale = unit === 'H' || unit === 'F' ? RANGES_REFERENCE_HZ / template.model.circuit.referenceHz : 1;
  return bounds?.[name] ?? [range[0] * scale, range[1] * scale];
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

/** Chooses from the top of the stack down, so that the height limit and the order of the sheets always hold. */
function chooseCircuit(space: SearchSpace, choose: Chooser): Circuit {
  const { circuit } = space.template.model;
  const { balun, layer, layer2, screenDeg } = circuit;
  const pick = (name: VariableName, present: number, most = Infinity, least = 0): number => {
    const [low, high] = boundsOf(space, name);
    return choose(name, [Math.min(Math.max(low, least), most), Math.min(Math.max(high, least), most)], present);
  };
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
    feedOhm: space.bounds?.feedOhm ? pick('feedOhm', circuit.feedOhm) : circuit.feedOhm,
    dipoleH: pick('dipoleH', circuit.dipoleH),
    balun: balun && {
      ...balun,
      openOhm: pick('openOhm', balun.openOhm),
      openDeg: pick('openDeg', balun.openDeg),
      shortOhm: pick('shortOhm', balun.shortOhm),
      shortDeg: pick('shortDeg', balun.shortDeg),
    },
    layer: upper,
    layer2: upper &&
      layer2 && {
        depthDeg: pick('layer2DepthDeg', layer2.depthDeg, deepestDeg, upper.depthDeg + gapDeg),
        wireH: pick('layer2WireH', layer2.wireH),
      },
    screenDeg: screenDeg && pick('screenDeg', screenDeg, deepestDeg),
  };
}

/** A movable ground plane travels from a quarter of the substrate's depth to all of it. */
function groupsFor(template: Design, circuit: Circuit): Design['groups'] {
  const maxHeightM = roundDown(circuit.substrateDeg * metresPerDegree(circuit));
  return template.groups.map((group) =>
    group.kind === 'positioner' ? { ...group, minHeightM: roundDown(maxHeightM / 4), maxHeightM } : group,
  );
}

function chooseDesign(space: SearchSpace, choose: Chooser): CircuitDesign {
  const { template } = space;
  const circuit = chooseCircuit(space, choose);
  const fixed = Object.entries(template.fixed).map(([element, part]) => {
    const name = `${element}F` as VariableName;
    return [element, { ...part, capacitanceF: choose(name, boundsOf(space, name), part.capacitanceF) }];
  });
  return {
    ...template,
    model: { kind: 'circuit', circuit },
    groups: groupsFor(template, circuit),
    fixed: Object.fromEntries(fixed),
  };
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
export function designAt(space: SearchSpace, point: readonly number[]): { design: CircuitDesign; choices: Choice[] } {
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
export function templatePoint(space: SearchSpace): number[] {
  const point: number[] = [];
  chooseDesign(space, (_, [low, high], present) => {
    const value = Math.max(low, Math.min(high, present));
    point.push(high > low ? Math.acos(1 - (2 * Math.log(value / low)) / Math.log(high / low)) / Math.PI : 0.5);
    return value;
  });
  return point;
}
