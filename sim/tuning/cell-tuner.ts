import { type Cell, everyPoint } from '../cell/cell.js';
import { type CellPart, partsOf, requireParts, varactorsOf } from '../cell/parts.js';
import type { Score } from '../cell/response.js';
import type { Slice, SliceExtras } from '../cell/slice.js';
import type { Design } from '../model/design.js';
import {
  type Group,
  groupBiasFor,
  groupState,
  type Polarisation,
  tuningFor,
  type VaractorGroup,
} from '../model/group.js';
import { createCell } from '../prediction/create-cell.js';
import { extrasFor, scoreCell } from '../prediction/score.js';
import { BROADSIDE, type Direction } from '../scan/direction.js';
import { axisOf, type BiasAxis, capacitanceRange } from './axis.js';
import { searchBox } from './box-search.js';
import { blankMemory, type Minimum, NO_ROOM, type ScanMemory, type SearchSettings } from './line-search.js';
import { type ElastanceRange, SliceSolver } from './slice-solver.js';
import { SwingLimits } from './swing-limits.js';

export interface TunerSettings extends SearchSettings {
  /** The largest relative change of a capacitance between scanned points. */
  readonly scanStep: number;
  /** The design is a trial, and will be tuned in a few directions only. */
  readonly isOneOff?: boolean;
}

/** The intervals between the frequencies that a search starts with: so many an octave, within these bounds. */
const OPENING = { perOctave: 5, least: 2, most: 20 };
/** A frequency joins the search if its cost passes the search's own by this factor. */
const JOIN_ABOVE = 1 + 1e-4;

interface State {
  readonly at: readonly number[];
  readonly elastance: number;
  readonly cost: number;
}

/** The indices that a search starts with, or undefined where so few would be left out that it saves nothing. */
function openingPoints(frequencyHz: ArrayLike<number>): readonly number[] | undefined {
  const last = frequencyHz.length - 1;
  const wanted = Math.ceil(OPENING.perOctave * Math.abs(Math.log2(frequencyHz[last] / frequencyHz[0])));
  const intervals = Math.max(OPENING.least, Math.min(OPENING.most, wanted));
  if (last <= 2 * intervals) return undefined;
  const points: number[] = [];
  for (let k = 0; k <= intervals; k++) points.push(Math.round((k * last) / intervals));
  return points;
}

/**
 * Tunes one polarisation. The group on the cell's first element is solved on a slice, inside a search over the other
 * continuous groups, inside a trial of both states of a switch.
 */
export class CellTuner {
  private readonly cell: Cell;
  private readonly parts: Record<string, CellPart>;
  private readonly inner: VaractorGroup | undefined;
  private readonly axes: readonly BiasAxis[];
  private readonly steps: readonly number[];
  private readonly toggle: Group | undefined;
  private readonly solver: SliceSolver;
  private readonly limits: SwingLimits | undefined;
  private readonly extras: SliceExtras;
  private readonly all: readonly number[];
  private readonly opening: readonly number[];
  private readonly movesGround: boolean;
  private direction = BROADSIDE;

