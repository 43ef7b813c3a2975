import type { Design } from '../../../sim/model/design.js';
import type { Bias } from '../../../sim/model/tuning-state.js';
import { scorer, worseScore } from '../../../sim/prediction/sweep.js';
import type { Direction } from '../../../sim/scan/direction.js';
import { blendedBias, cellAround, isSmooth, nodeBias, type TableCell } from './cell.js';
import { bestScore } from './lookup.js';
import type { Table } from './table.js';

/** How to read a cell with no model at hand: blend it, take the nearest corner, or always take one corner. */
export const CELL_RULES = ['blend', 'nearest', 'corner0', 'corner1', 'corner2', 'corner3'] as const;

/** Places across a cell at which each rule is tried: its edges, and either side of where the nearest corner changes. */
const TRIAL_SHARES = [0.001, 0.499, 0.501, 0.999];

function biasByRule(table: Table, design: Design, cell: TableCell, rule: number): Bias {
  if (CELL_RULES[rule] === 'blend') return blendedBias(table, design, cell);
  const corner = CELL_RULES[rule] === 'nearest' ? cell.weights.indexOf(Math.max(...cell.weights)) : rule - 2;
  return nodeBias(table, design, cell.nodes[corner]);
}

function ruleFor(table: Table, design: Design, row: number, column: number): number {
  const across = (nodes: readonly number[], low: number): number[] =>
    TRIAL_SHARES.map((share) => nodes[low] + share * ((nodes[low + 1] ?? nodes[low]) - nodes[low]));
  const trials = across(table.thetaDeg, row).flatMap((thetaDeg) =>
    across(table.phiDeg, column).map((phiDeg) => ({ thetaDeg, phiDeg })),
  );
  if (isSmooth(table, design, cellAround(table, trials[0]).nodes)) return 0;
  const scores = trials.map((direction) => {
    const score = scorer(design, direction, table.band);
    const cell = cellAround(table, direction);
    return CELL_RULES.map((_, rule) => score(biasByRule(table, design, cell, rule)));
  });
  return bestScore(
    CELL_RULES.map((_, rule) => scores.map((trial) => trial[rule]).reduce(worseScore)),
    design.efficiencyFloor,
  );
}

/** For each cell, at the index of its first node, the index in `CELL_RULES` of the rule whose worst case is best. */
export function chooseCellRules(table: Table, design: Design): number[] {
  return table.thetaDeg.flatMap((_, row) => table.phiDeg.map((_, column) => ruleFor(table, design, row, column)));
}

/** What the exported C function returns, before its rounding to 16 bits. */
export function lookupByRule(table: Table, design: Design, rules: readonly number[], direction: Direction): Bias {
  const cell = cellAround(table, direction);
  return biasByRule(table, design, cell, rules[cell.nodes[0]]);
}
