import type { Rlc } from '../model/tuning-state.js';
import { everyPoint } from './cell.js';
import { columns, type NumberColumn } from './columns.js';
import type { Multiport } from './multiport.js';
import type { Quadratics } from './slice.js';
import { blankPhasors, type Phasors, Termination } from './termination.js';

/** Keeps a ratio finite where a port is matched exactly. */
const LEAST_OHM2 = 1e-30;

/** A wave as the free part's elastance moves: `value` − j (t / ω) · `slope`. At one elastance, `value` alone. */
export interface Wave {
  readonly value: Phasors;
  readonly slope: Phasors;
}

/** The waves at a terminated multi-port. Its columns last from one direction to the next. */
export class PortWaves {
  readonly ports: Termination;
  readonly all: readonly number[];
  /** Into each port, in the termination's order. */
  readonly incident: readonly Wave[];
  /** ω, in rad/s, at each point that was last driven. */
  readonly omega: NumberColumn;
  /** One part's |I|²: the free part's after a drive, or that of `findCurrent`. */
  readonly current2: NumberColumn;
  private readonly values: Phasors[];
  private readonly slopes: Phasors[];
  private readonly out: Wave;
  private readonly weight: NumberColumn;
  private count = 0;
  private hasSlopes = false;

  constructor(network: Multiport, elements: readonly string[]) {
    const { length } = network.frequencyHz;
    this.ports = new Termination(network, elements);
    this.all = everyPoint(length);
    this.values = blankPhasors(elements.length + 1, length);
    this.slopes = blankPhasors(elements.length + 1, length);
    this.slopes[0].re.fill(1);
    this.slopes[1] = this.ports.gain;
    this.incident = this.values.map((value, port) => ({ value, slope: this.slopes[port] }));
    const [value, slope] = blankPhasors(2, length);
    this.out = { value, slope };
    [this.omega, this.current2, this.weight] = columns(3, length);
  }

  private close(parts: readonly Rlc[], points: readonly number[], hasSlopes: boolean): void {
    const { frequencyHz } = this.ports.network;
    this.count = points.length;
    this.hasSlopes = hasSlopes;
    for (let k = 0; k < points.length; k++) this.omega[k] = 2 * Math.PI * frequencyHz[points[k]];
    this.ports.close(parts, points);
  }

  /** Sends a unit wave into the feed at every point. */
  drive(parts: readonly Rlc[]): void {
    this.close(parts, this.all, false);
    const { omega, values, current2 } = this;
    const { re: sourceRe, im: sourceIm } = this.ports.source;
    const { re: gainRe, im: gainIm } = this.ports.gain;
    const { referenceOhm } = this.ports.network;
    const { resistanceOhm, inductanceH, capacitanceF } = parts[0];
    const { re, im } = values[1];
    values[0].re.fill(1);
    for (let k = 0; k < this.count; k++) {
      const x = omega[k] * inductanceH - 1 / (omega[k] * capacitanceF);
      const loopRe = sourceRe[k] + resistanceOhm;
      const loopIm = sourceIm[k] + x;
      const scale = 1 / (loopRe * loopRe + loopIm * loopIm);
      const currentRe = (gainRe[k] * loopRe + gainIm[k] * loopIm) * scale;
      const currentIm = (gainIm[k] * loopRe - gainRe[k] * loopIm) * scale;
      re[k] = currentRe * (resistanceOhm - referenceOhm) - currentIm * x;
      im[k] = currentIm * (resistanceOhm - referenceOhm) + currentRe * x;
      current2[k] = 4 * referenceOhm * (currentRe * currentRe + currentIm * currentIm);
    }
    this.ports.spread(values);
  }

