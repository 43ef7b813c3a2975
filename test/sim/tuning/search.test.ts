import fc from 'fast-check';
import { expect, test } from 'vitest';
import { searchBox } from '../../../sim/tuning/box-search.js';
import { lowestPeak } from '../../../sim/tuning/envelope.js';
import { blankMemory, CLIFF, searchLine } from '../../../sim/tuning/line-search.js';
import { between } from '../circuit/cases.js';

const EFFORT = { starts: 4, tolerance: 1e-5 };

test('no point of a fine scan is lower than the lowest peak of a set of parabolas', () => {
  const parabola = fc.tuple(between(-3, 3), between(0, 2), between(0.01, 10));
  fc.assert(
    fc.property(fc.array(parabola, { minLength: 1, maxLength: 30 }), (rows) => {
      const [centre, width2, weight] = [0, 1, 2].map((column) => rows.map((row) => row[column]));
      const peak = (x) => Math.max(...rows.map(([c, w2, w]) => w * ((x - c) ** 2 + w2)));
      const { at, cost } = lowestPeak({ count: rows.length, centre, width2 }, weight, -1, 1);
      expect(Math.abs(at)).toBeLessThanOrEqual(1);
      expect(cost).toBeCloseTo(peak(at), 9);
      expect(cost).toBeLessThan(Math.min(...Array.from({ length: 401 }, (_, i) => peak(i / 200 - 1))) + 1e-9);
    }),
  );
});

test('a line search finds the deeper dip though its scan favours the other', () => {
  const cost = (x) => Math.min(0.3 + Math.abs(x - 0.2), 0.2 + 5 * Math.abs(x - 0.74));
  expect(searchLine(cost, 10, EFFORT).at).toBeCloseTo(0.74, 4);
});

test('a line search finds a window between its nodes in which a constraint holds', () => {
  const shortfall = (x) => Math.min(Math.abs(x - 0.2) - 0.05, Math.abs(x - 0.73) - 0.001);
  const cost = (x) => (shortfall(x) > 0 ? CLIFF + shortfall(x) : 0.9 - x);
  expect(searchLine(cost, 10, EFFORT).at).toBeCloseTo(0.731, 4);
});

test('a second search skips what the first ruled out, and still finds a minimum between nodes that it did', () => {
  const first = (x) => 0.1 + Math.max(4 * (0.24 - x), 0.02 * (x - 0.24));
  const memory = blankMemory();
  searchLine(first, 10, EFFORT, memory);
  memory.ceiling = 0.1001;
  const tried = [];
  const risen = (x) => {
    tried.push(x);
    return first(x) + (x > 0.25 ? 0.01 : 0);
  };
  expect(searchLine(risen, 10, EFFORT, memory).at).toBeCloseTo(0.24, 4);
  expect(Math.max(...tried)).toBeLessThanOrEqual(0.4);
});

test.each([2, 3, 4])('a search on %i axes finds a minimum just inside a corner', (count) => {
  const cost = (at) => 0.1 + Math.max(...at.map((x, axis) => Math.abs(x - 0.004 * (axis + 1))));
  expect(searchBox(cost, Array(count).fill(10), EFFORT, blankMemory()).cost).toBeCloseTo(0.1, 3);
});

test('a search on two axes follows the edge of a constraint', () => {
  const cost = ([x, y]) => (x < 0.32 - 0.07 * y ? CLIFF + 0.32 - 0.07 * y - x : 0.1 + x / 10 + y / 200);
  const { at } = searchBox(cost, [10, 10], EFFORT, blankMemory());
  expect(at[0]).toBeCloseTo(0.25, 3);
  expect(at[1]).toBeCloseTo(1, 2);
});
