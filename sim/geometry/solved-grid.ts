// A cell solved on a grid of θ, φ and frequency. It is the unterminated network that is interpolated, which is smooth
// where the tuned response is not. Where even that is not smooth, the point itself is solved.
import { intervalOf } from '../base/interval.js';
import { addScaled, blend, lagrangeStencil } from '../base/stencil.js';
import type { Band } from '../scan/band.js';
import type { Direction } from '../scan/direction.js';
import type { MomentSolver } from './moment-solver.js';
import type { PortColumn } from './port-columns.js';

/** Nodes in the stencil of each axis: θ, φ and frequency. */
const STENCILS = [6, 6, 4];
/** An n-point stencil errs by this share of the nth difference: in its middle, and at the end of an axis. */
const ERROR_PER_DIFFERENCE = { middle: [0.005, 0.005, 0.024], end: [0.024, 0.024, 0.042] };
/** The error allowed in an S-parameter or a radiated wave. */
const TOLERANCE = 1e-3;
const FIRST_STEP = { thetaDeg: 6, phiDeg: 7.5, lnHz: 0.04 };
/** An axis is halved while more than this share of the nodes is rough along it, and the grid stays within its limit. */
const ROUGH_SHARE = 0.005;
const MOST_NODES = 40_000;

/** What a grid covers: θ from 0, φ between two azimuths, and a band. */
export interface GridSpan {
  readonly maxScanDeg: number;
  readonly phiDeg: readonly [number, number];
  readonly band: Band;
}

export interface FrequencyRuns {
  /** The points `from` up to `to` lie in one `interval`, or outside the grid if that is −1. */
  readonly runs: { interval: number; firstNode: number; from: number; to: number }[];
  /** By point: how many steps it lies past its run's `firstNode`. */
  readonly steps: Float64Array;
}

function evenly(first: number, last: number, wantedSteps: number): number[] {
  const steps = Math.max(8, Math.ceil(wantedSteps));
  return Array.from({ length: steps + 1 }, (_, i) => (i === steps ? last : first + ((last - first) * i) / steps));
}

export class SolvedGrid {
  /** θ, φ and frequency. */
  private readonly axes: number[][];
  /** What the solver writes, node after node, with frequency running fastest. */
  private values = new Float64Array(0);
  /** By node: 1 where interpolation would miss the tolerance. */
  private rough = new Uint8Array(0);
  /** The grid reduced to one θ, which a table asks for many times in a row, and then to one φ. */
  private readonly ring: Float64Array;
  private ringThetaDeg = Number.NaN;
  private readonly ray: Float64Array;

  constructor(
    private readonly solver: MomentSolver,
    { maxScanDeg, phiDeg, band: { lowHz, highHz } }: GridSpan,
  ) {
    const thetaDeg = Math.max(1, maxScanDeg);
    const leastHz = Math.min(lowHz, 0.99 * highHz);
    this.axes = [
      evenly(0, thetaDeg, thetaDeg / FIRST_STEP.thetaDeg),
      evenly(...phiDeg, (phiDeg[1] - phiDeg[0]) / FIRST_STEP.phiDeg),
      evenly(leastHz, highHz, Math.min(64, Math.log(highHz / leastHz) / FIRST_STEP.lnHz)),
    ];
    this.solveNodes();
    for (let axis = this.roughestAxis(); axis >= 0; axis = this.roughestAxis()) {
      const nodes = this.axes[axis];
      this.axes[axis] = evenly(nodes[0], nodes[nodes.length - 1], 2 * (nodes.length - 1));
      this.solveNodes(axis);
    }
    this.ray = new Float64Array(this.axes[2].length * solver.size);
    this.ring = new Float64Array(this.axes[1].length * this.ray.length);
  }

  /** @param halved An axis whose even nodes have been solved already. */
  private solveNodes(halved?: number): void {
    const { solver, values: known } = this;
    const [thetas, phis, frequencies] = this.axes;
    this.values = new Float64Array(thetas.length * phis.length * frequencies.length * solver.size);
    let [from, to] = [0, 0];
    for (const [i, thetaDeg] of thetas.entries()) {
      for (const [j, phiDeg] of phis.entries()) {
        for (let point = 0; point < frequencies.length; point++, to += solver.size) {
          if (halved !== undefined && [i, j, point][halved] % 2 === 0) {
            this.values.set(known.subarray(from, from + solver.size), to);
            from += solver.size;
          } else solver.solve({ thetaDeg, phiDeg }, frequencies[point], this.values, to);
        }
      }
    }
  }

  /** Marks the rough nodes, and gives the axis to halve next, or −1. */
  private roughestAxis(): number {
    const nodes = this.values.length / this.solver.size;
    const byAxis = this.axes.map((_, axis) => this.roughAlong(axis));
    this.rough = byAxis[0].map((mark, node) => mark | byAxis[1][node] | byAxis[2][node]);
    const counts = byAxis.map((marks) => marks.reduce((sum, mark) => sum + mark, 0));
    const most = Math.max(...counts);
    return most > ROUGH_SHARE * nodes && 2 * nodes <= MOST_NODES ? counts.indexOf(most) : -1;
  }

