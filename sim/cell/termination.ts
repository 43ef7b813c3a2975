import type { Rlc } from '../model/tuning-state.js';
import { columns, type NumberColumn } from './columns.js';
import type { Multiport } from './multiport.js';
import { reactanceOhm } from './parts.js';

/** Moves a port that reflects exactly as an open circuit just inside the unit circle, where its impedance is finite. */
const NEARLY_OPEN = 1 - 1e-12;

/** A complex value at each chosen frequency. */
export interface Phasors {
  readonly re: NumberColumn;
  readonly im: NumberColumn;
}

export function blankPhasors(count: number, length: number): Phasors[] {
  const made = columns(2 * count, length);
  return Array.from({ length: count }, (_, at) => ({ re: made[2 * at], im: made[2 * at + 1] }));
}

/**
 * A multi-port with every port closed but the feed and one other, the free port. Ports are held in the order given:
 * the feed, the free port, then the rest. Results are by position in the points that were last closed.
 */
export class Termination {
  /** Set by `close`: the impedance looking into the free port, in ohms. */
  readonly source: Phasors;
  /** Set by `close`: with the free port loaded by Z, a wave Z + Z_source into the feed sends `gain`·(Z − R) into it. */
  readonly gain: Phasors;
  /** Where each port stands in the multi-port. */
  readonly order: readonly number[];
  private points: readonly number[] = [];
  private readonly size: number;
  /** For each closed port: the wave into it, for a unit wave into the feed and into the free port. */
  private readonly fromFeed: Phasors[];
  private readonly fromFree: Phasors[];
  /** One frequency's matrix, and each port's reflection, while more than three ports are reduced. */
  private readonly matrix: Phasors;
  private readonly gamma: Phasors;

  /** @param network May be replaced by another with the same ports and frequencies. */
  constructor(
    public network: Multiport,
    elements: readonly string[],
  ) {
    this.order = [0, ...elements.map((element) => network.elements.indexOf(element) + 1)];
    this.size = this.order.length;
    const { length } = network.frequencyHz;
    [this.source, this.gain] = blankPhasors(2, length);
    this.fromFeed = blankPhasors(this.size - 2, length);
    this.fromFree = blankPhasors(this.size - 2, length);
    [this.matrix, this.gamma] = blankPhasors(2, this.size > 3 ? this.size ** 2 : length);
  }

  /** Closes the ports after the free one with `parts`, which is indexed like `elements`. */
  close(parts: readonly Rlc[], points: readonly number[]): void {
    this.points = points;
    if (this.size === 3) this.closeOne(parts[1]);
    else if (this.size === 2) this.closeNone();
    else for (let k = 0; k < points.length; k++) this.closeMany(parts, k);
    // So far `source` holds S₁₁ and `gain` S₁₀. Z_source = R (1 + S₁₁) / (1 − S₁₁), and gain = S₁₀ / (1 − S₁₁).
    const { re: sourceRe, im: sourceIm } = this.source;
    const { re: gainRe, im: gainIm } = this.gain;
    const { referenceOhm } = this.network;
    for (let k = 0; k < points.length; k++) {
      const re = Math.min(sourceRe[k], NEARLY_OPEN);
      const im = sourceIm[k];
      const scale = 1 / ((1 - re) * (1 - re) + im * im);
      sourceRe[k] = (1 - re * re - im * im) * scale * referenceOhm;
      sourceIm[k] = 2 * im * scale * referenceOhm;
      const throughRe = gainRe[k];
      gainRe[k] = (throughRe * (1 - re) - gainIm[k] * im) * scale;
      gainIm[k] = (gainIm[k] * (1 - re) + throughRe * im) * scale;
    }
  }

  private closeNone(): void {
    const { points, source, gain } = this;
    const { sRe, sIm } = this.network;
    for (let k = 0; k < points.length; k++) {
      const at = 4 * points[k];
      gain.re[k] = sRe[at + 2];
      gain.im[k] = sIm[at + 2];
      source.re[k] = sRe[at + 3];
      source.im[k] = sIm[at + 3];
    }
  }

