import { InputError, quote } from '../base/input-error.js';
import { columns, type NumberColumn } from './columns.js';

/** The frequencies that a cell is solved at. */
export class FrequencyAxis {
  readonly hz: Float64Array;
  readonly count: number;
  /** 1 / hz, which saves the inner loops a division. */
  readonly periodS: NumberColumn;
  /** The spacing, or undefined if it is uneven. */
  private readonly stepHz: number | undefined;

  constructor(frequencyHz: ArrayLike<number>) {
    const hz = frequencyHz instanceof Float64Array ? frequencyHz : Float64Array.from(frequencyHz);
    this.hz = hz;
    this.count = hz.length;
    const stepHz = (hz[hz.length - 1] - hz[0]) / Math.max(1, hz.length - 1);
    [this.periodS] = columns(1, hz.length);
    let even = true;
    for (let i = 0; i < hz.length; i++) {
      if (!(hz[i] > 0 && hz[i] < Infinity))
        throw new InputError(`A frequency must be above 0 Hz; got ${quote(hz[i])}.`);
      this.periodS[i] = 1 / hz[i];
      even &&= Math.abs(hz[0] + i * stepHz - hz[i]) <= 1e-14 * hz[i];
    }
    this.stepHz = even ? stepHz : undefined;
  }

  /**
   * Cosine and sine of a line's electrical length, `radiansPerHz` × f. On an even grid each point is the last one
   * rotated, which is ten times faster than the library calls and drifts by about 1e-16 a point.
   */
  fillPhase(radiansPerHz: number, cos: NumberColumn, sin: NumberColumn): void {
    const { hz, stepHz } = this;
    if (stepHz === undefined) {
      for (let i = 0; i < hz.length; i++) {
        cos[i] = Math.cos(radiansPerHz * hz[i]);
        sin[i] = Math.sin(radiansPerHz * hz[i]);
      }
      return;
    }
    const stepCos = Math.cos(radiansPerHz * stepHz);
    const stepSin = Math.sin(radiansPerHz * stepHz);
    let c = Math.cos(radiansPerHz * hz[0]);
    let s = Math.sin(radiansPerHz * hz[0]);
    for (let i = 0; i < hz.length; i++) {
      cos[i] = c;
      sin[i] = s;
      const next = c * stepCos - s * stepSin;
      s = s * stepCos + c * stepSin;
      c = next;
    }
  }
}
