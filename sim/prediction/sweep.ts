import { type Cell, everyPoint } from '../cell/cell.js';
import { columns, type NumberColumn } from '../cell/columns.js';
import { type CellParts, partsOf, polarisationsOf, requireParts, seenBy, varactorsOf } from '../cell/parts.js';
import { type Score, type Sweep, vswrFromAccepted } from '../cell/response.js';
import type { SliceExtras } from '../cell/slice.js';
import type { Design } from '../model/design.js';
import { type Polarisation, tuningFor } from '../model/group.js';
import type { Bias, Tuning } from '../model/tuning-state.js';
import { type Band, frequencyGrid } from '../scan/band.js';
import type { Direction } from '../scan/direction.js';
import { createCell } from './create-cell.js';
import { coversBand, sweepCloser } from './resonance.js';
import { type RfPower, rfPowerFrom, safePowerDbm } from './rf-power.js';

export type { Score, Sweep };

/** Impedance, Γ, VSWR, efficiency and cross-polarisation of one polarisation, at any frequencies. */
export function sweep(
  design: Design,
  direction: Direction,
  tuning: Tuning,
  frequencyHz: ArrayLike<number>,
  polarisation: Polarisation = 'x',
): Sweep {
  return sweepCell(createCell(design, frequencyHz), design, direction, tuning, polarisation);
}

function sweepCell(
  cell: Cell,
  design: Design,
  direction: Direction,
  tuning: Tuning,
  side: Polarisation,
  swing?: readonly NumberColumn[],
): Sweep {
  const parts = partsOf(design, tuning, side);
  requireParts(parts, cell.elements);
  cell.aim(seenBy(side, direction));
  return cell.sweep(parts, swing);
}

/**
 * By varactor group: the peak RF volts across one junction at each frequency, for 1 W available at each element. Pads
 * and packages lie across the junctions, so all see the same volts: the group's |I| / ωC, shared among those in series.
 */
export function junctionSwing(
  design: Design,
  direction: Direction,
  tuning: Tuning,
  frequencyHz: ArrayLike<number>,
): Record<string, number[]> {
  const cell = createCell(design, frequencyHz);
  const swing = columns(cell.elements.length, frequencyHz.length);
  const byGroup: Record<string, number[]> = {};
  for (const side of polarisationsOf(design)) {
    sweepCell(cell, design, direction, tuning, side, swing);
    for (const { name, element, series } of varactorsOf(design, side)) {
      byGroup[name] = swing[cell.elements.indexOf(element)].map((volts) => volts / series);
    }
  }
  return byGroup;
}

/** The swing at its worst over a band, and the most power that the bias has room for. */
export function rfPower(design: Design, direction: Direction, tuning: Tuning, band: Band = design.band): RfPower {
  return predict(design, direction, tuning, band).rf;
}

/** VSWR and efficiency at each frequency, with the worst of each, and the RF swing. */
export type BandResponse = Pick<Score, 'worstVswr' | 'minEfficiency'> & {
  frequencyHz: number[];
  vswr: number[];
  efficiency: number[];
  /** The share that leaves in the wanted polarisation. Null for an imported model, whose ports say nothing of it. */
  coPolarEfficiency: number[] | null;
  minCoPolarEfficiency: number | null;
  rf: RfPower;
};

/** VSWR and efficiency across a band, as plain lists. With two polarisations, the worse at each frequency. */
export function predict(design: Design, direction: Direction, tuning: Tuning, band: Band = design.band): BandResponse {
  return predictor(design, band)(direction, tuning);
}

/**
 * `predict` for many directions, with the model set up once. Over a band, a geometry's worst figures include any
 * resonance that lies between two frequencies.
 * @param over A band, or the frequencies themselves.
 * @param polarisation Predicts this one alone; by default, the worse of all the design has.
 */