  /**
   * Sends Z + Z_source into the feed, with Z the free part. Every wave is then linear in that part's reactance, and
   * its |I|² is a constant. Values are at the loop's resonance.
   */
  driveLoop(parts: readonly Rlc[], points: readonly number[]): void {
    this.close(parts, points, true);
    const { current2 } = this;
    const { re: sourceRe, im: sourceIm } = this.ports.source;
    const { re: gainRe, im: gainIm } = this.ports.gain;
    const { referenceOhm } = this.ports.network;
    const { resistanceOhm } = parts[0];
    const feed = this.values[0].re;
    const { re, im } = this.values[1];
    for (let k = 0; k < points.length; k++) {
      feed[k] = sourceRe[k] + resistanceOhm;
      re[k] = gainRe[k] * (resistanceOhm - referenceOhm) + gainIm[k] * sourceIm[k];
      im[k] = gainIm[k] * (resistanceOhm - referenceOhm) - gainRe[k] * sourceIm[k];
      current2[k] = 4 * referenceOhm * (gainRe[k] * gainRe[k] + gainIm[k] * gainIm[k]);
    }
    this.ports.spread(this.values);
    this.ports.spread(this.slopes);
  }

  /** A row of S, of the loss or of the radiation, times the incident waves. Valid until the next. */
  project(rowRe: Float64Array, rowIm: Float64Array, row = 0): Wave {
    this.ports.project(rowRe, rowIm, row, this.values, this.out.value);
    if (this.hasSlopes) this.ports.project(rowRe, rowIm, row, this.slopes, this.out.slope);
    return this.out;
  }

  /** A closed part's |I|² over the squared wave into its port, 4R / |Z − R|². Valid until the next. */
  currentWeight({ resistanceOhm, inductanceH, capacitanceF }: Rlc): NumberColumn {
    const { omega, weight } = this;
    const { referenceOhm } = this.ports.network;
    const least = (resistanceOhm - referenceOhm) ** 2 + LEAST_OHM2;
    for (let k = 0; k < this.count; k++) {
      const x = omega[k] * inductanceH - 1 / (omega[k] * capacitanceF);
      weight[k] = (4 * referenceOhm) / (least + x * x);
    }
    return weight;
  }

  /** After `drive`: sets `current2` for the part on a closed port. */
  findCurrent(port: number, part: Rlc): void {
    const weight = this.currentWeight(part);
    const { re, im } = this.values[port];
    for (let k = 0; k < this.count; k++) this.current2[k] = weight[k] * (re[k] * re[k] + im[k] * im[k]);
  }

  /** Sets `terms` to ω² |wave|². */
  square({ value, slope }: Wave, { q0, q1, q2 }: Quadratics): void {
    const { omega } = this;
    const { re, im } = value;
    const { re: slopeRe, im: slopeIm } = slope;
    for (let k = 0; k < this.count; k++) {
      q0[k] = omega[k] * omega[k] * (re[k] * re[k] + im[k] * im[k]);
      q1[k] = 2 * omega[k] * (re[k] * slopeIm[k] - im[k] * slopeRe[k]);
      q2[k] = slopeRe[k] * slopeRe[k] + slopeIm[k] * slopeIm[k];
    }
  }

  /** Takes ω² Re(x* · y) from `terms`. */
  subtractProduct(x: Wave, y: Wave, { q0, q1, q2 }: Quadratics): void {
    const { omega } = this;
    const { re: xRe, im: xIm } = x.value;
    const { re: yRe, im: yIm } = y.value;
    const { re: dxRe, im: dxIm } = x.slope;
    const { re: dyRe, im: dyIm } = y.slope;
    for (let k = 0; k < this.count; k++) {
      q0[k] -= omega[k] * omega[k] * (xRe[k] * yRe[k] + xIm[k] * yIm[k]);
      q1[k] -= omega[k] * (xRe[k] * dyIm[k] - xIm[k] * dyRe[k] + yRe[k] * dxIm[k] - yIm[k] * dxRe[k]);
      q2[k] -= dxRe[k] * dyRe[k] + dxIm[k] * dyIm[k];
    }
  }
}
