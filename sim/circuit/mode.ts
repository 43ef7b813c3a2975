import { columns, type NumberColumn } from '../cell/columns.js';
import type { FrequencyAxis } from '../cell/frequency-axis.js';
import type { Circuit } from '../model/circuit.js';
import { RADIANS_PER_DEGREE } from '../scan/direction.js';
import { type ModeName, radiansPerHz, type Sheet } from './floquet.js';

/** One sheet's factors of the mode's Green's function, by frequency. */
export interface SheetFactors {
  /** jZ·F(d) / F(h), in ohms. */
  readonly upRe: NumberColumn;
  readonly upIm: NumberColumn;
  /** sin k(h − d); 0 for a sheet that the ground plane hides. */
  readonly down: NumberColumn;
  /** Its imaginary part, where it can have one. */
  readonly downIm?: NumberColumn;
}

/** One Floquet mode between the ground plane and free space, as the sheets see it. */
export interface FloquetMode {
  readonly sheets: readonly SheetFactors[];
  readonly freeOhm: number;
  solve(thetaDeg: number, groundDeg: number): void;
  /**
   * Real and imaginary volts across free space, for 1 A in the dipoles and `currents` (real, imaginary, layer by
   * layer) in the layers, before the mode's share of cos φ or sin φ. Valid until the mode is next used.
   */
  freeSpaceVolts(currents: readonly NumberColumn[], points: readonly number[]): readonly NumberColumn[];
}

interface PlainLines {
  readonly freeOhm: number;
  readonly superstrateOhm: number;
  readonly superstrateFactor: number;
  readonly substrateOhm: number;
  readonly substrateFactor: number;
}

/** `modeLines` for air under one lossless slab, where every value is real. */
function plainLines(circuit: Circuit, mode: ModeName, thetaDeg: number): PlainLines {
  const { cellOhm, superstrateEps } = circuit;
  const cosAir = Math.cos(thetaDeg * RADIANS_PER_DEGREE);
  const cosSlab = Math.sqrt((superstrateEps - 1 + cosAir ** 2) / superstrateEps);
  const slabOhm = cellOhm / Math.sqrt(superstrateEps);
  const cosSubstrate = mode === 'TM' && circuit.substrateMode === 'tem' ? 1 : cosAir;
  return {
    freeOhm: mode === 'TM' ? cellOhm * cosAir : cellOhm / cosAir,
    superstrateOhm: mode === 'TM' ? slabOhm * cosSlab : slabOhm / cosSlab,
    superstrateFactor: cosSlab,
    substrateOhm: mode === 'TM' ? cellOhm * cosSubstrate : cellOhm / cosSubstrate,
    substrateFactor: cosSubstrate,
  };
}

/**
 * One Floquet mode between the ground plane, at depth h, and free space. With F(d) the voltage at depth d of a wave
 * that leaves into free space at 1 V, the impedance between sheets at depths d₁ ≤ d₂ is, in ohms,
 *
 *     G(d₁, d₂) = jZ · F(d₁) · sin k(h − d₂) / F(h)
 *
 * (derived; Z and k are the substrate's). F carries power, so it is never 0 and G is finite at every line length.
 * This is the common case, air under one lossless slab, whose real lines are several times quicker to solve.
 */
export class Mode implements FloquetMode {
  readonly sheets: SheetFactors[] = [];
  /** jZ / F(h): free-space volts for each ampere of Σ current × `down`. */
  private readonly outRe: NumberColumn;
  private readonly outIm: NumberColumn;
  freeOhm = 1;
  private readonly scratch: NumberColumn[];

  constructor(
    private readonly circuit: Circuit,
    private readonly name: ModeName,
    private readonly planes: readonly Sheet[],
    private readonly axis: FrequencyAxis,
  ) {
    const made = columns(8 + 3 * planes.length, axis.count);
    this.scratch = made;
    this.outRe = made[6];
    this.outIm = made[7];
    for (let at = 8; at < made.length; at += 3) {
      this.sheets.push({ upRe: made[at], upIm: made[at + 1], down: made[at + 2] });
    }
  }