  /** a₂ = (S₂₀·a₀ + S₂₁·a₁) · (Z − R) / (Z + R − S₂₂·(Z − R)). */
  private closeOne({ resistanceOhm, inductanceH, capacitanceF }: Rlc): void {
    const { points } = this;
    const { sRe, sIm, referenceOhm, frequencyHz } = this.network;
    const { re: sourceRe, im: sourceIm } = this.source;
    const { re: gainRe, im: gainIm } = this.gain;
    const { re: feedRe, im: feedIm } = this.fromFeed[0];
    const { re: freeRe, im: freeIm } = this.fromFree[0];
    const free = this.order[1];
    const closed = this.order[2];
    const ohmPerHz = 2 * Math.PI * inductanceH;
    const ohmHz = 1 / (2 * Math.PI * capacitanceF);
    const less = resistanceOhm - referenceOhm;
    for (let k = 0; k < points.length; k++) {
      const hz = frequencyHz[points[k]];
      const row1 = 9 * points[k] + 3 * free;
      const row2 = 9 * points[k] + 3 * closed;
      const x = ohmPerHz * hz - ohmHz / hz;
      const belowRe = resistanceOhm + referenceOhm - sRe[row2 + closed] * less + sIm[row2 + closed] * x;
      const belowIm = x - sRe[row2 + closed] * x - sIm[row2 + closed] * less;
      const scale = 1 / (belowRe * belowRe + belowIm * belowIm);
      const loopRe = (less * belowRe + x * belowIm) * scale;
      const loopIm = (x * belowRe - less * belowIm) * scale;
      const uRe = loopRe * sRe[row2] - loopIm * sIm[row2];
      const uIm = loopRe * sIm[row2] + loopIm * sRe[row2];
      const vRe = loopRe * sRe[row2 + free] - loopIm * sIm[row2 + free];
      const vIm = loopRe * sIm[row2 + free] + loopIm * sRe[row2 + free];
      const backRe = sRe[row1 + closed];
      const backIm = sIm[row1 + closed];
      feedRe[k] = uRe;
      feedIm[k] = uIm;
      freeRe[k] = vRe;
      freeIm[k] = vIm;
      gainRe[k] = sRe[row1] + backRe * uRe - backIm * uIm;
      gainIm[k] = sIm[row1] + backRe * uIm + backIm * uRe;
      sourceRe[k] = sRe[row1 + free] + backRe * vRe - backIm * vIm;
      sourceIm[k] = sIm[row1 + free] + backRe * vIm + backIm * vRe;
    }
  }

  private closeMany(parts: readonly Rlc[], k: number): void {
    const { size, order, gamma } = this;
    const { re, im } = this.matrix;
    const { sRe, sIm, referenceOhm, frequencyHz } = this.network;
    const point = this.points[k];
    for (let row = 0; row < size; row++) {
      for (let column = 0; column < size; column++) {
        re[row * size + column] = sRe[(point * size + order[row]) * size + order[column]];
        im[row * size + column] = sIm[(point * size + order[row]) * size + order[column]];
      }
    }
    for (let port = size - 1; port > 1; port--) {
      // γ = (Z − R) / (Z + R).
      const loopRe = parts[port - 1].resistanceOhm + referenceOhm;
      const loopIm = reactanceOhm(parts[port - 1], 2 * Math.PI * frequencyHz[point]);
      const scale = (2 * referenceOhm) / (loopRe * loopRe + loopIm * loopIm);
      gamma.re[port] = 1 - loopRe * scale;
      gamma.im[port] = loopIm * scale;
      this.eliminate(port);
    }
    for (let port = 2; port < size; port++) {
      for (let column = 0; column < 2; column++) {
        const into = (column === 0 ? this.fromFeed : this.fromFree)[port - 2];
        const at = port * size + column;
        into.re[k] = gamma.re[port] * re[at] - gamma.im[port] * im[at];
        into.im[k] = gamma.re[port] * im[at] + gamma.im[port] * re[at];
      }
    }
    this.gain.re[k] = re[size];
    this.gain.im[k] = im[size];
    this.source.re[k] = re[size + 1];
    this.source.im[k] = im[size + 1];
  }

