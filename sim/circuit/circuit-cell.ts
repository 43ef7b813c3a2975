import { type Cell, everyPoint } from '../cell/cell.js';
import type { FrequencyAxis } from '../cell/frequency-axis.js';
import type { CellParts } from '../cell/parts.js';
import { blankSweep, type Sweep, vswrFromAccepted } from '../cell/response.js';
import { Slice } from '../cell/slice.js';
import type { Circuit } from '../model/circuit.js';
import { BROADSIDE, type Direction } from '../scan/direction.js';
import { Aperture } from './aperture.js';
import { Feed } from './feed.js';
import { groundDepthDeg } from './floquet.js';

/** The equivalent circuit: one loop of feed, dipole, coupling part and aperture. */
export class CircuitCell implements Cell {
  readonly elements: readonly string[];
  private readonly feed: Feed;
  private readonly aperture: Aperture;
  private direction = BROADSIDE;
  private lastSlice: Slice | undefined;

  constructor(
    private readonly circuit: Circuit,
    private readonly axis: FrequencyAxis,
  ) {
    this.feed = new Feed(circuit, axis);
    this.aperture = new Aperture(circuit, axis);
    this.elements = this.aperture.sheets.map((sheet) => sheet.element);
  }

  aim(direction: Direction): void {
    this.direction = direction;
  }

  private terminate(parts: CellParts, points: readonly number[]): void {
    this.aperture.aim(this.direction, groundDepthDeg(this.circuit, parts.ground));
    this.aperture.terminate(parts, points);
    if (parts.stub) this.feed.load(parts.stub, points);
  }

  /** Z_in = Z_series + Z / (1 + Y_shunt·Z) and Γ = (Z_in − R) / (Z_in + R), with Z the dipole branch and R the feed. */
  sweep(parts: CellParts): Sweep {
    const { hz } = this.axis;
    const { feedOhm, dipoleH } = this.circuit;
    const result = blankSweep(hz, feedOhm);
    const { resistanceOhm, reactanceOhm, gammaRe, gammaIm, vswr, efficiency } = result;
    this.terminate(parts, everyPoint(hz.length));
    this.aperture.radiate(efficiency, result.crossPol);
    const { resistanceOhm: apertureRe, reactanceOhm: apertureIm } = this.aperture;
    const { seriesRe, seriesIm, shuntRe, shuntIm, sourceRe, sourceIm, sourceV2 } = this.feed;
    const lossOhm = parts.coupling.resistanceOhm;
    const ohmPerHz = 2 * Math.PI * (dipoleH + parts.coupling.inductanceH);
    const ohmHz = 1 / (2 * Math.PI * parts.coupling.capacitanceF);
    for (let i = 0; i < hz.length; i++) {
      const re = Math.max(0, apertureRe[i]) + lossOhm;
      const im = apertureIm[i] + ohmPerHz * hz[i] - ohmHz / hz[i];
      efficiency[i] *= sourceV2[i] / ((sourceRe[i] + re) ** 2 + (sourceIm[i] + im) ** 2);
      const size2 = re * re + im * im;
      const divider = 1 / ((1 + shuntRe[i] * re - shuntIm[i] * im) ** 2 + (shuntRe[i] * im + shuntIm[i] * re) ** 2);
      const inRe = seriesRe[i] + (re + shuntRe[i] * size2) * divider;
      const inIm = seriesIm[i] + (im - shuntIm[i] * size2) * divider;
      const scale = (2 * feedOhm) / ((inRe + feedOhm) ** 2 + inIm * inIm);
      resistanceOhm[i] = inRe;
      reactanceOhm[i] = inIm;
      gammaRe[i] = 1 - (inRe + feedOhm) * scale;
      gammaIm[i] = inIm * scale;
      vswr[i] = vswrFromAccepted(2 * inRe * scale);
    }
    return result;
  }

  /**
   * The loop's reactance is (centre − s) / ω, so |I|² = ω²|V|² / (t² + ω²R²) with R the whole loop's resistance.
   * The accepted and the radiated power are |I|² times the load's resistance and its radiating part.
   */
  slice(parts: CellParts, points: readonly number[]): Slice {
    this.terminate(parts, points);
    this.lastSlice ??= new Slice(this.axis.count);
    const slice = this.lastSlice;
    const { centre, width2, a0, e0 } = slice;
    const { resistanceOhm, reactanceOhm, radiationOhm } = this.aperture;
    const { sourceRe, sourceIm, sourceV2 } = this.feed;
    const { hz } = this.axis;
    const lossOhm = parts.coupling.resistanceOhm;
    const inductanceH = this.circuit.dipoleH + parts.coupling.inductanceH;
    for (let k = 0; k < points.length; k++) {
      const i = points[k];
      const omega = 2 * Math.PI * hz[i];
      const loadOhm = resistanceOhm[k] + lossOhm;
      const drive = omega * omega * sourceV2[i];
      centre[k] = omega * (sourceIm[i] + reactanceOhm[k] + omega * inductanceH);
      width2[k] = (omega * (sourceRe[i] + loadOhm)) ** 2;
      a0[k] = drive * loadOhm;
      e0[k] = drive * radiationOhm[k];
    }
    slice.count = points.length;
    slice.shape = parts.stub ? 'lossy-feed' : 'series';
    if (parts.stub) this.addStubLoss(slice, lossOhm, points);
    return slice;
  }

  /** The balun absorbs |I|² (G_shunt·|Z|² + R_series·|1 + Y_shunt·Z|²), where Z = r + j(x − t/ω) is the load. */
  private addStubLoss({ a0, a1, a2 }: Slice, lossOhm: number, points: readonly number[]): void {
    const { seriesRe, shuntRe, shuntIm, sourceIm, sourceV2 } = this.feed;
    for (let k = 0; k < points.length; k++) {
      const i = points[k];
      const omega = 2 * Math.PI * this.axis.hz[i];
      const r = this.aperture.resistanceOhm[k] + lossOhm;
      const x = -sourceIm[i];
      const perOhm = shuntRe[i] + seriesRe[i] * (shuntRe[i] ** 2 + shuntIm[i] ** 2);
      const atCentre = perOhm * (r * r + x * x) + seriesRe[i] * (1 + 2 * (shuntRe[i] * r - shuntIm[i] * x));
      a0[k] += omega * omega * sourceV2[i] * atCentre;
      a1[k] = 2 * omega * sourceV2[i] * (seriesRe[i] * shuntIm[i] - perOhm * x);
      a2[k] = sourceV2[i] * perOhm;
    }
  }
}
