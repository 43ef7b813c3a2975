import type { Rlc } from '../model/tuning-state.js';
import { BROADSIDE, type Direction } from '../scan/direction.js';
import type { Cell } from './cell.js';
import type { NumberColumn } from './columns.js';
import type { Multiport, RadiationRows } from './multiport.js';
import type { CellParts } from './parts.js';
import { PortWaves, type Wave } from './port-waves.js';
import { blankSweep, type Sweep, setReflection } from './response.js';
import { NO_EXTRAS, Slice, type SliceExtras } from './slice.js';

/** Keeps a ratio finite where nothing is co-polar. */
const LEAST_SQUARE = 1e-30;

/** A cell known by its S-parameters, such as a full-wave model. */
export class MultiportCell implements Cell {
  private direction = BROADSIDE;
  private isAimed = false;
  private made: { readonly waves: PortWaves; readonly slice: Slice } | undefined;

  /**
   * @param multiportAt Has the same ports and frequencies in every direction. It may reuse its arrays.
   * @param elements Those of the multi-port, in any order.
   */
  constructor(
    private readonly multiportAt: (direction: Direction) => Multiport,
    readonly elements: readonly string[],
  ) {}

  aim(direction: Direction): void {
    this.direction = direction;
    this.isAimed = false;
  }

  private aimed(): { readonly waves: PortWaves; readonly slice: Slice } {
    if (this.made && this.isAimed) return this.made;
    const network = this.multiportAt(this.direction);
    this.made ??= { waves: new PortWaves(network, this.elements), slice: new Slice(network.frequencyHz.length) };
    this.made.waves.ports.network = network;
    this.isAimed = true;
    return this.made;
  }

  sweep(parts: CellParts, swing?: readonly NumberColumn[]): Sweep {
    const { waves } = this.aimed();
    const { frequencyHz, referenceOhm, sRe, sIm, radiation } = waves.ports.network;
    const loads = this.elements.map((element) => parts[element]);
    const hz = frequencyHz instanceof Float64Array ? frequencyHz : Float64Array.from(frequencyHz);
    const result = blankSweep(hz, referenceOhm);
    const { efficiency, crossPol } = result;
    const current2 = waves.current2;
    waves.drive(loads);
    const { re, im } = waves.project(sRe, sIm).value;
    for (let i = 0; i < hz.length; i++) {
      setReflection(result, i, re[i], im[i]);
      efficiency[i] = 1 - re[i] * re[i] - im[i] * im[i];
    }
    if (swing || !radiation) {
      for (let element = 0; element < loads.length; element++) {
        if (element > 0) waves.findCurrent(element + 1, loads[element]);
        const { resistanceOhm: lossOhm, capacitanceF } = loads[element];
        for (let i = 0; i < hz.length; i++) efficiency[i] -= lossOhm * current2[i];
        if (!swing) continue;
        const peak = Math.sqrt(peakShare(waves)) / capacitanceF;
        for (let i = 0; i < hz.length; i++) swing[element][i] = (peak * Math.sqrt(current2[i])) / waves.omega[i];
      }
    }
    if (radiation) {
      sweepRadiation(waves, radiation, efficiency, crossPol);
      return result;
    }
    subtractHeat(waves, efficiency);
    return { ...result, crossPol: null };
  }

  slice(parts: CellParts, points: readonly number[], extras: SliceExtras = NO_EXTRAS): Slice {
    const { waves, slice } = this.aimed();
    const { sRe, sIm, radiation } = waves.ports.network;
    const loads = this.elements.map((element) => parts[element]);
    const { centre, width2, acceptedTerms } = slice;
    const { q0, q1, q2 } = acceptedTerms;
    const { omega } = waves;
    const { re: sourceRe, im: sourceIm } = waves.ports.source;
    const { resistanceOhm, inductanceH } = loads[0];
    slice.count = points.length;
    slice.hasCoPolar = extras.coPolar && radiation !== undefined;
    waves.driveLoop(loads, points);
    const reflected = waves.project(sRe, sIm);
    waves.square(reflected, acceptedTerms);
    if (extras.reflection) sliceReflection(waves, reflected, resistanceOhm, slice);
    for (let k = 0; k < points.length; k++) {
      centre[k] = omega[k] * (sourceIm[k] + omega[k] * inductanceH);
      width2[k] = (omega[k] * (sourceRe[k] + resistanceOhm)) ** 2;
      q0[k] = width2[k] - q0[k];
      q1[k] = -q1[k];
      q2[k] = 1 - q2[k];
    }
    if (extras.charge || !radiation) sliceCharges(waves, loads, slice);
    if (radiation) sliceRadiation(waves, radiation, slice);
    else sliceRemainder(waves, loads, slice);
    return slice;
  }
}