  /** S_ij += S_ik · γ · S_kj / (1 − γ·S_kk), for every row but the feed's: the waves out of closed ports stay known. */
  private eliminate(port: number): void {
    const { size } = this;
    const { re, im } = this.matrix;
    const gammaRe = this.gamma.re[port];
    const gammaIm = this.gamma.im[port];
    const own = port * size + port;
    const belowRe = 1 - gammaRe * re[own] + gammaIm * im[own];
    const belowIm = -gammaRe * im[own] - gammaIm * re[own];
    const scale = 1 / (belowRe * belowRe + belowIm * belowIm);
    const loopRe = (gammaRe * belowRe + gammaIm * belowIm) * scale;
    const loopIm = (gammaIm * belowRe - gammaRe * belowIm) * scale;
    for (let column = 0; column < port; column++) {
      const backRe = loopRe * re[port * size + column] - loopIm * im[port * size + column];
      const backIm = loopRe * im[port * size + column] + loopIm * re[port * size + column];
      for (let row = size; row < size * size; row += size) {
        re[row + column] += re[row + port] * backRe - im[row + port] * backIm;
        im[row + column] += re[row + port] * backIm + im[row + port] * backRe;
      }
    }
  }

  /** Completes the waves into each port, given those into the feed and the free port. */
  spread(incident: readonly Phasors[]): void {
    const { re: re0, im: im0 } = incident[0];
    const { re: re1, im: im1 } = incident[1];
    const count = this.points.length;
    for (let port = 2; port < this.size; port++) {
      const { re: uRe, im: uIm } = this.fromFeed[port - 2];
      const { re: vRe, im: vIm } = this.fromFree[port - 2];
      const { re, im } = incident[port];
      for (let k = 0; k < count; k++) {
        re[k] = uRe[k] * re0[k] - uIm[k] * im0[k] + vRe[k] * re1[k] - vIm[k] * im1[k];
        im[k] = uRe[k] * im0[k] + uIm[k] * re0[k] + vRe[k] * im1[k] + vIm[k] * re1[k];
      }
    }
  }

  /** A row of one of the multi-port's matrices, or of its radiation, times the incident waves. */
  project(rowRe: Float64Array, rowIm: Float64Array, row: number, incident: readonly Phasors[], out: Phasors): void {
    const { points, size, order } = this;
    const stride = (rowRe.length / this.network.frequencyHz.length) | 0;
    const { re, im } = out;
    const { re: re0, im: im0 } = incident[0];
    const { re: re1, im: im1 } = incident[1];
    // Most models have two or three ports, which one pass takes.
    const hasThird = size > 2;
    const { re: re2, im: im2 } = incident[hasThird ? 2 : 1];
    const free = order[1];
    const third = order[hasThird ? 2 : 1];
    const count = points.length;
    for (let k = 0; k < count; k++) {
      const at = points[k] * stride + row * size;
      let sumRe = rowRe[at] * re0[k] - rowIm[at] * im0[k] + rowRe[at + free] * re1[k] - rowIm[at + free] * im1[k];
      let sumIm = rowRe[at] * im0[k] + rowIm[at] * re0[k] + rowRe[at + free] * im1[k] + rowIm[at + free] * re1[k];
      if (hasThird) {
        sumRe += rowRe[at + third] * re2[k] - rowIm[at + third] * im2[k];
        sumIm += rowRe[at + third] * im2[k] + rowIm[at + third] * re2[k];
      }
      re[k] = sumRe;
      im[k] = sumIm;
    }
    for (let port = 3; port < size; port++) {
      const { re: inRe, im: inIm } = incident[port];
      const offset = row * size + order[port];
      for (let k = 0; k < points.length; k++) {
        const at = points[k] * stride + offset;
        re[k] += rowRe[at] * inRe[k] - rowIm[at] * inIm[k];
        im[k] += rowRe[at] * inIm[k] + rowIm[at] * inRe[k];
      }
    }
  }
}
