// A cell solved on a grid of θ, φ and frequency. It is the unterminated network that is interpolated, which is smooth
// where the tuned response is not. Where even that is not smooth, the point itself is solved.
import { intervalOf } from '../base/interval.js';
import { addScaled, blend, lagrangeStencil } from '../base/stencil.js';
import type { Band } from '../scan/band.js';
import type { Direction } from '../scan/direction.js';
import type { MomentSolver } from './moment-solver.js';

/** Nodes in the stencil of each axis: θ, φ and frequency. */
const STENCILS = [6, 6, 4];
/** An n-point stencil errs by at most this share of the nth difference, which is at the end of an axis. */
const ERROR_PER_DIFFERENCE = [0.024, 0.024, 0.042];
/** The error allowed in an S-parameter or a radiated wave. */
const TOLERANCE = 6e-4;
const FIRST_STEP = { thetaDeg: 6, phiDeg: 7.5, lnHz: 0.04 };
/** An axis is halved while more than this share of the nodes is rough along it, and the grid stays within its limit. */
const ROUGH_SHARE = 0.04;
const MOST_NODES = 40_000;

/** What a grid covers: θ from 0, φ between two azimuths, and a band. */
export interface GridSpan {
  readonly maxScanDeg: number;
  readonly phiDeg: readonly [number, number];
  readonly band: Band;
}

function evenly(first: number, last: number, wantedSteps: number): number[] {
  const steps = Math.max(8, Math.ceil(wantedSteps));
  return Array.from({ length: steps + 1 }, (_, i) => (i === steps ? last : first + ((last - first) * i) / steps));
}

export class SolvedGrid {
  /** θ, φ and frequency. */
  readonly axes: number[][];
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
    const limit = TOLERANCE / ERROR_PER_DIFFERENCE[axis];
    const marks = new Uint8Array(values.length / size);
    const difference = new Float64Array(size);
    for (let node = 0; node < marks.length; node++) {
      if ((Math.floor(node / stride) % axes[axis].length) + order >= axes[axis].length) continue;
      difference.fill(0);
      for (let k = 0; k <= order; k++) addScaled(difference, values, binomials[k], (node + k * stride) * size);
      let isSmooth = true;
      for (let entry = 0; entry < size; entry++) isSmooth &&= Math.abs(difference[entry]) <= limit;
      for (let k = 0; !isSmooth && k <= order; k++) marks[node + k * stride] = 1;
    }
    return marks;
  }

  /** Whether the grid reaches a direction, which is already folded into its azimuths. */
  reaches({ thetaDeg }: Direction): boolean {
    return thetaDeg <= this.axes[0][this.axes[0].length - 1];
  }

  /** For each interval of frequency, whether it is rough in a direction that the grid reaches. */
  roughIntervals({ thetaDeg, phiDeg }: Direction): boolean[] {
    const { rough } = this;
    const [thetas, phis, { length }] = this.axes;
    const near = (intervalOf(thetas, thetaDeg) * phis.length + intervalOf(phis, phiDeg)) * length;
    const far = near + phis.length * length;
    const marks: boolean[] = [];
    for (let point = 0, before = 0; point < length; point++) {
      const here =
        rough[near + point] | rough[near + length + point] | rough[far + point] | rough[far + length + point];
      if (point > 0) marks.push((before & here) === 1);
      before = here;
    }
    return marks;
  }

  /** Writes what the solver would for each frequency, and gives the indices of those that it leaves to the solver. */
  interpolate(direction: Direction, frequencyHz: ArrayLike<number>, result: Float64Array): number[] {
    const { ray } = this;
    const { size } = this.solver;
    const [thetas, phis, frequencies] = this.axes;
    if (direction.thetaDeg !== this.ringThetaDeg) {
      blend(this.ring, this.values, lagrangeStencil(thetas, direction.thetaDeg, STENCILS[0]));
      this.ringThetaDeg = direction.thetaDeg;
    }
    blend(ray, this.ring, lagrangeStencil(phis, direction.phiDeg, STENCILS[1]));
    const rough = this.roughIntervals(direction);
    const last = frequencies.length - 1;
    const stepsPerHz = last / (frequencies[last] - frequencies[0]);
    const left: number[] = [];
    for (let point = 0; point < frequencyHz.length; point++) {
      const hz = frequencyHz[point];
      const steps = (hz - frequencies[0]) * stepsPerHz;
      const interval = Math.min(last - 1, Math.floor(steps));
      if (hz < frequencies[0] || hz > frequencies[last] || rough[interval]) {
        left.push(point);
        continue;
      }
      // Lagrange's cubic on even steps, written out: this loop is most of the time that a verification takes.
      const first = Math.max(0, Math.min(last - 3, interval - 1));
      const t = steps - first;
      const w0 = ((1 - t) * (t - 2) * (t - 3)) / 6;
      const w1 = (t * (t - 2) * (t - 3)) / 2;
      const w2 = (t * (1 - t) * (t - 3)) / 2;
      const w3 = (t * (t - 1) * (t - 2)) / 6;
      for (let at = first * size, to = point * size, end = to + size; to < end; at++, to++) {
        result[to] = w0 * ray[at] + w1 * ray[at + size] + w2 * ray[at + 2 * size] + w3 * ray[at + 3 * size];
      }
    }
    return left;
  }
}