  constructor(
    private readonly design: Design,
    private readonly polarisation: Polarisation,
    private readonly frequencyHz: ArrayLike<number>,
    private readonly effort: TunerSettings,
  ) {
    const groups = design.groups.filter((group) => group.polarisation === polarisation);
    const anyBias = Object.fromEntries(groups.map((group) => [group.name, group.minV]));
    this.cell = createCell(design, frequencyHz, effort.isOneOff);
    this.parts = { ...partsOf(design, tuningFor({ groups }, anyBias), polarisation) };
    requireParts(this.parts, this.cell.elements);
    const varactors = varactorsOf(design, polarisation);
    this.inner = varactors.find((group) => group.element === this.cell.elements[0]);
    this.toggle = groups.find((group) => group.kind === 'switch');
    const searched = varactors.filter((group) => group !== this.inner);
    // A grid runs through its last axis slowest, and the ground plane is the dearest thing to move.
    const positioners = groups.filter((group) => group.kind === 'positioner');
    this.movesGround = positioners.length > 0;
    this.axes = [...searched, ...positioners].map((group) => axisOf(group, effort.scanStep));
    this.steps = this.axes.map((axis) => axis.steps);
    const { powerDbm } = design;
    this.limits = powerDbm === undefined ? undefined : new SwingLimits(design, powerDbm, varactors, this.cell.elements);
    this.extras = extrasFor(design);
    this.solver = new SliceSolver(this.innerRange(), design, this.limits, effort, frequencyHz.length);
    this.all = everyPoint(frequencyHz.length);
    this.opening = openingPoints(frequencyHz) ?? this.all;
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
    const { inner, solver } = this;
    this.direction = direction;
    this.cell.aim(direction);
    solver.goal = 'match';
    let best = this.searchToggled(apply);
    if (best.cost > NO_ROOM) {
      solver.goal = 'room';
      best = this.searchToggled(apply);
    }
    for (const [index, axis] of this.axes.entries()) apply(axis.group, axis.diodeVAt(best.at[index]));
    if (inner) apply(inner, groupBiasFor(inner, 1 / best.elastance));
    return scoreCell(this.design, this.polarisation, this.cell, this.parts, this.all, bias);
  }

  /** Leaves a switch in the better of its states. */
  private searchToggled(apply: (group: Group, diodeV: number) => void): State {
    const { toggle } = this;
    if (!toggle) return this.search();
    apply(toggle, toggle.minV);
    const open = this.search();
    apply(toggle, toggle.maxV);
    const closed = this.search();
    if (closed.cost < open.cost) return closed;
    apply(toggle, toggle.minV);
    return open;
  }

  private sliceOf(cell: Cell, points: readonly number[]): Slice {
    this.limits?.hold(this.parts);
    return cell.slice(this.parts, points, this.extras);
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

  /** Leaves the searched groups at the state that it finds. */
  private searchOn(chosen: readonly number[], memory: ScanMemory): State {
    const { axes, parts, solver } = this;
    // Moving the ground plane solves the modes again at all of a cell's frequencies, so it gets a smaller cell.
    const cell = this.movesGround && chosen !== this.all ? this.cellOn(chosen) : this.cell;
    const points = cell === this.cell ? chosen : everyPoint(chosen.length);
    const solveAt = (at: readonly number[]): Minimum<number> => {
      for (let index = 0; index < at.length; index++) parts[axes[index].group.element] = axes[index].partAt(at[index]);
      return solver.solve(this.sliceOf(cell, points));
    };
    const spare = this.limits && ((): number => solver.spare);
    const { at, cost } = searchBox((tried) => solveAt(tried).cost, this.steps, this.effort, memory, spare);
    return { at, cost, elastance: solveAt(at).at };
  }

  private cellOn(points: readonly number[]): Cell {
    const cell = createCell(
      this.design,
      points.map((point) => this.frequencyHz[point]),
    );
    cell.aim(this.direction);
    return cell;
  }

  /** The cost on all frequencies of the state just found, and each peak above its own cost, with both neighbours. */
  private check(state: State): { cost: number; worse: number[] } {
    const slice = this.sliceOf(this.cell, this.all);
    const last = slice.count - 1;
    const worse: number[] = [];
    let cost = 0;
    let before = 0;
    const costs = this.solver.costsAt(slice, state.elastance);
    let here = costs[0];
    for (let i = 0; i <= last; i++) {
      const after = i < last ? costs[i + 1] : 0;
      if (here > state.cost && here >= before && here > after) worse.push(...this.all.slice(Math.max(0, i - 1), i + 2));
      if (here > cost) cost = here;
      before = here;
      here = after;
    }
    return { cost, worse };
  }
}
