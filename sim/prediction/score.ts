import { type Cell, everyPoint } from '../cell/cell.js';
import { type CellParts, partsOf, polarisationsOf, requireParts, seenBy, varactorsOf } from '../cell/parts.js';
import { type Score, vswrFromAccepted } from '../cell/response.js';
import type { SliceExtras } from '../cell/slice.js';
import type { Design } from '../model/design.js';
import { type Polarisation, tuningFor } from '../model/group.js';
import type { Bias } from '../model/tuning-state.js';
import { type Band, frequencyGrid } from '../scan/band.js';
import type { Direction } from '../scan/direction.js';
import { createCell } from './create-cell.js';
import { safePowerDbm } from './rf-power.js';
import { worseScore } from './shortfall.js';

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
