import type { Cell } from '../cell/cell.js';
import { columns, type NumberColumn } from '../cell/columns.js';
import { partsOf, polarisationsOf, requireParts, seenBy, varactorsOf } from '../cell/parts.js';
import type { Score, Sweep } from '../cell/response.js';
import type { Design } from '../model/design.js';
import type { Polarisation } from '../model/group.js';
import type { Tuning } from '../model/tuning-state.js';
import { type Band, frequencyGrid } from '../scan/band.js';
import type { Direction } from '../scan/direction.js';
import { createCell } from './create-cell.js';
import { coversBand, sweepCloser } from './resonance.js';
import { type RfPower, rfPowerFrom } from './rf-power.js';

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
