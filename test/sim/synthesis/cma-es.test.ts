import { expect, it } from 'vitest';
import { seededRandom } from '../../../sim/base/random.js';
import { CmaEs } from '../../../sim/synthesis/cma-es.js';

const rosenbrock = (x) => x.slice(1).reduce((sum, next, i) => sum + 100 * (next - x[i] ** 2) ** 2 + (1 - x[i]) ** 2, 0);

function evolve(objective, generations) {
  const evolution = new CmaEs([0, 0, 0, 0, 0], 0.3, 32, seededRandom(3));
  return Array.from({ length: generations }, () => evolution.advance(objective)).at(-1);
}

it("follows Rosenbrock's valley to its minimum", () => {
  expect(evolve(rosenbrock, 200).point).toEqual(Array(5).fill(expect.closeTo(1, 4)));
});

it('finds the kink of a badly scaled maximum', () => {
  const highest = (x) => Math.max(...x.map((value, i) => 10 ** i * Math.abs(value - 0.5)));
  expect(evolve(highest, 200).cost).toBeLessThan(1e-4);
});

it('takes the same path when the objective gives up past the ceiling', () => {
  const lazy = (x, ceiling) => (rosenbrock(x) > ceiling ? Infinity : rosenbrock(x));
  expect(evolve(lazy, 30)).toEqual(evolve(rosenbrock, 30));
});
