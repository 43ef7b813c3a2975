// The values that a design search may choose, and their ranges.

import { InputError, quote } from '../base/input-error.js';
import { matchName, suggestName } from '../base/spelling.js';
import { formatQuantity, parseQuantity, type Unit } from '../base/units.js';

/** The least and the greatest value allowed. */
export type VariableRange = readonly [low: number, high: number];

/**
 * What can be built, for a band that ends at twice the reference frequency of 2.5 GHz. For another reference frequency,
 * inductances, capacitances and dimensions scale with its inverse. A capacitance is searched only where it is fixed,
 * not tuned. A value that is `held` is searched only if it is given bounds.
 */
export const VARIABLES = {
  superstrateDeg: { unit: 'deg', range: [20, 110] },
  substrateDeg: { unit: 'deg', range: [20, 400] },
  feedOhm: { unit: 'ohm', range: [25, 200], held: true },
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
  slabThicknessM: { unit: 'm', range: [5e-3, 28e-3] },
  slabEps: { unit: '', range: [1, 4], held: true },
  /** From the ground plane to the dipoles. At half a wavelength, the ground plane shorts them. */
  heightM: { unit: 'm', range: [10e-3, 30e-3] },
  dipoleWidthM: { unit: 'm', range: [0.5e-3, 12e-3] },
  feedGapM: { unit: 'm', range: [0.2e-3, 3e-3], held: true },
  tipGapM: { unit: 'm', range: [0.2e-3, 3e-3], held: true },
  layerDepthM: { unit: 'm', range: [1e-3, 30e-3] },
  layerWidthM: { unit: 'm', range: [0.05e-3, 5e-3] },
  layerOffsetM: { unit: 'm', range: [1e-3, 15e-3], held: true },
  layerGapM: { unit: 'm', range: [0.2e-3, 6e-3], held: true },
} as const satisfies Record<string, { unit: Unit; range: VariableRange; held?: true }>;

/** A value that a design search may vary. */
export type VariableName = keyof typeof VARIABLES;

const RANGES_REFERENCE_HZ = 2.5e9;

/** The range in `VARIABLES`, scaled to another reference frequency. */
export function defaultRange(name: VariableName, referenceHz: number): VariableRange {
  const { unit, range } = VARIABLES[name];
  const scale = unit === 'H' || unit === 'F' || unit === 'm' ? RANGES_REFERENCE_HZ / referenceHz : 1;
  return [range[0] * scale, range[1] * scale];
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
  // A dimension whose unit was left off is a thousand times too great, and must not pass.
  const reach = unit === 'm' ? 30 : 1000;
  const [least, most] = name === 'slabEps' ? [1, 20] : [range[0] / reach, range[1] * reach];
  if (ends.length > 2 || low > high || low < least || high > most) {
    const allowed = `${formatQuantity(least, unit)} to ${formatQuantity(most, unit)}`;
    throw new InputError(`The bounds of ${name} are LOW:HIGH, rising, within ${allowed}; got ${quote(rangeText)}.`);
  }
  return [name, [low, high]];
}