export function predictor(
  design: Design,
  over: Band | ArrayLike<number> = design.band,
  polarisation?: Polarisation,
): (direction: Direction, tuning: Tuning) => BandResponse {
  const grid = 'lowHz' in over ? frequencyGrid(over) : over;
  const frequencyHz = Array.from(grid);
  const sides = (polarisation ? [polarisation] : polarisationsOf(design)).map((side) => {
    const cell = createCell(design, grid);
    return { side, cell, groups: varactorsOf(design, side), swing: columns(cell.elements.length, grid.length) };
  });
  const seeksResonances = design.model.kind === 'geometry' && coversBand(grid);
  return (direction, tuning) => {
    const peaks: Record<string, number> = {};
    let [worstVswr, minEfficiency, minCoPolar] = [1, 1, 1];
    const [x, y] = sides.map(({ side, cell, groups, swing }) => {
      const sweepOn = (on: Cell, volts: readonly NumberColumn[]): Sweep => {
        const response = sweepCell(on, design, direction, tuning, side, volts);
        const { vswr, efficiency, crossPol } = response;
        for (const { name, element, series } of groups) {
          peaks[name] = Math.max(peaks[name] ?? 0, most(volts[on.elements.indexOf(element)]) / series);
        }
        // Each sweep's lists are its own, so this one can become the co-polar efficiency.
        for (let i = 0; crossPol && i < crossPol.length; i++) crossPol[i] = efficiency[i] / (1 + crossPol[i]);
        worstVswr = Math.max(worstVswr, most(vswr));
        minEfficiency = Math.min(minEfficiency, leastShare(efficiency));
        if (crossPol) minCoPolar = Math.min(minCoPolar, leastShare(crossPol));
        return response;
      };
      const whole = sweepOn(cell, swing);
      if (seeksResonances)
        sweepCloser(whole, (hz) => sweepOn(createCell(design, hz), columns(swing.length, hz.length)));
      return { vswr: whole.vswr, efficiency: whole.efficiency, coPolar: whole.crossPol };
    });
    for (let i = 0; y && i < grid.length; i++) {
      x.vswr[i] = Math.max(x.vswr[i], y.vswr[i]);
      x.efficiency[i] = Math.min(x.efficiency[i], y.efficiency[i]);
      if (x.coPolar && y.coPolar) x.coPolar[i] = Math.min(x.coPolar[i], y.coPolar[i]);
    }
    return {
      frequencyHz: frequencyHz.slice(),
      vswr: x.vswr,
      efficiency: x.efficiency,
      coPolarEfficiency: x.coPolar,
      worstVswr,
      minEfficiency,
      minCoPolarEfficiency: x.coPolar && minCoPolar,
      rf: rfPowerFrom(design, tuning, peaks),
    };
  };
}

/** Like `leastShare`, it passes on a value that is not a number. */
function most(values: NumberColumn): number {
  let found = 0;
  for (let i = 0; i < values.length; i++) found = Math.max(found, values[i]);
  return found;
}

function leastShare(values: NumberColumn): number {
  let found = 1;
  for (let i = 0; i < values.length; i++) found = Math.min(found, values[i]);
  return found;
}

/**
 * Prepares one direction, after which each bias is scored in a few microseconds.
 * @param over A band, or the frequencies themselves.
 * @param polarisation Scores this one alone; by default, the worse of all the design has.
 */
export function scorer(
  design: Design,
  direction: Direction,
  over: Band | ArrayLike<number> = design.band,
  polarisation?: Polarisation,
): (bias: Bias) => Score {
  return scorers(design, over, polarisation)(direction);
}

/** `scorer` for many directions, with the model set up once. Each scorer is valid until the next is asked for. */
export function scorers(
  design: Design,
  over: Band | ArrayLike<number>,
  polarisation?: Polarisation,
): (direction: Direction) => (bias: Bias) => Score {
  const frequencyHz = 'lowHz' in over ? frequencyGrid(over) : over;
  const points = everyPoint(frequencyHz.length);
  const sides = (polarisation ? [polarisation] : polarisationsOf(design)).map((side) => ({
    side,
    cell: createCell(design, frequencyHz),
  }));
  const score = (bias: Bias): Score => {
    const tuning = tuningFor(design, bias);
    return sides
      .map(({ side, cell }) => scoreCell(design, side, cell, partsOf(design, tuning, side), points, bias))
      .reduce(worseScore);
  };
  return (direction) => {
    for (const { side, cell } of sides) cell.aim(seenBy(side, direction));
    return score;
  };
}

