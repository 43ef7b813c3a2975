// Galerkin's equations for one harmonic along x. The strips are uniform in x, so each harmonic of their currents stands
// alone, and only the gaps and the post join one harmonic to the next.
import { type ComplexMatrix, kronReduce, zeroMatrix } from '../base/complex-matrix.js';
import type { ModeSet } from './mode-set.js';

/** The TM and the TE wave of the main beam. */
export const RADIATED_WAVES = 2;

/**
 * Rows and columns, in order: the strips' unknowns, the post's, and a unit field along the dipole and along the wire.
 * Two more rows give the main beam's waves. Impedances are over jη. `solve` eliminates the strips' unknowns.
 */
export class Harmonic {
  readonly matrix: ComplexMatrix;
  /** The first row and column that `solve` leaves. */
  readonly kept: number;
  private readonly unknowns: number;
  private readonly parity: number[];
  private readonly weightedTm: Float64Array;
  private readonly weightedTe: Float64Array;
  private readonly waveRe: Float64Array;
  private readonly waveIm: Float64Array;

  constructor(readonly modes: ModeSet) {
    const { wire, dipole, postOnPost, count } = modes;
    this.kept = wire.size + dipole.size;
    this.unknowns = this.kept + postOnPost.length;
    const columns = this.unknowns + (wire.size > 0 ? 2 : 1);
    this.matrix = zeroMatrix(columns + RADIATED_WAVES, columns);
    this.parity = Array.from({ length: this.unknowns }, (_, unknown) => {
      if (unknown < wire.size) return wire.parityOf(unknown);
      return unknown < this.kept ? dipole.parityOf(unknown - wire.size) : 0;
    });
    [this.weightedTm, this.weightedTe] = [new Float64Array(count), new Float64Array(count)];
    [this.waveRe, this.waveIm] = [new Float64Array(this.unknowns), new Float64Array(this.unknowns)];
  }

  /** @param isMain Whether this harmonic holds the main beam. */
  solve(k: number, kx: number, isMain: boolean): void {
    const { modes, matrix, unknowns, kept } = this;
    const { re, im, columns } = matrix;
    const { wire, first, end, count, postOnPost } = modes;
    modes.fill(k, kx);
    re.fill(0);
    im.fill(0);
    this.addPlane(wire.size, unknowns, 0, 0, end);
    this.addPlane(0, wire.size, 2, first, count);
    for (let row = 0; row < wire.size; row++) this.addWireCoupling(row);
    for (let term = 0; term < postOnPost.length; term++) re[(kept + term) * (columns + 1)] += postOnPost[term];
    for (let node = first; node < end; node++) {
      if (modes.gamma2[node] < 0) this.addRadiation(k, node, isMain && node === modes.centre);
    }
    re[wire.size * columns + unknowns] = re[unknowns * columns + wire.size] = 1;
    if (wire.size > 0) re[unknowns + 1] = re[(unknowns + 1) * columns] = 1;
    kronReduce(matrix, kept);
  }

  /** Σ F_i·x·F_j over the modes, for unknowns in one plane. In the tails, unknowns of unlike parity cancel. */
  private addPlane(from: number, to: number, entry: number, firstNode: number, endNode: number): void {
    const { tm, te, count, first, end } = this.modes;
    const { re, columns } = this.matrix;
    const { weightedTm, weightedTe, parity, kept } = this;
    const tmX = this.modes.tmX[entry];
    const teX = this.modes.teX[entry];
    for (let row = from; row < to; row++) {
      for (let node = firstNode; node < endNode; node++) {
        weightedTm[node] = tm[row * count + node] * tmX[node];
        weightedTe[node] = te[row * count + node] * teX[node];
      }
      for (let column = row; column < to; column++) {
        const isAlike = parity[row] === parity[column];
        const low = isAlike ? firstNode : first;
        const high = isAlike ? endNode : end;
        const at = column * count;
        let sum = 0;
        for (let node = low; node < high; node++) sum += weightedTm[node] * tm[at + node];
        if (column < kept) for (let node = low; node < high; node++) sum += weightedTe[node] * te[at + node];
        re[row * columns + column] = re[column * columns + row] = sum;
      }
    }
  }

  /** One of the wire's unknowns with each of the dipole's and the post's. */
  private addWireCoupling(row: number): void {
    const { tm, te, count, first, end, wire, wireCos, wireSin, postAtWire } = this.modes;
    const { re, im, columns } = this.matrix;
    const tmX = this.modes.tmX[1];
    const teX = this.modes.teX[1];
    for (let column = wire.size; column < this.unknowns; column++) {
      const term = column - this.kept;
      let sumRe = 0;
      let sumIm = 0;
      for (let node = first; node < end; node++) {
        const here = row * count + node;
        const there = column * count + node;
        const rest = term < 0 ? te[here] * teX[node] * te[there] : tm[here] * postAtWire[term * count + node];
        const part = tm[here] * tmX[node] * tm[there] + rest;
        sumRe += part * wireCos[node];
        sumIm += part * wireSin[node];
      }
      re[row * columns + column] = re[column * columns + row] = sumRe;
      im[row * columns + column] = -sumIm;
      im[column * columns + row] = sumIm;
    }
  }

  /** A mode that carries w_i root watts for each unit of unknown i adds the resistance conj(w_i)·w_j. */
  private addRadiation(k: number, node: number, isMainBeam: boolean): void {
    const { modes, waveRe, waveIm, unknowns } = this;
    const { line, count, wire } = modes;
    const { re, im, columns } = this.matrix;
    line.set(k, modes.gamma2[node]);
    for (let wave = 0; wave < RADIATED_WAVES; wave++) {
      const parts = wave === 0 ? modes.tm : modes.te;
      line.solve(wave === 0);
      for (let i = 0; i < unknowns; i++) {
        const part = parts[i * count + node] * (i < wire.size ? line.volts2 : line.volts1);
        const cos = i < wire.size ? modes.wireCos[node] : 1;
        const sin = i < wire.size ? modes.wireSin[node] : 0;
        waveRe[i] = part * (line.launchRe * cos - line.launchIm * sin);
        waveIm[i] = part * (line.launchRe * sin + line.launchIm * cos);
      }
      for (let i = 0; i < unknowns; i++) {
        for (let j = 0; j < unknowns; j++) {
          re[i * columns + j] += waveRe[i] * waveIm[j] - waveIm[i] * waveRe[j];
          im[i * columns + j] -= waveRe[i] * waveRe[j] + waveIm[i] * waveIm[j];
        }
      }
      if (!isMainBeam) continue;
      re.set(waveRe, (columns + wave) * columns);
      im.set(waveIm, (columns + wave) * columns);
    }
  }
}
