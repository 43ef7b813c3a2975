import { over, scaled, times } from '../base/complex.js';
import type { Complex } from '../base/complex-matrix.js';
import { columns, type NumberColumn } from '../cell/columns.js';
import type { FrequencyAxis } from '../cell/frequency-axis.js';
import type { Circuit } from '../model/circuit.js';
import { type ModeLine, type ModeLines, type ModeName, modeLines, radiansPerHz, type Sheet } from './floquet.js';
import type { FloquetMode, SheetFactors } from './mode.js';

/** Nothing passes a line with this much loss. Holding it there keeps a stack of such lines from overflowing. */
const MOST_NEPERS = 30;

/** The voltage across a line and the current up it, by frequency: real and imaginary volts, then amperes. */
type LineWave = readonly NumberColumn[];

/**
 * `Mode` for any substrate and slabs, with loss. The Green's function is the same, but Z, k and so every factor of it
 * are complex, and F is carried down through each slab in turn.
 */
export class LayeredMode implements FloquetMode {
  readonly sheets: (SheetFactors & { readonly downIm: NumberColumn })[] = [];
  freeOhm = 1;
  private lines: ModeLines;
  private thetaDeg = Number.NaN;
  private groundDeg = 0;
  /** The wave that leaves into free space at 1 V: at the dipoles, and at the last depth asked for. */
  private readonly atDipoles: LineWave;
  private readonly atDepth: LineWave;
  /** Real and imaginary cosine, then sine, of the last length asked for. */
  private readonly phase: NumberColumn[];
  /** jZ / F(h), real and imaginary. */
  private readonly out: NumberColumn[];

  constructor(
    private readonly circuit: Circuit,
    private readonly name: ModeName,
    private readonly planes: readonly Sheet[],
    private readonly axis: FrequencyAxis,
  ) {
    this.lines = modeLines(circuit, name, 0);
    [this.atDipoles, this.atDepth, this.phase, this.out] = [4, 4, 4, 2].map((count) => columns(count, axis.count));
    for (const _ of planes) {
      const [upRe, upIm, down, downIm] = columns(4, axis.count);
      this.sheets.push({ upRe, upIm, down, downIm });
    }
  }

  solve(thetaDeg: number, groundDeg: number): void {
    if (thetaDeg !== this.thetaDeg) {
      this.lines = modeLines(this.circuit, this.name, thetaDeg);
      this.freeOhm = this.lines.freeOhm;
      this.crossSlabs(1, this.atDipoles);
    }
    this.thetaDeg = thetaDeg;
    this.groundDeg = groundDeg;
    const { substrate } = this.lines;
    const [outRe, outIm] = this.out;
    const [voltsRe, voltsIm] = this.atDepth;
    const { re: ohmRe, im: ohmIm } = substrate.ohm;
    this.descend(substrate, groundDeg, groundDeg, this.atDipoles, this.atDepth);
    for (let i = 0; i < outRe.length; i++) {
      const scale = 1 / (voltsRe[i] ** 2 + voltsIm[i] ** 2);
      outRe[i] = (ohmRe * voltsIm[i] - ohmIm * voltsRe[i]) * scale;
      outIm[i] = (ohmRe * voltsRe[i] + ohmIm * voltsIm[i]) * scale;
    }
    for (const [sheet, { upRe, upIm, down, downIm }] of this.sheets.entries()) {
      const depthDeg = Math.min(this.planes[sheet].depthDeg, groundDeg);
      this.descend(substrate, depthDeg, groundDeg, this.atDipoles, this.atDepth);
      this.fillPhase(substrate, groundDeg - depthDeg, groundDeg);
      const [, , sinRe, sinIm] = this.phase;
      for (let i = 0; i < down.length; i++) {
        upRe[i] = outRe[i] * voltsRe[i] - outIm[i] * voltsIm[i];
        upIm[i] = outRe[i] * voltsIm[i] + outIm[i] * voltsRe[i];
        down[i] = sinRe[i];
        downIm[i] = sinIm[i];
      }
    }
  }

  freeSpaceVolts(currents: readonly NumberColumn[], points: readonly number[]): readonly NumberColumn[] {
    const [re, im] = this.atDepth;
    const [outRe, outIm] = this.out;
    const { sheets } = this;
    for (let k = 0; k < points.length; k++) {
      const i = points[k];
      let driveRe = sheets[0].down[i];
      let driveIm = sheets[0].downIm[i];
      for (let sheet = 1; sheet < sheets.length; sheet++) {
        const { down, downIm } = sheets[sheet];
        const currentRe = currents[2 * sheet - 2][k];
        const currentIm = currents[2 * sheet - 1][k];
        driveRe += down[i] * currentRe - downIm[i] * currentIm;
        driveIm += down[i] * currentIm + downIm[i] * currentRe;
      }
      re[k] = outRe[i] * driveRe - outIm[i] * driveIm;
      im[k] = outRe[i] * driveIm + outIm[i] * driveRe;
    }
    return this.atDepth;
  }