/** What a slice needs in order to be judged by a design's demands. */
export function extrasFor({ powerDbm, coPolarFloor }: Design): SliceExtras {
  return { charge: powerDbm !== undefined, coPolar: coPolarFloor !== undefined };
}

/** The score of an aimed cell whose `parts` are at `bias`, over the frequencies that `points` index. */
export function scoreCell(
  design: Design,
  side: Polarisation,
  cell: Cell,
  parts: CellParts,
  points: readonly number[],
  bias: Bias,
): Score {
  requireParts(parts, cell.elements);
  const slice = cell.slice(parts, points, extrasFor(design));
  const elastance = 1 / parts[cell.elements[0]].capacitanceF;
  let accepted = 1;
  let efficiency = 1;
  for (let k = 0; k < slice.count; k++) {
    accepted = Math.min(accepted, slice.accepted(k, elastance));
    efficiency = Math.min(efficiency, slice.efficiency(k, elastance));
  }
  const score: { -readonly [Key in keyof Score]: Score[Key] } = {
    worstVswr: vswrFromAccepted(accepted),
    minEfficiency: Math.max(0, efficiency),
  };
  if (slice.hasCoPolar) {
    let coPolar = 1;
    for (let k = 0; k < slice.count; k++) coPolar = Math.min(coPolar, slice.coPolar(k, elastance));
    score.minCoPolarEfficiency = Math.max(0, coPolar);
  }
  if (design.powerDbm === undefined) return score;
  const peaks: Record<string, number> = {};
  for (const group of varactorsOf(design, side)) {
    const element = cell.elements.indexOf(group.element);
    const charge2 = slice.charge2(element, slice.mostCharged(element, elastance), elastance);
    peaks[group.name] = Math.sqrt(charge2) / (parts[group.element].capacitanceF * group.series);
  }
  score.peakVPerRootW = peaks;
  score.safePowerDbm = safePowerDbm(design, bias, peaks);
  return score;
}

export function worseScore(first: Score, second: Score): Score {
  const coPolar = Math.min(first.minCoPolarEfficiency ?? Infinity, second.minCoPolarEfficiency ?? Infinity);
  const powerDbm = Math.min(first.safePowerDbm ?? Infinity, second.safePowerDbm ?? Infinity);
  return {
    worstVswr: Math.max(first.worstVswr, second.worstVswr),
    minEfficiency: Math.min(first.minEfficiency, second.minEfficiency),
    ...(coPolar !== Infinity && { minCoPolarEfficiency: coPolar }),
    ...(powerDbm !== Infinity && { safePowerDbm: powerDbm, peakVPerRootW: higherPeaks(first, second) }),
  };
}

function higherPeaks(first: Score, second: Score): Record<string, number> {
  const peaks = { ...first.peakVPerRootW };
  for (const [name, peak] of Object.entries(second.peakVPerRootW ?? {})) {
    if (!(peaks[name] >= peak)) peaks[name] = peak;
  }
  return peaks;
}

/** How far a score lies under the design's efficiency floor or its co-polar floor: 0 or less where both hold. */
export function floorShortfall(design: Pick<Design, 'efficiencyFloor' | 'coPolarFloor'>, score: Score): number {
  const coPolar = (design.coPolarFloor ?? -Infinity) - (score.minCoPolarEfficiency ?? Infinity);
  return Math.max(design.efficiencyFloor - score.minEfficiency, coPolar);
}

/** By how many dB the design's power passes what a score has room for: 0 or less where it has room. */
export function roomShortfallDb({ powerDbm }: Pick<Design, 'powerDbm'>, score: Score): number {
  return powerDbm === undefined || score.safePowerDbm === undefined ? -Infinity : powerDbm - score.safePowerDbm;
}
