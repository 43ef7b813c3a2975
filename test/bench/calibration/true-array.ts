// Scores a simulated array from its hidden truth. The search for its best bias shares no code with the product's tuner.

import { partsOf } from '../../../sim/cell/parts.js';
import { createCell } from '../../../sim/prediction/create-cell.js';
import { frequencyGrid } from '../../../sim/scan/band.js';

const GRID = 20;
const STARTS = 3;
const ZOOMS = 16;
/** VSWR that a unit of efficiency under the floor is worth: enough that the search never pays it. */
const SHORTFALL_COST = 100;

const vswrOf = (gamma) => (1 + gamma) / (1 - gamma);

export function trueArray(array) {
  const { design, array: geometry } = array.rig;
  const grid = frequencyGrid(design.band);
  const cell = createCell(design, grid);
  const rowsAt = (bias) =>
    Array.from({ length: geometry.rows }, (_, row) => array.tuningAt(row * geometry.columns, bias));
  const everyGroup = (volts) => Object.fromEntries(design.groups.map(({ name }) => [name, volts]));

  /** `array` is the mean of the rows' active Γ, as an ideal combiner would see it; `row` is the worst single row. */
  const scoreAimed = (bias) => {
    const rows = rowsAt(bias);
    const [re, im, efficiency] = [0, 1, 2].map(() => new Float64Array(grid.length));
    const row = { vswr: 1, efficiency: 1 };
    for (const tuning of rows) {
      const swept = cell.sweep(partsOf(design, tuning, 'x'));
      for (let i = 0; i < grid.length; i++) {
        re[i] += swept.gammaRe[i] / rows.length;
        im[i] += swept.gammaIm[i] / rows.length;
        efficiency[i] += swept.efficiency[i] / rows.length;
        row.vswr = Math.max(row.vswr, swept.vswr[i]);
        row.efficiency = Math.min(row.efficiency, swept.efficiency[i]);
      }
    }
    const gamma = Math.sqrt(Math.max(...re.map((value, i) => value ** 2 + im[i] ** 2)));
    return { array: { vswr: vswrOf(gamma), efficiency: Math.min(...efficiency) }, row };
  };

  /** For each group, the commands that keep every row's true voltage inside the design's range. */
  const [atZero, atOne] = [rowsAt(everyGroup(0)), rowsAt(everyGroup(1))];
  const ranges = design.groups.map(({ name, minV, maxV }) => {
    const commands = (volts) =>
      atZero.map((row, i) => (volts - row[name].diodeV) / (atOne[i][name].diodeV - row[name].diodeV));
    return { name, lowV: Math.max(...commands(minV)), highV: Math.min(...commands(maxV)) };
  });
  const biasAt = (shares) =>
    Object.fromEntries(ranges.map(({ name, lowV, highV }, i) => [name, lowV + (highV - lowV) * shares[i] ** 2]));

  /** A grid over both groups, then ever finer ones round its best points. It ends early once it is under `enough`. */
  const bestVswr = (direction, view, enough) => {
    cell.aim(direction);
    const visit = (shares) => {
      const { vswr, efficiency } = scoreAimed(biasAt(shares))[view];
      return { shares, cost: vswr + SHORTFALL_COST * Math.max(0, design.efficiencyFloor - efficiency) };
    };
    const around = ([x, y], step, reach) => {
      const offsets = Array.from({ length: 2 * reach + 1 }, (_, i) => (i - reach) * step);
      const inside = (share) => Math.max(0, Math.min(1, share));
      return offsets
        .flatMap((dx) => offsets.map((dy) => visit([inside(x + dx), inside(y + dy)])))
        .sort((a, b) => a.cost - b.cost);
    };
    let least = Number.POSITIVE_INFINITY;
    for (let point of around([0.5, 0.5], 1 / GRID, GRID / 2).slice(0, STARTS)) {
      for (let zoom = 1; zoom <= ZOOMS && Math.min(least, point.cost) > enough; zoom++) {
        [point] = around(point.shares, 0.7 ** zoom / GRID, 3);
      }
      least = Math.min(least, point.cost);
    }
    return least;
  };

  return {
    /** Each direction's score at the bias that `biasFor` gives, and how far any diode then is past its range. */
    survey: (directions, biasFor) =>
      directions.map((direction) => {
        const bias = biasFor(direction);
        cell.aim(direction);
        const overV = Math.max(...ranges.flatMap(({ name, lowV, highV }) => [lowV - bias[name], bias[name] - highV]));
        return { direction, overV, ...scoreAimed(bias) };
      }),

    /** The least worst VSWR over the cone that any table could give. A direction that `survey` has under it is skipped. */
    bestOverCone(survey, view) {
      let best = 1;
      for (const point of survey.toSorted((a, b) => b[view].vswr - a[view].vswr)) {
        if (point[view].vswr <= best) break;
        best = Math.max(best, bestVswr(point.direction, view, best));
      }
      return best;
    },
  };
}