  /** The power wave, in √W, that 1 A in a sheet sends into free space, before the mode's share of cos φ or sin φ. */
  radiatedWave(sheet: number, point: number): Complex {
    const { down, downIm } = this.sheets[sheet];
    const out = { re: this.out[0][point], im: this.out[1][point] };
    return scaled(times(out, { re: down[point], im: downIm[point] }), 1 / Math.sqrt(this.freeOhm));
  }

  /** Γ from free space with no current in any sheet: the two waves' voltages must cancel at the ground plane. */
  bareReflections(): Complex[] {
    const [outgoing, incoming] = [1, -1].map((sign) => {
      const wave = columns(4, this.axis.count);
      this.crossSlabs(sign, wave);
      this.descend(this.lines.substrate, this.groundDeg, this.groundDeg, wave, wave);
      return wave[0].map((re, i) => ({ re, im: wave[1][i] }));
    });
    return incoming.map((volts, i) => scaled(over(volts, outgoing[i]), -1));
  }

  /** From 1 V in free space down to the dipoles. `sign` is 1 for a wave that leaves, and −1 for one that arrives. */
  private crossSlabs(sign: number, wave: LineWave): void {
    for (const [part, value] of [1, 0, sign / this.freeOhm, 0].entries()) wave[part].fill(value);
    for (const slab of this.lines.slabs.toReversed()) this.descend(slab, slab.lengthDeg, slab.lengthDeg, wave, wave);
  }

  /** The cosine and sine of β − jα along `lengthDeg` of a line that is `wholeDeg` long. */
  private fillPhase({ factor }: ModeLine, lengthDeg: number, wholeDeg: number): void {
    const [cosRe, cosIm, sinRe, sinIm] = this.phase;
    const { hz } = this.axis;
    this.axis.fillPhase(radiansPerHz(this.circuit, lengthDeg * factor.re), cosRe, sinRe);
    const nepersPerHz = radiansPerHz(this.circuit, -lengthDeg * factor.im);
    const mostNepers = (MOST_NEPERS * lengthDeg) / wholeDeg;
    for (let i = 0; i < hz.length; i++) {
      const growth = nepersPerHz > 0 ? Math.exp(Math.min(nepersPerHz * hz[i], mostNepers)) : 1;
      const cosh = (growth + 1 / growth) / 2;
      const sinh = growth - cosh;
      cosIm[i] = sinRe[i] * sinh;
      sinIm[i] = -cosRe[i] * sinh;
      cosRe[i] *= cosh;
      sinRe[i] *= cosh;
    }
  }

  /** V′ = V cos t + jZ·I sin t and I′ = I cos t + jY·V sin t. `to` may be `from`. */
  private descend(line: ModeLine, lengthDeg: number, wholeDeg: number, from: LineWave, to: LineWave): void {
    this.fillPhase(line, lengthDeg, wholeDeg);
    const [cosRe, cosIm, sinRe, sinIm] = this.phase;
    const [jz, jy] = [times({ re: 0, im: 1 }, line.ohm), over({ re: 0, im: 1 }, line.ohm)];
    for (let i = 0; i < cosRe.length; i++) {
      const voltsRe = from[0][i];
      const voltsIm = from[1][i];
      const ampsRe = from[2][i];
      const ampsIm = from[3][i];
      const dropRe = jz.re * ampsRe - jz.im * ampsIm;
      const dropIm = jz.re * ampsIm + jz.im * ampsRe;
      const leakRe = jy.re * voltsRe - jy.im * voltsIm;
      const leakIm = jy.re * voltsIm + jy.im * voltsRe;
      to[0][i] = voltsRe * cosRe[i] - voltsIm * cosIm[i] + dropRe * sinRe[i] - dropIm * sinIm[i];
      to[1][i] = voltsRe * cosIm[i] + voltsIm * cosRe[i] + dropRe * sinIm[i] + dropIm * sinRe[i];
      to[2][i] = ampsRe * cosRe[i] - ampsIm * cosIm[i] + leakRe * sinRe[i] - leakIm * sinIm[i];
      to[3][i] = ampsRe * cosIm[i] + ampsIm * cosRe[i] + leakRe * sinIm[i] + leakIm * sinRe[i];
    }
  }
}
