import { conjugate, minus, ONE, over, plus, scaled, squaredMagnitude, times, ZERO } from '../base/complex.js';
import { type Complex, divideRight } from '../base/complex-matrix.js';
import type { Multiport } from '../cell/multiport.js';
import { reactanceOhm } from '../cell/parts.js';
import type { Rlc } from '../model/tuning-state.js';

/** Peak phasors at one frequency. Waves are in volts, so a wave a carries |a|² / 2R watts. */
export interface Excitation {
  /** Across each element's capacitance, in the order of the multi-port's elements. */
  readonly volts: readonly Complex[];
  /** Out of the feed. */
  readonly reflected: Complex;
  /** |a|² of the one wave that would carry all the radiated power. */
  readonly radiatedV2: number;
}

/** A multi-port at one frequency, with a matched feed and every other port closed by its part. */
export class LoadedNetwork {
  private readonly size: number;
  private readonly omega: number;
  /** R / (R + Z) of each part; its reflection is 1 less twice that. */
  private readonly dividers: Complex[];
  /** (I − γS)⁻¹, with γ the ports' reflections. */
  private readonly inverse: Complex[];

  /** @param parts In the order of the multi-port's elements. */
  constructor(
    private readonly network: Multiport,
    private readonly point: number,
    private readonly parts: readonly Rlc[],
  ) {
    const size = parts.length + 1;
    const { referenceOhm } = network;
    this.size = size;
    this.omega = 2 * Math.PI * network.frequencyHz[point];
    this.dividers = parts.map((part) =>
      over({ re: referenceOhm, im: 0 }, { re: referenceOhm + part.resistanceOhm, im: reactanceOhm(part, this.omega) }),
    );
    const entries = size * size;
    const stack = { columns: size, re: new Float64Array(2 * entries), im: new Float64Array(2 * entries) };
    for (let row = 0; row < size; row++) {
      const gamma = row === 0 ? ZERO : minus(ONE, scaled(this.dividers[row - 1], 2));
      for (let column = 0; column < size; column++) {
        const entry = minus(
          row === column ? ONE : ZERO,
          times(gamma, this.entry(network.sRe, network.sIm, row, column)),
        );
        stack.re[row * size + column] = entry.re;
        stack.im[row * size + column] = entry.im;
      }
      stack.re[entries + row * size + row] = 1;
    }
    divideRight(stack);
    this.inverse = Array.from({ length: entries }, (_, at) => ({
      re: stack.re[entries + at],
      im: stack.im[entries + at],
    }));
  }

  private entry(re: Float64Array, im: Float64Array, row: number, column: number): Complex {
    const at = (this.point * this.size + row) * this.size + column;
    return { re: re[at], im: im[at] };
  }

  /**
   * The response to a wave into the feed and to an extra charge on each capacitance. A charge q there acts as a
   * source of −q/C in series with the part, which sends the wave −(q/C) · R / (R + Z) into the port.
   */
  drive(feed: Complex, charges: readonly Complex[]): Excitation {
    const { network, parts, size } = this;
    const sources = parts.map((part, k) => scaled(charges[k], -1 / part.capacitanceF));
    const sent = [feed, ...sources.map((source, k) => times(source, this.dividers[k]))];
    const incident = product((row, column) => this.inverse[row * size + column], sent);
    const outgoing = product((row, column) => this.entry(network.sRe, network.sIm, row, column), incident);
    const volts = parts.map((part, k) => {
      const impedance = { re: 0, im: -1 / (this.omega * part.capacitanceF * network.referenceOhm) };
      return plus(times(minus(outgoing[k + 1], incident[k + 1]), impedance), sources[k]);
    });
    const netV2 = incident.reduce(
      (sum, wave, port) => sum + squaredMagnitude(wave) - squaredMagnitude(outgoing[port]),
      0,
    );
    return { volts, reflected: outgoing[0], radiatedV2: Math.max(0, netV2 - this.heatV2(incident)) };
  }

  /** aᴴ·L·a. */
  private heatV2(incident: readonly Complex[]): number {
    const { lossRe, lossIm } = this.network;
    if (!lossRe || !lossIm) return 0;
    const lost = product((row, column) => this.entry(lossRe, lossIm, row, column), incident);
    return lost.reduce((sum, wave, port) => sum + times(conjugate(incident[port]), wave).re, 0);
  }
}

function product(matrix: (row: number, column: number) => Complex, waves: readonly Complex[]): Complex[] {
  return waves.map((_, row) => waves.reduce((sum, wave, column) => plus(sum, times(matrix(row, column), wave)), ZERO));
}