  /** Even a resonance far narrower than the step shows in the differences of the nodes on either side of it. */
  private roughAlong(axis: number): Uint8Array {
    const { values, axes } = this;
    const { size } = this.solver;
    const order = STENCILS[axis];
    const stride = axes.slice(axis + 1).reduce((product, nodes) => product * nodes.length, 1);
    const binomials = [1];
    for (let k = 1; k <= order; k++) binomials.push((-binomials[k - 1] * (order + 1 - k)) / k);
    const marks = new Uint8Array(values.length / size);
    const difference = new Float64Array(size);
    for (let node = 0; node < marks.length; node++) {
      const before = Math.floor(node / stride) % axes[axis].length;
      const after = axes[axis].length - 1 - order - before;
      if (after < 0) continue;
      const limit = TOLERANCE / ERROR_PER_DIFFERENCE[before === 0 || after === 0 ? 'end' : 'middle'][axis];
      difference.fill(0);
      for (let k = 0; k <= order; k++) addScaled(difference, values, binomials[k], (node + k * stride) * size);
      let isSmooth = true;
      for (let entry = 0; entry < size; entry++) isSmooth &&= Math.abs(difference[entry]) <= limit;
      for (let k = 0; !isSmooth && k <= order; k++) marks[node + k * stride] = 1;
    }
    return marks;
  }

  get hasRoughNodes(): boolean {
    return this.rough.includes(1);
  }

  /** Whether the grid reaches a direction, which is already folded into its azimuths. */
  reaches({ thetaDeg }: Direction): boolean {
    return thetaDeg <= this.axes[0][this.axes[0].length - 1];
  }

  /** Splits a list of frequencies into runs, each of which lies in one interval of the grid or outside it. */
  runsOf(frequencyHz: ArrayLike<number>): FrequencyRuns {
    const frequencies = this.axes[2];
    const last = frequencies.length - 1;
    const runs: FrequencyRuns['runs'] = [];
    const steps = new Float64Array(frequencyHz.length);
    for (let point = 0; point < steps.length; point++) {
      const share = (frequencyHz[point] - frequencies[0]) / (frequencies[last] - frequencies[0]);
      const interval = share >= 0 && share <= 1 + 1e-12 ? Math.min(last - 1, Math.floor(share * last)) : -1;
      const firstNode = Math.max(0, Math.min(last - 3, interval - 1));
      steps[point] = share * last - firstNode;
      if (runs.at(-1)?.interval !== interval) runs.push({ interval, firstNode, from: point, to: point });
      runs[runs.length - 1].to++;
    }
    return { runs, steps };
  }

  /** Fills `columns` where the grid is smooth in this direction, and hands each other point to `solve`. */
  interpolate(
    direction: Direction,
    { runs, steps }: FrequencyRuns,
    columns: readonly PortColumn[],
    solve: (point: number) => void,
  ): void {
    const { ray, rough } = this;
    const [thetas, phis, { length }] = this.axes;
    if (direction.thetaDeg !== this.ringThetaDeg) {
      blend(this.ring, this.values, lagrangeStencil(thetas, direction.thetaDeg, STENCILS[0]));
      this.ringThetaDeg = direction.thetaDeg;
    }
    blend(ray, this.ring, lagrangeStencil(phis, direction.phiDeg, STENCILS[1]));
    const near = (intervalOf(thetas, direction.thetaDeg) * phis.length + intervalOf(phis, direction.phiDeg)) * length;
    const far = near + phis.length * length;
    const isRoughAt = (node: number): number =>
      rough[near + node] | rough[near + length + node] | rough[far + node] | rough[far + length + node];
    for (const { interval, firstNode, from, to } of runs) {
      if (interval >= 0 && !(isRoughAt(interval) & isRoughAt(interval + 1))) {
        fillCubic(columns, ray, firstNode, steps, from, to);
      } else for (let point = from; point < to; point++) solve(point);
    }
  }
}

/**
 * The cubic through four even nodes, in Horner's form. This loop is much of the time that a verification takes, and
 * is a third quicker for doing the real and the imaginary part together.
 */
function fillCubic(
  columns: readonly PortColumn[],
  nodes: Float64Array,
  firstNode: number,
  steps: Float64Array,
  from: number,
  to: number,
): void {
  const size = 2 * columns.length;
  for (let entry = 0, at = firstNode * size; entry < columns.length; entry++, at += 2) {
    const { re, im, first, stride } = columns[entry];
    const x0 = nodes[at];
    const x1 = nodes[at + size];
    const x2 = nodes[at + 2 * size];
    const a3 = (nodes[at + 3 * size] - x0) * (1 / 6) + (x1 - x2) * 0.5;
    const a2 = (x0 + x2) * 0.5 - x1 - 3 * a3;
    const a1 = x1 - x0 - a2 - a3;
    const y0 = nodes[at + 1];
    const y1 = nodes[at + 1 + size];
    const y2 = nodes[at + 1 + 2 * size];
    const b3 = (nodes[at + 1 + 3 * size] - y0) * (1 / 6) + (y1 - y2) * 0.5;
    const b2 = (y0 + y2) * 0.5 - y1 - 3 * b3;
    const b1 = y1 - y0 - b2 - b3;
    for (let point = from, index = first + from * stride; point < to; point++, index += stride) {
      const t = steps[point];
      re[index] = x0 + t * (a1 + t * (a2 + t * a3));
      im[index] = y0 + t * (b1 + t * (b2 + t * b3));
    }
  }
}
