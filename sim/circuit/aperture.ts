import { columns, type NumberColumn } from '../cell/columns.js';
import type { FrequencyAxis } from '../cell/frequency-axis.js';
import type { CellParts } from '../cell/parts.js';
import type { Circuit } from '../model/circuit.js';
import { hasAirSubstrate, hasLossyMedia } from '../model/media.js';
import { type Direction, RADIANS_PER_DEGREE } from '../scan/direction.js';
import { type Sheet, sheetsOf } from './floquet.js';
import { LayeredMode } from './layered-mode.js';
import { type FloquetMode, Mode } from './mode.js';

/** One entry of an impedance matrix, by frequency, in ohms. */
export interface Impedance {
  readonly re: NumberColumn;
  readonly im: NumberColumn;
}

/** Everything beyond the dipole's terminals: both modes, and the layers that couple them. */
export class Aperture {
  readonly sheets: readonly Sheet[];
  /** Set by `terminate`, for each chosen point: the impedance at the dipole plane, and its part that radiates. */
  readonly resistanceOhm: NumberColumn;
  readonly reactanceOhm: NumberColumn;
  readonly radiationOhm: NumberColumn;
  /** Real and imaginary current in each layer, for 1 A in the dipoles. */
  readonly currents: NumberColumn[];
  /** The lower triangle, row by row. */
  private readonly matrix: Impedance[] = [];
  private readonly tm: FloquetMode;
  private readonly te: FloquetMode;
  /** Present where the media absorb: the cross-polarisation that `terminate` has no use for. */
  private readonly lossyScratch: NumberColumn | undefined;
  private thetaDeg = Number.NaN;
  private phiDeg = Number.NaN;
  private groundDeg = Number.NaN;

  constructor(
    circuit: Circuit,
    private readonly axis: FrequencyAxis,
  ) {
    this.sheets = sheetsOf(circuit);
    const isLossy = hasLossyMedia(circuit);
    const Solver = isLossy || circuit.upperSlabs?.length || !hasAirSubstrate(circuit) ? LayeredMode : Mode;
    this.lossyScratch = isLossy ? columns(1, axis.count)[0] : undefined;
    this.tm = new Solver(circuit, 'TM', this.sheets, axis);
    this.te = new Solver(circuit, 'TE', this.sheets, axis);
    const made = columns(7 + this.sheets.length * (this.sheets.length + 1), axis.count);
    [this.resistanceOhm, this.reactanceOhm, this.radiationOhm] = made;
    this.currents = made.slice(3, 7);
    for (let at = 7; at < made.length; at += 2) this.matrix.push({ re: made[at], im: made[at + 1] });
  }

  /** Redoes only what has changed: the modes do not depend on φ. */
  aim({ thetaDeg, phiDeg }: Direction, groundDeg: number): void {
    const sameModes = thetaDeg === this.thetaDeg && groundDeg === this.groundDeg;
    if (sameModes && phiDeg === this.phiDeg) return;
    this.thetaDeg = thetaDeg;
    this.phiDeg = phiDeg;
    this.groundDeg = groundDeg;
    if (!sameModes) {
      this.tm.solve(thetaDeg, groundDeg);
      this.te.solve(thetaDeg, groundDeg);
    }
    for (let row = 0; row < this.sheets.length; row++) {
      for (let column = 0; column <= row; column++) this.blend(row, column);
    }
  }

  /** The mutual impedance of two sheets, or the self impedance of one, with nothing in series. */
  impedance(first: number, second: number): Impedance {
    const row = Math.max(first, second);
    return this.matrix[(row * (row + 1)) / 2 + Math.min(first, second)];
  }