/** Peak squared for 1 W at the array element, over RMS squared for 1 W at the feed. */
function peakShare({ ports }: PortWaves): number {
  return 2 * (ports.network.powerShare ?? 1);
}

function sweepRadiation(waves: PortWaves, rows: RadiationRows, efficiency: NumberColumn, crossPol: NumberColumn): void {
  const { re, im } = waves.project(rows.coRe, rows.coIm).value;
  for (let i = 0; i < re.length; i++) efficiency[i] = re[i] * re[i] + im[i] * im[i];
  const { re: crossRe, im: crossIm } = waves.project(rows.crossRe, rows.crossIm).value;
  for (let i = 0; i < re.length; i++) {
    const cross = crossRe[i] * crossRe[i] + crossIm[i] * crossIm[i];
    crossPol[i] = cross / (efficiency[i] + LEAST_SQUARE);
    efficiency[i] += cross;
  }
}

/** Takes aᴴ·L·a from `efficiency`, which cannot fall below 0. */
function subtractHeat(waves: PortWaves, efficiency: NumberColumn): void {
  const { order, network } = waves.ports;
  for (let port = 0; port < order.length && network.lossRe && network.lossIm; port++) {
    const { re, im } = waves.project(network.lossRe, network.lossIm, order[port]).value;
    const incident = waves.incident[port].value;
    for (let i = 0; i < re.length; i++) efficiency[i] -= incident.re[i] * re[i] + incident.im[i] * im[i];
  }
  for (let i = 0; i < efficiency.length; i++) efficiency[i] = Math.max(0, efficiency[i]);
}

function sliceReflection({ omega, ports }: PortWaves, { value, slope }: Wave, lossOhm: number, slice: Slice): void {
  const [valueRe, valueIm, slopeRe, slopeIm, width] = slice.reflectionTerms;
  for (let k = 0; k < slice.count; k++) {
    valueRe[k] = omega[k] * value.re[k];
    valueIm[k] = omega[k] * value.im[k];
    slopeRe[k] = slope.re[k];
    slopeIm[k] = slope.im[k];
    width[k] = omega[k] * (ports.source.re[k] + lossOhm);
  }
}

function sliceCharges(waves: PortWaves, loads: readonly Rlc[], slice: Slice): void {
  const { omega, current2 } = waves;
  const share = peakShare(waves);
  const free = slice.chargeTerms(0).q0;
  for (let k = 0; k < slice.count; k++) free[k] = share * current2[k];
  for (let element = 1; element < loads.length; element++) {
    const terms = slice.chargeTerms(element);
    const { q0, q1, q2 } = terms;
    const weight = waves.currentWeight(loads[element]);
    waves.square(waves.incident[element + 1], terms);
    for (let k = 0; k < slice.count; k++) {
      const scale = (share * weight[k]) / (omega[k] * omega[k]);
      q0[k] *= scale;
      q1[k] *= scale;
      q2[k] *= scale;
    }
  }
}

function sliceRadiation(waves: PortWaves, rows: RadiationRows, slice: Slice): void {
  const { coPolarTerms: co, radiatedTerms } = slice;
  const { q0, q1, q2 } = radiatedTerms;
  waves.square(waves.project(rows.coRe, rows.coIm), co);
  waves.square(waves.project(rows.crossRe, rows.crossIm), radiatedTerms);
  for (let k = 0; k < slice.count; k++) {
    q0[k] += co.q0[k];
    q1[k] += co.q1[k];
    q2[k] += co.q2[k];
  }
}

/** The radiated power is what the feed accepts, less the heat in the parts and in the structure. */
function sliceRemainder(waves: PortWaves, loads: readonly Rlc[], slice: Slice): void {
  const { omega } = waves;
  const { order, network } = waves.ports;
  const { q0, q1, q2 } = slice.radiatedTerms;
  for (let element = 0; element < loads.length; element++) {
    const left = element === 0 ? slice.acceptedTerms : slice.radiatedTerms;
    const charge = slice.chargeTerms(element);
    const lossOhm = loads[element].resistanceOhm / peakShare(waves);
    for (let k = 0; k < slice.count; k++) {
      const scale = lossOhm * omega[k] * omega[k];
      q0[k] = left.q0[k] - scale * charge.q0[k];
      q1[k] = left.q1[k] - scale * charge.q1[k];
      q2[k] = left.q2[k] - scale * charge.q2[k];
    }
  }
  for (let port = 0; port < order.length && network.lossRe && network.lossIm; port++) {
    const heat = waves.project(network.lossRe, network.lossIm, order[port]);
    waves.subtractProduct(waves.incident[port], heat, slice.radiatedTerms);
  }
}
