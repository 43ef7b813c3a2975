import { type Cell, everyPoint } from '../circuit/cell.js';
import { type Part, partsOf, requireParts } from '../circuit/parts.js';
import type { Score } from '../circuit/response.js';
import type { Design } from '../design.js';
import type { Direction } from '../direction.js';
import { type Group, groupBiasFor, groupState, type Polarisation, tuningFor, type VaractorGroup } from '../group.js';
import { createCell, scoreCell } from '../sweep.js';
import { type Axis, axisOf, capacitanceRange } from './axis.js';
import { searchBox } from './box-search.js';
import { blankMemory, type Effort, type Minimum, type ScanMemory } from './line-search.js';
import { type ElastanceRange, SliceSolver } from './slice-solver.js';

export interface Thoroughness extends Effort {
  /** The largest relative change of a capacitance between scanned points. */
  readonly scanStep: number;
}

/** Frequencies that a search starts with. A grid of up to twice as many is searched whole. */
const OPENING_POINTS = 21;
/** A frequency joins the search if its cost passes the search's own by this factor. */
const JOIN_ABOVE = 1 + 1e-4;

interface State {
  readonly at: readonly number[];
  readonly elastance: number;
  readonly cost: number;
}

/**
 * Tunes one polarisation. The group on the cell's first element is solved on a slice, inside a search over the other
 * continuous groups, inside a trial of both states of a switch.
 */
export class CellTuner {
  private readonly cell: Cell;
  private readonly parts: Record<string, Part>;
  private readonly inner: VaractorGroup | undefined;
  private readonly axes: readonly Axis[];
  private readonly steps: readonly number[];
  private readonly toggle: Group | undefined;
  private readonly solver: SliceSolver;
  private readonly all: readonly number[];
  private readonly opening: readonly number[];

  constructor(
    design: Design,
    polarisation: Polarisation,
    frequencyHz: ArrayLike<number>,
    private readonly effort: Thoroughness,
  ) {
    const groups = design.groups.filter((group) => group.polarisation === polarisation);
    const anyBias = Object.fromEntries(groups.map((group) => [group.name, group.minV]));
    this.cell = createCell(design, frequencyHz);
    this.parts = { ...partsOf(design, tuningFor({ groups }, anyBias), polarisation) };
    requireParts(this.parts, this.cell.elements);
    this.inner = groups.filter((group) => group.kind === 'varactor').find((g) => g.element === this.cell.elements[0]);
    this.toggle = groups.find((group) => group.kind === 'switch');
    this.axes = groups.filter((g) => g !== this.inner && g !== this.toggle).map((g) => axisOf(g, effort.scanStep));
    this.steps = this.axes.map((axis) => axis.steps);
    this.solver = new SliceSolver(this.innerRange(), design.efficiencyFloor, effort, frequencyHz.length);
    this.all = everyPoint(frequencyHz.length);
    // Moving the ground plane solves the modes again at every frequency, so a subset would save nothing.
    const whole = this.all.length <= 2 * OPENING_POINTS || groups.some((group) => group.kind === 'positioner');
    const stride = (this.all.length - 1) / (OPENING_POINTS - 1);
    this.opening = whole ? this.all : everyPoint(OPENING_POINTS).map((k) => Math.round(k * stride));
  }

  private innerRange(): ElastanceRange {
    if (!this.inner) {
      const elastance = 1 / this.parts[this.cell.elements[0]].capacitanceF;
      return { low: elastance, high: elastance, steps: 0 };
    }
    const { leastF, mostF } = capacitanceRange(this.inner);
    return { low: 1 / mostF, high: 1 / leastF, steps: axisOf(this.inner, this.effort.scanStep).steps };
  }

  /** Writes each of its groups' volts into `bias`, and scores those very volts. */
  tune(direction: Direction, bias: Record<string, number>): Score {
    const apply = (group: Group, diodeV: number): void => {
      bias[group.name] = diodeV;
      this.parts[group.element] = groupState(group, diodeV);
    };
    const { toggle, inner } = this;
    this.cell.aim(direction);
    if (toggle) apply(toggle, toggle.minV);
    let best = this.search();
    if (toggle) {
      apply(toggle, toggle.maxV);
      const closed = this.search();
      if (closed.cost < best.cost) best = closed;
      else apply(toggle, toggle.minV);
    }
    for (const [index, axis] of this.axes.entries()) apply(axis.group, axis.diodeVAt(best.at[index]));
    if (inner) apply(inner, groupBiasFor(inner, 1 / best.elastance));
    return scoreCell(this.cell, this.parts, this.all);
  }

  /**
   * Searches on a few frequencies, checks the answer on all, adds those that are worse, and repeats. No state can do
   * better on all frequencies than on a few, so an answer that passes the check is the answer for all.
   */
  private search(): State {
    let points = this.opening;
    let best: State | undefined;
    const memory = blankMemory();
    for (;;) {
      const state = this.searchOn(points, memory);
      if (points === this.all) return state;
      const { cost, worse } = this.check(state);
      if (!best || cost < best.cost) best = { ...state, cost };
      if (best.cost <= state.cost * JOIN_ABOVE) return best;
      const joining = worse.filter((point, k) => point !== worse[k - 1] && !points.includes(point));
      if (joining.length === 0) return best;
      points = points.concat(joining);
      memory.ceiling = best.cost;
    }
  }

  private searchOn(points: readonly number[], memory: ScanMemory): State {
    const { at, cost } = searchBox((tried) => this.solveAt(tried, points).cost, this.steps, this.effort, memory);
    return { at, cost, elastance: this.solveAt(at, points).at };
  }

  /** Moves the searched groups to `at`, where they stay, and solves the inner one. */
  private solveAt(at: readonly number[], points: readonly number[]): Minimum<number> {
    const { axes, parts } = this;
    for (let index = 0; index < at.length; index++) parts[axes[index].group.element] = axes[index].partAt(at[index]);
    return this.solver.solve(this.cell.slice(parts, points));
  }

  /** The cost on all frequencies of the state just found, and each peak above its own cost, with both neighbours. */
  private check(state: State): { cost: number; worse: number[] } {
    const slice = this.cell.slice(this.parts, this.all);
    const last = slice.count - 1;
    const worse: number[] = [];
    let cost = 0;
    let before = 0;
    let here = this.solver.costAt(slice, 0, state.elastance);
    for (let i = 0; i <= last; i++) {
      const after = i < last ? this.solver.costAt(slice, i + 1, state.elastance) : 0;
      if (here > state.cost && here >= before && here > after) worse.push(...this.all.slice(Math.max(0, i - 1), i + 2));
      if (here > cost) cost = here;
      before = here;
      here = after;
    }
    return { cost, worse };
  }
}
