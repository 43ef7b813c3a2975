import type { Design } from '../../../sim/model/design.js';
import type { Bias } from '../../../sim/model/tuning-state.js';
import { scorer } from '../../../sim/prediction/score.js';
import { worseScore } from '../../../sim/prediction/shortfall.js';
import type { Score } from '../../../sim/prediction/sweep.js';
import type { Direction } from '../../../sim/scan/direction.js';
import { hasRoom, moveIntoRoom } from '../../../sim/tuning/keep-room.js';
import { blendedBias, cellAround, isSmooth, nodeBias, type TableCell } from './cell.js';
import { bestScore } from './lookup.js';
import type { Table } from './table.js';

/** How to read a cell with no model at hand: blend it, take the nearest corner, or always take one corner. */
export const CELL_RULES = ['blend', 'nearest', 'corner0', 'corner1', 'corner2', 'corner3'] as const;

/** Places across a cell at which each rule is tried: its edges, and either side of where the nearest corner changes. */
const TRIAL_SHARES = [0.001, 0.499, 0.501, 0.999];
/** Of the 16 trials: two opposite corners and the centre, which are enough to check a smooth blend for room. */
const FEW_TRIALS = [0, 5, 15];
/** A node that is moved for one cell has its other cells chosen again, so many times at most. */
const MOST_PASSES = 6;

/** A table as the exported C function reads it. */
export interface RuledTable {
  /** Where no rule left a cell room for the design's power, one of its nodes has been moved. */
  readonly table: Table;
  /** For each cell, at the index of its first node, an index in `CELL_RULES`. */
  readonly rules: readonly number[];
}

type MovableTable = Table & { readonly biasV: readonly number[][] };

function biasByRule(table: Table, design: Design, cell: TableCell, rule: number): Bias {
  if (CELL_RULES[rule] === 'blend') return blendedBias(table, design, cell);
  const corner = CELL_RULES[rule] === 'nearest' ? cell.weights.indexOf(Math.max(...cell.weights)) : rule - 2;
  return nodeBias(table, design, cell.nodes[corner]);
}

function trialsIn({ thetaDeg, phiDeg }: Table, first: number): Direction[] {
  const across = (nodes: readonly number[], low: number): number[] =>
    TRIAL_SHARES.map((share) => nodes[low] + share * ((nodes[low + 1] ?? nodes[low]) - nodes[low]));
  return across(thetaDeg, Math.floor(first / phiDeg.length)).flatMap((theta) =>
    across(phiDeg, first % phiDeg.length).map((phi) => ({ thetaDeg: theta, phiDeg: phi })),
  );
}

/** The rule whose worst case is best, and the node that was moved to give it room, if one was. */
function ruleFor(table: MovableTable, design: Design, first: number): { rule: number; moved?: number } {
  const trials = trialsIn(table, first);
  const cells = trials.map((direction) => cellAround(table, direction));
  const blendHasRoom = (trial: number): boolean =>
    design.powerDbm === undefined ||
    hasRoom(design, scorer(design, trials[trial], table.band)(blendedBias(table, design, cells[trial])));
  if (isSmooth(table, design, cells[0].nodes) && FEW_TRIALS.every(blendHasRoom)) return { rule: 0 };

  const scorers = trials.map((direction) => scorer(design, direction, table.band));
  const worst = (biasAt: (cell: TableCell) => Bias): Score =>
    scorers.map((score, trial) => score(biasAt(cells[trial]))).reduce(worseScore);
  const scores = CELL_RULES.map((_, rule) => worst((cell) => biasByRule(table, design, cell, rule)));
  const rule = bestScore(scores, design);
  if (hasRoom(design, scores[rule])) return { rule };

  const { nodes } = cells[0];
  const corners = nodes.map((node) => moveIntoRoom(design, nodeBias(table, design, node), (bias) => worst(() => bias)));
  const corner = bestScore(
    corners.map(({ score }) => score),
    design,
  );
  for (const [index, { name }] of design.groups.entries()) {
    table.biasV[index][nodes[corner]] = corners[corner].bias[name];
  }
  return { rule: 2 + corner, moved: nodes[corner] };
}

export function chooseCellRules(given: Table, design: Design): RuledTable {
  const table = { ...given, biasV: given.biasV.map((volts) => [...volts]) };
  const columns = table.phiDeg.length;
  const rules: number[] = [];
  let pending = new Set(table.worstVswr.keys());
  for (let pass = 0; pass < MOST_PASSES && pending.size > 0; pass++) {
    const again = new Set<number>();
    for (const first of pending) {
      const { rule, moved } = ruleFor(table, design, first);
      rules[first] = rule;
      if (moved === undefined) continue;
      for (const cell of [moved, moved - 1, moved - columns, moved - columns - 1]) {
        if (cell >= 0 && cell !== first) again.add(cell);
      }
    }
    pending = again;
  }
  return { table, rules };
}

/** What the exported C function returns, before its rounding to 16 bits. */
export function lookupByRule(table: Table, design: Design, rules: readonly number[], direction: Direction): Bias {
  const cell = cellAround(table, direction);
  return biasByRule(table, design, cell, rules[cell.nodes[0]]);
}
