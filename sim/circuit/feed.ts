import { columns, type NumberColumn } from '../cell/columns.js';
import type { FrequencyAxis } from '../cell/frequency-axis.js';
import { reactanceOhm } from '../cell/parts.js';
import type { Balun, Circuit } from '../model/circuit.js';
import type { Rlc } from '../model/tuning-state.js';
import { radiansPerHz } from './floquet.js';

/** Stands for a sine that rounds to 0, so that a half-wave stub's impedance is huge but finite. */
const LEAST_SINE = 1e-17;

/** The source and the Marchand balun, by frequency. None of it changes with scan. */
export class Feed {
  /** The open stub, in series with the source, in ohms. */
  readonly seriesRe: NumberColumn;
  readonly seriesIm: NumberColumn;
  /** The shorted stub, across the dipole, in siemens. */
  readonly shuntRe: NumberColumn;
  readonly shuntIm: NumberColumn;
  /** The Thévenin source that the dipole sees: its ohms, and its squared volts for 1 W available. */
  readonly sourceRe: NumberColumn;
  readonly sourceIm: NumberColumn;
  readonly sourceV2: NumberColumn;
  /** Set by `load`: the stub part's |I|², over the source's |I|² in the open stub or the dipole's |V|² in the shorted. */
  readonly stubGain2: NumberColumn;
  /** Cosine and sine of the open stub's length, then of the shorted stub's. */
  private readonly phases: NumberColumn[];

  constructor(
    private readonly circuit: Circuit,
    private readonly axis: FrequencyAxis,
  ) {
    const made = columns(12, axis.count);
    [this.seriesRe, this.seriesIm, this.shuntRe, this.shuntIm, this.sourceRe, this.sourceIm, this.sourceV2] = made;
    this.stubGain2 = made[7];
    this.phases = made.slice(8);
    const { balun } = circuit;
    if (balun) {
      const [openCos, openSin, shortCos, shortSin] = this.phases;
      axis.fillPhase(radiansPerHz(circuit, balun.openDeg), openCos, openSin);
      axis.fillPhase(radiansPerHz(circuit, balun.shortDeg), shortCos, shortSin);
      for (let i = 0; i < axis.count; i++) {
        this.seriesIm[i] = -balun.openOhm * cotangent(openCos[i], openSin[i]);
        this.shuntIm[i] = -cotangent(shortCos[i], shortSin[i]) / balun.shortOhm;
      }
    }
    for (let i = 0; i < axis.count; i++) this.reduce(i);
  }

  /** Puts `stub` in the balun, at `points` alone. */
  load(stub: Rlc, points: readonly number[]): void {
    const { balun } = this.circuit;
    if (!balun) return;
    for (let k = 0; k < points.length; k++) {
      const i = points[k];
      const loadIm = reactanceOhm(stub, 2 * Math.PI * this.axis.hz[i]);
      if (balun.loadedStub === 'short') this.loadShortedStub(balun, i, stub.resistanceOhm, loadIm);
      else this.loadOpenStub(balun, i, stub.resistanceOhm, loadIm);
      this.reduce(i);
    }
  }

  /** Z = Z₀ (Z_L cos t + jZ₀ sin t) / (Z₀ cos t + jZ_L sin t), in ohms. */
  private loadOpenStub({ openOhm }: Balun, i: number, loadRe: number, loadIm: number): void {
    const cos = this.phases[0][i];
    const sin = this.phases[1][i];
    const belowRe = openOhm * cos - loadIm * sin;
    const belowIm = loadRe * sin;
    const scale = openOhm / (belowRe * belowRe + belowIm * belowIm);
    this.stubGain2[i] = openOhm * scale;
    this.seriesRe[i] = openOhm * loadRe * scale;
    this.seriesIm[i] = ((loadIm * cos + openOhm * sin) * belowRe - loadRe * cos * belowIm) * scale;
  }

  /** Y = 1 / Z_L − j cot t / Z₀, in siemens. */
  private loadShortedStub({ shortOhm }: Balun, i: number, loadRe: number, loadIm: number): void {
    const scale = 1 / (loadRe * loadRe + loadIm * loadIm);
    this.stubGain2[i] = scale;
    this.shuntRe[i] = loadRe * scale;
    this.shuntIm[i] = -loadIm * scale - cotangent(this.phases[2][i], this.phases[3][i]) / shortOhm;
  }

  /** With Z_g the feed and the open stub: Z_source = Z_g / (1 + Z_g·Y), and |V|² = 4 R_feed / |1 + Z_g·Y|². */
  private reduce(i: number): void {
    const re = this.circuit.feedOhm + this.seriesRe[i];
    const im = this.seriesIm[i];
    const belowRe = 1 + re * this.shuntRe[i] - im * this.shuntIm[i];
    const belowIm = re * this.shuntIm[i] + im * this.shuntRe[i];
    const scale = 1 / (belowRe * belowRe + belowIm * belowIm);
    this.sourceRe[i] = (re + (re * re + im * im) * this.shuntRe[i]) * scale;
    this.sourceIm[i] = (im * belowRe - re * belowIm) * scale;
    this.sourceV2[i] = 4 * this.circuit.feedOhm * scale;
  }
}

function cotangent(cos: number, sin: number): number {
  return cos / (sin === 0 ? LEAST_SINE : sin);
}
