import { type Cell, everyPoint } from '../cell/cell.js';
import { FrequencyAxis } from '../cell/frequency-axis.js';
import { MultiportCell } from '../cell/multiport-cell.js';
import { type CellParts, partsOf, polarisationsOf, requireParts, seenBy } from '../cell/parts.js';
import { type Score, type Sweep, vswrFromAccepted } from '../cell/response.js';
import { CircuitCell } from '../circuit/circuit-cell.js';
import { solvedCell } from '../geometry/solved-cell.js';
import { networkAt } from '../imported/interpolate.js';
import type { Design } from '../model/design.js';
import { geometryElements } from '../model/geometry.js';
import { type Polarisation, tuningFor } from '../model/group.js';
import type { Bias, Tuning } from '../model/tuning-state.js';
import { type Band, frequencyGrid } from '../scan/band.js';
import type { Direction } from '../scan/direction.js';

export type { Score, Sweep };

/**
 * A design's model on the given frequencies, ready to be aimed.
 * @param isOneOff For a trial design that will be asked for few points: a geometry then skips solving its whole cone.
 */
export function createCell(design: Design, frequencyHz: ArrayLike<number>, isOneOff = false): Cell {
  const { model, fixed } = design;
  const axis = new FrequencyAxis(frequencyHz);
  if (model.kind === 'circuit') return new CircuitCell(model.circuit, axis);
  // The tuner solves the first element fastest, so that should be a tuned one.
  const tunedFirst = (elements: readonly string[]): string[] =>
    elements.toSorted((a, b) => Number(a in fixed) - Number(b in fixed));
  if (model.kind === 'network') {
    const { network } = model;
    return new MultiportCell((direction) => networkAt(network, direction, axis.hz), tunedFirst(network.elements));
  }
  const solved = solvedCell({ ...design, geometry: model.geometry });
  const elements = tunedFirst(geometryElements(model.geometry));
  return new MultiportCell((direction) => solved.multiportAt(direction, axis.hz, isOneOff), elements);
}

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

function sweepCell(cell: Cell, design: Design, direction: Direction, tuning: Tuning, side: Polarisation): Sweep {
  const parts = partsOf(design, tuning, side);
  requireParts(parts, cell.elements);
  cell.aim(seenBy(side, direction));
  return cell.sweep(parts);
}

/** VSWR and efficiency at each frequency, with the worst of each. */
export type BandResponse = Score & { frequencyHz: number[]; vswr: number[]; efficiency: number[] };

/** VSWR and efficiency across a band, as plain lists. With two polarisations, the worse at each frequency. */
export function predict(design: Design, direction: Direction, tuning: Tuning, band: Band = design.band): BandResponse {
  return predictor(design, band)(direction, tuning);
}

/** `predict` for many directions in one band, with the model set up once. */
export function predictor(
  design: Design,
  band: Band = design.band,
): (direction: Direction, tuning: Tuning) => BandResponse {
  const grid = frequencyGrid(band);
  const sides = polarisationsOf(design).map((side) => ({ side, cell: createCell(design, grid) }));
  return (direction, tuning) =>
    worseCurves(sides.map(({ side, cell }) => sweepCell(cell, design, direction, tuning, side)));
}

/** One or two polarisations as plain lists: the worse at each frequency. */
export function worseCurves([x, y = x]: readonly Sweep[]): BandResponse {
  const grid = x.frequencyHz;
  const frequencyHz = new Array<number>(grid.length);
  const vswr = new Array<number>(grid.length);
  const efficiency = new Array<number>(grid.length);
  let worstVswr = 1;
  let minEfficiency = 1;
  for (let i = 0; i < grid.length; i++) {
    frequencyHz[i] = grid[i];
    vswr[i] = Math.max(x.vswr[i], y.vswr[i]);
    efficiency[i] = Math.min(x.efficiency[i], y.efficiency[i]);
    worstVswr = Math.max(worstVswr, vswr[i]);
    minEfficiency = Math.min(minEfficiency, efficiency[i]);
  }
  return { frequencyHz, vswr, efficiency, worstVswr, minEfficiency };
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
  const frequencyHz = 'lowHz' in over ? frequencyGrid(over) : over;
  const points = everyPoint(frequencyHz.length);
  const sides = (polarisation ? [polarisation] : polarisationsOf(design)).map((side) => {
    const cell = createCell(design, frequencyHz);
    cell.aim(seenBy(side, direction));
    return { side, cell };
  });
  return (bias) => {
    const tuning = tuningFor(design, bias);
    return sides.map(({ side, cell }) => scoreCell(cell, partsOf(design, tuning, side), points)).reduce(worseScore);
  };
}

/** The score of an aimed cell, over the frequencies that `points` index. */
export function scoreCell(cell: Cell, parts: CellParts, points: readonly number[]): Score {
  requireParts(parts, cell.elements);
  const slice = cell.slice(parts, points);
  const elastance = 1 / parts[cell.elements[0]].capacitanceF;
  let accepted = 1;
  let efficiency = 1;
  for (let k = 0; k < slice.count; k++) {
    accepted = Math.min(accepted, slice.accepted(k, elastance));
    efficiency = Math.min(efficiency, slice.efficiency(k, elastance));
  }
  return { worstVswr: vswrFromAccepted(accepted), minEfficiency: Math.max(0, efficiency) };
}

export function worseScore(first: Score, second: Score): Score {
  return {
    worstVswr: Math.max(first.worstVswr, second.worstVswr),
    minEfficiency: Math.min(first.minEfficiency, second.minEfficiency),
  };
}