  /** Z = cos²φ · G_TM + sin²φ · G_TE, in ohms (derived: an x-directed current drives TM by cos φ, TE by sin φ). */
  private blend(first: number, second: number): void {
    const [upper, lower] =
      this.sheets[first].depthDeg < this.sheets[second].depthDeg ? [first, second] : [second, first];
    const { re, im } = this.impedance(first, second);
    const { upRe: tmRe, upIm: tmIm } = this.tm.sheets[upper];
    const { upRe: teRe, upIm: teIm } = this.te.sheets[upper];
    const { down: tmDown, downIm: tmLoss } = this.tm.sheets[lower];
    const { down: teDown, downIm: teLoss } = this.te.sheets[lower];
    const tmShare = Math.cos(this.phiDeg * RADIANS_PER_DEGREE) ** 2;
    for (let i = 0; i < re.length; i++) {
      const tm = tmShare * tmDown[i];
      const te = (1 - tmShare) * teDown[i];
      re[i] = tm * tmRe[i] + te * teRe[i];
      im[i] = tm * tmIm[i] + te * teIm[i];
    }
    if (!tmLoss || !teLoss) return;
    for (let i = 0; i < re.length; i++) {
      const tm = tmShare * tmLoss[i];
      const te = (1 - tmShare) * teLoss[i];
      re[i] -= tm * tmIm[i] + te * teIm[i];
      im[i] += tm * tmRe[i] + te * teRe[i];
    }
  }

  /** Closes each layer through its wire and its part. Results are by position in `points`. */
  terminate(parts: CellParts, points: readonly number[]): void {
    if (this.sheets.length === 3) this.terminateTwo(parts, points);
    else if (this.sheets.length === 2) this.terminateOne(parts, points);
    else {
      const { re, im } = this.matrix[0];
      for (let k = 0; k < points.length; k++) {
        this.resistanceOhm[k] = re[points[k]];
        this.radiationOhm[k] = re[points[k]];
        this.reactanceOhm[k] = im[points[k]];
      }
    }
    // What the layers' parts leave is all radiated only if the media take none.
    if (this.lossyScratch) this.radiate(this.radiationOhm, this.lossyScratch, points);
  }

  /** I₁ = −Z₀₁ / (Z₁₁ + Z_layer) and Z = Z₀₀ + Z₀₁·I₁. */
  private terminateOne({ layer }: CellParts, points: readonly number[]): void {
    const { resistanceOhm, reactanceOhm, radiationOhm } = this;
    const { re: re00, im: im00 } = this.matrix[0];
    const { re: re01, im: im01 } = this.matrix[1];
    const { re: re11, im: im11 } = this.matrix[2];
    const currentRe = this.currents[0];
    const currentIm = this.currents[1];
    const { hz, periodS } = this.axis;
    const lossOhm = layer.resistanceOhm;
    const ohmPerHz = 2 * Math.PI * (layer.inductanceH + this.sheets[1].wireH);
    const ohmHz = 1 / (2 * Math.PI * layer.capacitanceF);
    for (let k = 0; k < points.length; k++) {
      const i = points[k];
      const loopRe = re11[i] + lossOhm;
      const loopIm = im11[i] + ohmPerHz * hz[i] - ohmHz * periodS[i];
      const scale = -1 / (loopRe * loopRe + loopIm * loopIm);
      const re = (re01[i] * loopRe + im01[i] * loopIm) * scale;
      const im = (im01[i] * loopRe - re01[i] * loopIm) * scale;
      currentRe[k] = re;
      currentIm[k] = im;
      resistanceOhm[k] = re00[i] + re01[i] * re - im01[i] * im;
      reactanceOhm[k] = im00[i] + re01[i] * im + im01[i] * re;
      radiationOhm[k] = resistanceOhm[k] - lossOhm * (re * re + im * im);
    }
  }