  solve(thetaDeg: number, groundDeg: number): void {
    const { circuit, axis, scratch } = this;
    const lines = plainLines(circuit, this.name, thetaDeg);
    this.freeOhm = lines.freeOhm;
    axis.fillPhase(radiansPerHz(circuit, circuit.superstrateDeg * lines.superstrateFactor), scratch[0], scratch[1]);
    axis.fillPhase(radiansPerHz(circuit, groundDeg * lines.substrateFactor), scratch[2], scratch[3]);
    this.solveDipoles(lines);
    for (let sheet = 1; sheet < this.planes.length; sheet++) {
      const depthDeg = Math.min(this.planes[sheet].depthDeg, groundDeg);
      axis.fillPhase(radiansPerHz(circuit, depthDeg * lines.substrateFactor), scratch[4], scratch[5]);
      this.solveLayer(lines, this.sheets[sheet]);
    }
  }

  freeSpaceVolts(currents: readonly NumberColumn[], points: readonly number[]): readonly NumberColumn[] {
    const { outRe, outIm, sheets, scratch } = this;
    const [re, im] = scratch;
    const dipoles = sheets[0].down;
    for (let k = 0; k < points.length; k++) {
      re[k] = dipoles[points[k]];
      im[k] = 0;
    }
    for (let sheet = 1; sheet < sheets.length; sheet++) {
      const { down } = sheets[sheet];
      const currentRe = currents[2 * sheet - 2];
      const currentIm = currents[2 * sheet - 1];
      for (let k = 0; k < points.length; k++) {
        re[k] += down[points[k]] * currentRe[k];
        im[k] += down[points[k]] * currentIm[k];
      }
    }
    for (let k = 0; k < points.length; k++) {
      const i = points[k];
      const drive = re[k];
      re[k] = outRe[i] * drive - outIm[i] * im[k];
      im[k] = outRe[i] * im[k] + outIm[i] * drive;
    }
    return scratch;
  }

  /** F(d) = V cos kd + jZI sin kd, where V = cos t + j(Zs/Zf) sin t and I = cos t / Zf + j sin t / Zs enter the slab. */
  private solveDipoles({ freeOhm, superstrateOhm, substrateOhm }: PlainLines): void {
    const [slabCos, slabSin, groundCos, groundSin] = this.scratch;
    const { outRe, outIm } = this;
    const { upRe, upIm, down } = this.sheets[0];
    const slabToFree = superstrateOhm / freeOhm;
    const toFree = substrateOhm / freeOhm;
    const toSlab = substrateOhm / superstrateOhm;
    for (let i = 0; i < down.length; i++) {
      const voltsRe = slabCos[i];
      const voltsIm = slabToFree * slabSin[i];
      const re = voltsRe * groundCos[i] - toSlab * slabSin[i] * groundSin[i];
      const im = voltsIm * groundCos[i] + toFree * voltsRe * groundSin[i];
      const scale = substrateOhm / (re * re + im * im);
      outRe[i] = im * scale;
      outIm[i] = re * scale;
      upRe[i] = (im * voltsRe - re * voltsIm) * scale;
      upIm[i] = (im * voltsIm + re * voltsRe) * scale;
      down[i] = groundSin[i];
    }
  }

  private solveLayer({ freeOhm, superstrateOhm, substrateOhm }: PlainLines, { upRe, upIm, down }: SheetFactors): void {
    const [slabCos, slabSin, groundCos, groundSin, depthCos, depthSin] = this.scratch;
    const { outRe, outIm } = this;
    const slabToFree = superstrateOhm / freeOhm;
    const toFree = substrateOhm / freeOhm;
    const toSlab = substrateOhm / superstrateOhm;
    for (let i = 0; i < down.length; i++) {
      const re = slabCos[i] * depthCos[i] - toSlab * slabSin[i] * depthSin[i];
      const im = slabToFree * slabSin[i] * depthCos[i] + toFree * slabCos[i] * depthSin[i];
      upRe[i] = outRe[i] * re - outIm[i] * im;
      upIm[i] = outRe[i] * im + outIm[i] * re;
      down[i] = groundSin[i] * depthCos[i] - groundCos[i] * depthSin[i];
    }
  }
}
