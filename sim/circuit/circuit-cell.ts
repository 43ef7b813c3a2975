import { type Cell, everyPoint } from '../cell/cell.js';
import { columns, type NumberColumn } from '../cell/columns.js';
import type { FrequencyAxis } from '../cell/frequency-axis.js';
import type { CellParts } from '../cell/parts.js';
import { blankSweep, type Sweep, vswrFromAccepted } from '../cell/response.js';
import { NO_EXTRAS, Slice, type SliceExtras } from '../cell/slice.js';
import type { Circuit } from '../model/circuit.js';
import { BROADSIDE, type Direction } from '../scan/direction.js';
import { Aperture } from './aperture.js';
import { Feed } from './feed.js';
import { groundDepthDeg } from './floquet.js';

/**
 * The equivalent circuit: one loop of feed, dipole, coupling part and aperture. It is a half cell, so an RMS current
 * for 1 W at its feed is also the peak current for 1 W at the array element.
 */
export class CircuitCell implements Cell {
  readonly elements: readonly string[];
  private readonly feed: Feed;
  private readonly aperture: Aperture;
  private direction = BROADSIDE;
  private lastSlice: Slice | undefined;
  /** The points that the slice holds the coupling part's charge for. Only a part in the balun changes it. */
  private chargedPoints: readonly number[] | undefined;
  private scratch: NumberColumn[] | undefined;

