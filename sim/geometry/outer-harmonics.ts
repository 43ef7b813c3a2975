// The harmonics along x that decay within a row. They are most of the work, but are real, do not depend on the scan
// across the rows, and change slowly with kx, k² and the scan along the rows. So a few solutions give them all.
import { addScaled, blend, chebyshevNodes, lagrangeStencil } from '../base/stencil.js';
import type { Harmonic } from './harmonic.js';
import type { Terminals } from './terminals.js';

/** For k² and the scan's kx as shares of their largest values. */
const NODES = chebyshevNodes(3);
/** The step in ln kx between the solutions, and how many of them each harmonic is interpolated from. */
const KX_STEP = 0.35;
const KX_STENCIL = 6;

/** A harmonic's number, and its kx in rad/m at broadside. */
export type HarmonicIndex = readonly [m: number, kx: number];

/** The sum of the outer harmonics between each pair of terminals, for any k up to `topK` and any scan kx from 0 to k. */
export class OuterHarmonics {
  /** At each node of k², and within that at each node of the scan. */
  private readonly samples: Float64Array;
  private readonly sum: Float64Array;

  constructor(
    harmonic: Harmonic,
    private readonly terminals: Terminals,
    indices: readonly HarmonicIndex[],
    private readonly topK: number,
  ) {
    this.sum = new Float64Array(terminals.count ** 2);
    this.samples = new Float64Array(NODES.length ** 2 * this.sum.length);
    const least = Math.log(indices.reduce((kx, index) => Math.min(kx, Math.abs(index[1])), Infinity) - topK);
    const most = Math.log(indices.reduce((kx, index) => Math.max(kx, Math.abs(index[1])), 0) + topK);
    const logKx = Array.from({ length: 2 + Math.ceil((most - least) / KX_STEP) }, (_, i) => least + i * KX_STEP);
    harmonic.modes.aim(0);
    const solutions = NODES.map((share) => this.solveAt(harmonic, topK * Math.sqrt(share), logKx));
    NODES.forEach((share, scanNode) => {
      for (const [m, broadsideKx] of indices)
        this.addHarmonic(m, broadsideKx + share * topK, scanNode, logKx, solutions);
    });
  }

  private solveAt(harmonic: Harmonic, k: number, logKx: readonly number[]): Float64Array {
    const { count, rows } = this.terminals;
    const { kept, matrix } = harmonic;
    const blocks = new Float64Array(logKx.length * count * count);
    logKx.forEach((logarithm, node) => {
      harmonic.solve(k, Math.exp(logarithm), false);
      for (let row = 0; row < count; row++) {
        for (let column = 0; column < count; column++) {
          const value = matrix.re[(kept + rows[row]) * matrix.columns + kept + rows[column]];
          blocks[(node * count + row) * count + column] = value / this.terminals.growth(row, column, k);
        }
      }
    });
    return blocks;
  }

  /** A harmonic toward −x is the mirror image of one toward +x, in which the post's current changes sign. */
  private addHarmonic(m: number, kx: number, scanNode: number, logKx: number[], solutions: Float64Array[]): void {
    const { count, weights, postTerms } = this.terminals;
    const stencil = lagrangeStencil(logKx, Math.log(Math.abs(kx)), KX_STENCIL);
    this.terminals.weigh(m, kx);
    for (let term = 0; kx < 0 && term < postTerms; term++) weights[term] = -weights[term];
    for (let kNode = 0; kNode < NODES.length; kNode++) {
      const block = blend(this.sum, solutions[kNode], stencil);
      const start = (kNode * NODES.length + scanNode) * block.length;
      for (let row = 0, at = 0; row < count; row++) {
        for (let column = 0; column < count; column++, at++) {
          this.samples[start + at] += weights[row] * weights[column] * block[at];
        }
      }
    }
  }

  /** Adds the sum to the top left of a real matrix with `columns` columns. */
  addTo(matrix: Float64Array, columns: number, k: number, scanKx: number): void {
    const { sum, samples, topK } = this;
    const { count } = this.terminals;
    const overK = lagrangeStencil(NODES, (k / topK) ** 2);
    const overScan = lagrangeStencil(NODES, scanKx / topK);
    sum.fill(0);
    for (let i = 0; i < overK.weights.length; i++) {
      for (let j = 0; j < overScan.weights.length; j++) {
        const sample = (overK.first + i) * NODES.length + overScan.first + j;
        addScaled(sum, samples, overK.weights[i] * overScan.weights[j], sample * sum.length);
      }
    }
    for (let row = 0, at = 0; row < count; row++) {
      for (let column = 0; column < count; column++, at++) {
        matrix[row * columns + column] += sum[at] * this.terminals.growth(row, column, k);
      }
    }
  }
}
