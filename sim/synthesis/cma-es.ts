// CMA-ES with the default constants of N. Hansen, "The CMA CmaEs Strategy: A Tutorial". A Cholesky factor stands
// in for the matrix square root, so no eigenvectors are needed.
import { gaussian, type Random } from '../base/random.js';

export interface ScoredPoint {
  readonly point: readonly number[];
  readonly cost: number;
}

/** May stop early and return anything over `ceiling` once the cost is known to exceed it: such a trial is not used. */
export type Objective = (point: readonly number[], ceiling: number) => number;

interface Offspring extends ScoredPoint {
  /** The draw from N(0, I), and the same shaped by the covariance. */
  readonly draw: readonly number[];
  readonly step: readonly number[];
}

interface Rates {
  readonly weights: readonly number[];
  /** The number of parents that the weights are worth. */
  readonly mass: number;
  readonly sizePath: number;
  readonly sizeDamping: number;
  readonly shapePath: number;
  readonly rankOne: number;
  readonly rankMany: number;
}

function ratesFor(n: number, population: number): Rates {
  const raw = Array.from({ length: population >> 1 }, (_, rank) => Math.log((population + 1) / 2 / (rank + 1)));
  const total = raw.reduce((sum, weight) => sum + weight);
  const weights = raw.map((weight) => weight / total);
  const mass = 1 / Math.hypot(...weights) ** 2;
  const sizePath = (mass + 2) / (n + mass + 5);
  const rankOne = 2 / ((n + 1.3) ** 2 + mass);
  return {
    weights,
    mass,
    sizePath,
    sizeDamping: 1 + 2 * Math.max(0, Math.sqrt((mass - 1) / (n + 1)) - 1) + sizePath,
    shapePath: (4 + mass / n) / (n + 4 + (2 * mass) / n),
    rankOne,
    rankMany: Math.min(1 - rankOne, (2 * (mass - 2 + 1 / mass)) / ((n + 2) ** 2 + mass)),
  };
}

/** The lower triangle L, row by row, with L·Lᵀ = `matrix`. */
function cholesky(matrix: readonly (readonly number[])[]): number[][] {
  const lower: number[][] = matrix.map(() => []);
  for (const [i, row] of lower.entries()) {
    for (let j = 0; j <= i; j++) {
      let rest = matrix[i][j];
      for (let k = 0; k < j; k++) rest -= row[k] * lower[j][k];
      row[j] = j < i ? rest / lower[j][j] : Math.sqrt(Math.max(rest, 1e-14 * matrix[i][i]));
    }
  }
  return lower;
}

/** Minimises by rank alone, so the objective may be rough, and may change between generations. */
export class CmaEs {
  private readonly rates: Rates;
  private covariance: number[][];
  private sizePath: number[];
  private shapePath: number[];

  constructor(
    private mean: readonly number[],
    private stepSize: number,
    private readonly population: number,
    private readonly random: Random,
  ) {
    this.rates = ratesFor(mean.length, population);
    this.covariance = mean.map((_, i) => mean.map((_, j) => Number(i === j)));
    this.sizePath = mean.map(() => 0);
    this.shapePath = mean.map(() => 0);
  }

  /** Runs one generation and gives its best trial. */
  advance(objective: Objective): ScoredPoint {
    const parents = this.selectParents(objective);
    this.adapt(parents);
    return parents[0];
  }

  private selectParents(objective: Objective): Offspring[] {
    const lower = cholesky(this.covariance);
    const count = this.rates.weights.length;
    let parents: Offspring[] = [];
    for (let child = 0; child < this.population; child++) {
      const draw = this.mean.map(() => gaussian(this.random));
      const step = lower.map((row) => row.reduce((sum, entry, j) => sum + entry * draw[j], 0));
      const point = this.mean.map((centre, i) => centre + this.stepSize * step[i]);
      const cost = objective(point, parents[count - 1]?.cost ?? Infinity);
      parents = [...parents, { point, cost, draw, step }].sort((a, b) => a.cost - b.cost).slice(0, count);
    }
    return parents;
  }

  private adapt(parents: readonly Offspring[]): void {
    const { weights, mass, sizePath, sizeDamping, shapePath, rankOne, rankMany } = this.rates;
    const average = (of: (parent: Offspring) => number): number =>
      parents.reduce((sum, parent, rank) => sum + weights[rank] * of(parent), 0);
    const extend = (path: number[], rate: number, key: 'draw' | 'step'): number[] =>
      path.map((old, i) => (1 - rate) * old + Math.sqrt(rate * (2 - rate) * mass) * average((p) => p[key][i]));

    this.mean = this.mean.map((centre, i) => centre + this.stepSize * average(({ step }) => step[i]));
    this.sizePath = extend(this.sizePath, sizePath, 'draw');
    this.shapePath = extend(this.shapePath, shapePath, 'step');
    this.covariance = this.covariance.map((row, i) =>
      row.map(
        (old, j) =>
          (1 - rankOne - rankMany) * old +
          rankOne * this.shapePath[i] * this.shapePath[j] +
          rankMany * average(({ step }) => step[i] * step[j]),
      ),
    );
    const n = this.mean.length;
    const lengthByChance = Math.sqrt(n) * (1 - 1 / (4 * n) + 1 / (21 * n ** 2));
    this.stepSize *= Math.exp((sizePath / sizeDamping) * (Math.hypot(...this.sizePath) / lengthByChance - 1));
  }
}
