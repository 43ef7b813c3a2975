import type { Rlc } from '../model/tuning-state.js';
import { columns, type NumberColumn } from './columns.js';
import { reactanceOhm } from './parts.js';

/** Moves a port that reflects exactly as an open circuit just inside the unit circle, where its impedance is finite. */
const NEARLY_OPEN = 1 - 1e-12;

/**
 * A multi-port at one frequency, with every port closed but the feed and one other, the free port. Ports are held in
 * the order given: the feed, the free port, then the rest.
 */
export class Termination {
  /** Set by `close`: the impedance looking into the free port, in ohms. */
  sourceRe = 0;
  sourceIm = 0;
  /** Set by `drive`: the wave back out of the feed, and the power radiated. */
  reflectedRe = 0;
  reflectedIm = 0;
  radiatedW = 0;
  private point = 0;
  private readonly size: number;
  private readonly re: NumberColumn;
  private readonly im: NumberColumn;
  private readonly gammaRe: NumberColumn;
  private readonly gammaIm: NumberColumn;
  private readonly incidentRe: NumberColumn;
  private readonly incidentIm: NumberColumn;
  /** Where each entry of the reordered matrix stands in one frequency's block of the multi-port. */
  private readonly offsets: Int32Array;

  constructor(
    readonly network: Multiport,
    elements: readonly string[],
  ) {
    const order = [0, ...elements.map((element) => network.elements.indexOf(element) + 1)];
    this.size = order.length;
    this.offsets = Int32Array.from(order.flatMap((row) => order.map((column) => row * order.length + column)));
    [this.re, this.im, this.gammaRe, this.gammaIm, this.incidentRe, this.incidentIm] = columns(6, this.size ** 2);
  }

  get reflectedW(): number {
    return this.reflectedRe ** 2 + this.reflectedIm ** 2;
  }

  /** Closes the ports after the free one with `parts`, which is indexed like `elements`. */
  close(point: number, parts: readonly Rlc[]): void {
    const { re, im, offsets, size } = this;
    const { sRe, sIm, referenceOhm, frequencyHz } = this.network;
    this.point = point;
    for (let at = 0; at < offsets.length; at++) {
      re[at] = sRe[point * offsets.length + offsets[at]];
      im[at] = sIm[point * offsets.length + offsets[at]];
    }
    for (let port = size - 1; port > 1; port--) {
      const part = parts[port - 1];
      this.setLoad(port, part.resistanceOhm, reactanceOhm(part, 2 * Math.PI * frequencyHz[point]));
      this.closePort(port);
    }
    const free = size + 1;
    re[free] = Math.min(re[free], NEARLY_OPEN);
    const scale = referenceOhm / ((1 - re[free]) ** 2 + im[free] ** 2);
    this.sourceRe = (1 - re[free] ** 2 - im[free] ** 2) * scale;
    this.sourceIm = 2 * im[free] * scale;
  }

  /** γ = (Z − R) / (Z + R). */
  private setLoad(port: number, loadRe: number, loadIm: number): void {
    const { referenceOhm } = this.network;
    const scale = (2 * referenceOhm) / ((loadRe + referenceOhm) ** 2 + loadIm * loadIm);
    this.gammaRe[port] = 1 - (loadRe + referenceOhm) * scale;
    this.gammaIm[port] = loadIm * scale;
  }

  /** S_ij += S_ik · γ · S_kj / (1 − γ·S_kk), for every row, so that the waves out of closed ports stay known. */
  private closePort(port: number): void {
    const { re, im, size } = this;
    const gammaRe = this.gammaRe[port];
    const gammaIm = this.gammaIm[port];
    const own = port * size + port;
    const belowRe = 1 - gammaRe * re[own] + gammaIm * im[own];
    const belowIm = -gammaRe * im[own] - gammaIm * re[own];
    const scale = 1 / (belowRe * belowRe + belowIm * belowIm);
    const loopRe = (gammaRe * belowRe + gammaIm * belowIm) * scale;
    const loopIm = (gammaIm * belowRe - gammaRe * belowIm) * scale;
    for (let column = 0; column < port; column++) {
      const backRe = loopRe * re[port * size + column] - loopIm * im[port * size + column];
      const backIm = loopRe * im[port * size + column] + loopIm * re[port * size + column];
      for (let row = 0; row < size * size; row += size) {
        re[row + column] += re[row + port] * backRe - im[row + port] * backIm;
        im[row + column] += re[row + port] * backIm + im[row + port] * backRe;
      }
    }
  }