  /** Cramer's rule on the two layers' loops, A and B; then Z = Z₀₀ + Z₀₁·I₁ + Z₀₂·I₂. */
  private terminateTwo({ layer, layer2 }: CellParts, points: readonly number[]): void {
    const { resistanceOhm, reactanceOhm, radiationOhm } = this;
    const { 0: z00, 1: z01, 2: z11, 3: z02, 4: z12, 5: z22 } = this.matrix;
    const { re: re01, im: im01 } = z01;
    const { re: re02, im: im02 } = z02;
    const { re: re12, im: im12 } = z12;
    const { 0: firstRe, 1: firstIm, 2: secondRe, 3: secondIm } = this.currents;
    const aH = layer.inductanceH + this.sheets[1].wireH;
    const bH = layer2.inductanceH + this.sheets[2].wireH;
    for (let k = 0; k < points.length; k++) {
      const i = points[k];
      const omega = 2 * Math.PI * this.axis.hz[i];
      const aRe = z11.re[i] + layer.resistanceOhm;
      const aIm = z11.im[i] + omega * aH - 1 / (omega * layer.capacitanceF);
      const bRe = z22.re[i] + layer2.resistanceOhm;
      const bIm = z22.im[i] + omega * bH - 1 / (omega * layer2.capacitanceF);
      const detRe = aRe * bRe - aIm * bIm - re12[i] * re12[i] + im12[i] * im12[i];
      const detIm = aRe * bIm + aIm * bRe - 2 * re12[i] * im12[i];
      const scale = 1 / (detRe * detRe + detIm * detIm);
      const pRe = re12[i] * re02[i] - im12[i] * im02[i] - bRe * re01[i] + bIm * im01[i];
      const pIm = re12[i] * im02[i] + im12[i] * re02[i] - bRe * im01[i] - bIm * re01[i];
      const qRe = re12[i] * re01[i] - im12[i] * im01[i] - aRe * re02[i] + aIm * im02[i];
      const qIm = re12[i] * im01[i] + im12[i] * re01[i] - aRe * im02[i] - aIm * re02[i];
      const re1 = (pRe * detRe + pIm * detIm) * scale;
      const im1 = (pIm * detRe - pRe * detIm) * scale;
      const re2 = (qRe * detRe + qIm * detIm) * scale;
      const im2 = (qIm * detRe - qRe * detIm) * scale;
      firstRe[k] = re1;
      firstIm[k] = im1;
      secondRe[k] = re2;
      secondIm[k] = im2;
      resistanceOhm[k] = z00.re[i] + re01[i] * re1 - im01[i] * im1 + re02[i] * re2 - im02[i] * im2;
      reactanceOhm[k] = z00.im[i] + re01[i] * im1 + im01[i] * re1 + re02[i] * im2 + im02[i] * re2;
      const lossOhm = layer.resistanceOhm * (re1 * re1 + im1 * im1) + layer2.resistanceOhm * (re2 * re2 + im2 * im2);
      radiationOhm[k] = resistanceOhm[k] - lossOhm;
    }
  }

  /**
   * After `terminate` on the same points: the power into free space for 1 A in the dipoles, Σ |V|² / Z_free in watts,
   * and the Ludwig-3 ratio |E_θ sin φ + E_φ cos φ|² / |E_θ cos φ − E_φ sin φ|², with E_θ = V_TM / cos θ, E_φ = −V_TE.
   */
  radiate(powerW: NumberColumn, crossPol: NumberColumn, points: readonly number[]): void {
    const [tmRe, tmIm] = this.tm.freeSpaceVolts(this.currents, points);
    const [teRe, teIm] = this.te.freeSpaceVolts(this.currents, points);
    const tmShare = Math.cos(this.phiDeg * RADIANS_PER_DEGREE) ** 2;
    const teShare = 1 - tmShare;
    const secant = 1 / Math.cos(this.thetaDeg * RADIANS_PER_DEGREE);
    const tmSiemens = tmShare / this.tm.freeOhm;
    const teSiemens = teShare / this.te.freeOhm;
    for (let i = 0; i < points.length; i++) {
      powerW[i] = tmSiemens * (tmRe[i] ** 2 + tmIm[i] ** 2) + teSiemens * (teRe[i] ** 2 + teIm[i] ** 2);
      const re = tmRe[i] * secant;
      const im = tmIm[i] * secant;
      const co = (tmShare * re + teShare * teRe[i]) ** 2 + (tmShare * im + teShare * teIm[i]) ** 2;
      const cross = tmShare * teShare * ((re - teRe[i]) ** 2 + (im - teIm[i]) ** 2);
      crossPol[i] = co > 0 ? cross / co : 0;
    }
  }
}