  /** @param hasStub Whether a part loads the balun. */
  constructor(
    private readonly circuit: Circuit,
    private readonly axis: FrequencyAxis,
    hasStub: boolean,
  ) {
    this.feed = new Feed(circuit, axis);
    this.aperture = new Aperture(circuit, axis);
    const sheets = this.aperture.sheets.map((sheet) => sheet.element);
    this.elements = hasStub ? [...sheets, 'stub'] : sheets;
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
  sweep(parts: CellParts, swing?: readonly NumberColumn[]): Sweep {
    const { hz } = this.axis;
    const { feedOhm, dipoleH } = this.circuit;
    const result = blankSweep(hz, feedOhm);
    const { resistanceOhm, reactanceOhm, gammaRe, gammaIm, vswr, efficiency } = result;
    const points = everyPoint(hz.length);
    this.terminate(parts, points);
    this.aperture.radiate(efficiency, result.crossPol, points);
    const { resistanceOhm: apertureRe, reactanceOhm: apertureIm } = this.aperture;
    const { seriesRe, seriesIm, shuntRe, shuntIm, sourceRe, sourceIm, sourceV2 } = this.feed;
    const lossOhm = parts.coupling.resistanceOhm;
    const ohmPerHz = 2 * Math.PI * (dipoleH + parts.coupling.inductanceH);
    const ohmHz = 1 / (2 * Math.PI * parts.coupling.capacitanceF);
    const stubSwing = swing?.[this.aperture.sheets.length];
    for (let i = 0; i < hz.length; i++) {
      const re = Math.max(0, apertureRe[i]) + lossOhm;
      const im = apertureIm[i] + ohmPerHz * hz[i] - ohmHz / hz[i];
      const current2 = sourceV2[i] / ((sourceRe[i] + re) ** 2 + (sourceIm[i] + im) ** 2);
      efficiency[i] *= current2;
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
      if (swing) swing[0][i] = current2;
      if (stubSwing) stubSwing[i] = current2 * this.feed.stubGain2[i] * (this.loadsShortedStub ? size2 : 1 / divider);
    }
    if (swing) this.finishSwing(parts, swing);
    return result;
  }

  private get loadsShortedStub(): boolean {
    return this.circuit.balun?.loadedStub === 'short';
  }

  /** From |I|² in the dipoles and the stub's part to every part's |I| / ωC. */
  private finishSwing(parts: CellParts, swing: readonly NumberColumn[]): void {
    const { periodS } = this.axis;
    const { sheets, currents } = this.aperture;
    const dipoles = swing[0];
    for (let element = swing.length - 1; element >= 0; element--) {
      const volts = swing[element];
      if (element > 0 && element < sheets.length) {
        const re = currents[2 * element - 2];
        const im = currents[2 * element - 1];
        for (let i = 0; i < volts.length; i++) volts[i] = dipoles[i] * (re[i] * re[i] + im[i] * im[i]);
      }
      const ohmHz = 1 / (2 * Math.PI * parts[this.elements[element]].capacitanceF);
      for (let i = 0; i < volts.length; i++) volts[i] = Math.sqrt(volts[i]) * ohmHz * periodS[i];
    }
  }

  /**
   * The loop's reactance is (centre − s) / ω, so |I|² = ω²|V|² / (t² + ω²R²) with R the whole loop's resistance.
   * The accepted and the radiated power are |I|² times the load's resistance and its radiating part.
   */
  slice(parts: CellParts, points: readonly number[], extras: SliceExtras = NO_EXTRAS): Slice {
    this.terminate(parts, points);
    this.lastSlice ??= new Slice(this.axis.count);
    const slice = this.lastSlice;
    const { centre, width2 } = slice;
    const a0 = slice.acceptedTerms.q0;
    const e0 = slice.radiatedTerms.q0;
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
    if (extras.charge) this.addCharges(slice, points);
    if (extras.charge && parts.stub) this.addStubCharge(slice, lossOhm, points);
    slice.hasCoPolar = extras.coPolar;
    if (extras.coPolar) this.addCoPolar(slice, points);
    return slice;
  }

  /** The layers' currents keep their ratio to the dipoles', whatever the coupling part is. */
  private addCharges(slice: Slice, points: readonly number[]): void {
    const { sheets, currents } = this.aperture;
    const { sourceV2 } = this.feed;
    const dipoles = slice.chargeTerms(0).q0;
    if (slice.shape !== 'series' || points !== this.chargedPoints) {
      for (let k = 0; k < points.length; k++) dipoles[k] = sourceV2[points[k]];
      this.chargedPoints = points;
    }
    for (let sheet = 1; sheet < sheets.length; sheet++) {
      const { q0 } = slice.chargeTerms(sheet);
      const re = currents[2 * sheet - 2];
      const im = currents[2 * sheet - 1];
      for (let k = 0; k < points.length; k++) q0[k] = dipoles[k] * (re[k] * re[k] + im[k] * im[k]);
    }
  }

  /** The stub's part is driven by I·Z in the shorted stub, and by I·(1 + Y_shunt·Z) in the open one. */
  private addStubCharge(slice: Slice, lossOhm: number, points: readonly number[]): void {
    const { q0, q1, q2 } = slice.chargeTerms(this.aperture.sheets.length);
    const { shuntRe, shuntIm, sourceIm, sourceV2, stubGain2 } = this.feed;
    const [one, isShorted] = [Number(!this.loadsShortedStub), this.loadsShortedStub];
    for (let k = 0; k < points.length; k++) {
      const i = points[k];
      const omega = 2 * Math.PI * this.axis.hz[i];
      const r = this.aperture.resistanceOhm[k] + lossOhm;
      const g = isShorted ? 1 : shuntRe[i];
      const b = isShorted ? 0 : shuntIm[i];
      const re = one + g * r + b * sourceIm[i];
      const im = b * r - g * sourceIm[i];
      const drive = sourceV2[i] * stubGain2[i];
      q0[k] = drive * (re * re + im * im);
      q1[k] = (2 * drive * (re * b - im * g)) / omega;
      q2[k] = (drive * (g * g + b * b)) / (omega * omega);
    }
  }

  private addCoPolar({ coPolarTerms, radiatedTerms }: Slice, points: readonly number[]): void {
    this.scratch ??= columns(2, this.axis.count);
    const crossPol = this.scratch[1];
    this.aperture.radiate(this.scratch[0], crossPol, points);
    for (let k = 0; k < points.length; k++) coPolarTerms.q0[k] = radiatedTerms.q0[k] / (1 + crossPol[k]);
  }

  /** The balun absorbs |I|² (G_shunt·|Z|² + R_series·|1 + Y_shunt·Z|²), where Z = r + j(x − t/ω) is the load. */
  private addStubLoss({ acceptedTerms }: Slice, lossOhm: number, points: readonly number[]): void {
    const { q0: a0, q1: a1, q2: a2 } = acceptedTerms;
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