  /**
   * Loads the free port with Z and sends a wave of Z + Z_source into the feed, which needs no division by it:
   * the wave back into the free port is then S₁₀ (Z − R) / (1 − S₁₁).
   */
  drive(loadRe: number, loadIm: number): void {
    const { re, im, size, incidentRe, incidentIm, gammaRe, gammaIm } = this;
    const feedRe = loadRe + this.sourceRe;
    const feedIm = loadIm + this.sourceIm;
    const { referenceOhm } = this.network;
    const gainRe = (re[size] * (this.sourceRe + referenceOhm) - im[size] * this.sourceIm) / (2 * referenceOhm);
    const gainIm = (im[size] * (this.sourceRe + referenceOhm) + re[size] * this.sourceIm) / (2 * referenceOhm);
    const freeRe = gainRe * (loadRe - referenceOhm) - gainIm * loadIm;
    const freeIm = gainIm * (loadRe - referenceOhm) + gainRe * loadIm;
    incidentRe[0] = feedRe;
    incidentIm[0] = feedIm;
    incidentRe[1] = freeRe;
    incidentIm[1] = freeIm;
    let netW = 0;
    for (let port = 0; port < size; port++) {
      const row = port * size;
      const outRe = re[row] * feedRe - im[row] * feedIm + re[row + 1] * freeRe - im[row + 1] * freeIm;
      const outIm = re[row] * feedIm + im[row] * feedRe + re[row + 1] * freeIm + im[row + 1] * freeRe;
      if (port === 0) {
        this.reflectedRe = outRe;
        this.reflectedIm = outIm;
      } else if (port > 1) {
        incidentRe[port] = gammaRe[port] * outRe - gammaIm[port] * outIm;
        incidentIm[port] = gammaRe[port] * outIm + gammaIm[port] * outRe;
      }
      netW += incidentRe[port] ** 2 + incidentIm[port] ** 2 - outRe * outRe - outIm * outIm;
    }
    this.radiatedW = netW - this.heatW();
  }

  /** aᴴ·L·a. */
  private heatW(): number {
    const { lossRe, lossIm } = this.network;
    if (!lossRe || !lossIm) return 0;
    const { size, offsets, incidentRe: aRe, incidentIm: aIm } = this;
    let heatW = 0;
    for (let i = 0; i < size; i++) {
      for (let j = 0; j < size; j++) {
        const at = this.point * offsets.length + offsets[i * size + j];
        heatW += lossRe[at] * (aRe[i] * aRe[j] + aIm[i] * aIm[j]) - lossIm[at] * (aRe[i] * aIm[j] - aIm[i] * aRe[j]);
      }
    }
    return heatW;
  }
}

/**
 * The cell at one scan angle as a linear network: port 0 is the feed, and each further port is terminated by a
 * series R, L, C. Power that leaves by no port, less the loss below, counts as radiated. S need not be symmetric.
 */
export interface Multiport {
  /** The element across each port after the feed. */
  readonly elements: readonly string[];
  /** Reference resistance of every port; at the feed it is also the source's. */
  readonly referenceOhm: number;
  readonly frequencyHz: ArrayLike<number>;
  /** S-parameters of n ports, at `(point * n + row) * n + column`. */
  readonly sRe: Float64Array;
  readonly sIm: Float64Array;
  /** A Hermitian matrix L, indexed like S: incident waves a leave aᴴ·L·a watts as heat inside the structure. */
  readonly lossRe?: Float64Array;
  readonly lossIm?: Float64Array;
}
