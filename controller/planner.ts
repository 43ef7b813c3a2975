import { checkBand } from '../sim/band.js';
import type { Design } from '../sim/design.js';
import { BROADSIDE, checkDirection } from '../sim/direction.js';
import { commandRange, type Group } from '../sim/group.js';
import { InputError, quote } from '../sim/input-error.js';
import { suggestName } from '../sim/spelling.js';
import type { Bias } from '../sim/tuning-state.js';
import type { BiasRequest, ChannelState, Plan, ScanRequest } from './array-state.js';
import { BandSolver } from './band-solver.js';
import type { Goal } from './goal.js';
import { planFrom } from './plan.js';
import type { Channel } from './rig/channel.js';
import { groupOf } from './rig/limits.js';
import type { Rig } from './rig/rig.js';
import { lookup } from './table/lookup.js';
import type { Table } from './table/table.js';

/** A rig's design as calibrated, with the table that was built from it. */
export interface Tuned {
  readonly design: Design;
  readonly table: Table;
  /** Name of the calibration. */
  readonly calibration: string | null;
}

/** A request's direction and band. The band is the design's own object unless a narrower one was asked for. */
export function checkScan(request: ScanRequest, design: Design): Pick<Goal, 'direction' | 'band'> {
  const direction = checkDirection(request ?? {}, design.maxScanDeg);
  const band = request.band === undefined ? design.band : checkBand(request.band, design.band);
  const isWhole = band.lowHz === design.band.lowHz && band.highHz === design.band.highHz;
  return { direction, band: isWhole ? design.band : band };
}

/** Volts wanted at the array. */
export function wantedVolts(channel: Channel, goal: Pick<Goal, 'bias' | 'channels'>): number {
  const diodeV = goal.channels?.get(channel.name) ?? goal.bias?.[channel.group] ?? Number.NaN;
  return diodeV * channel.diodesInBiasChain;
}

function checkDiodeV(given: unknown, group: Group, what: string): number {
  const { minV, maxV } = commandRange(group);
  if (typeof given === 'number' && given >= minV && given <= maxV) return given;
  throw new InputError(
    `The bias of ${what} must be from ${minV} V to ${maxV} V across one diode; got ${quote(given)}.`,
    'out_of_range',
  );
}

function named<Item extends { readonly name: string }>(items: readonly Item[], name: string, kind: string): Item {
  const item = items.find((candidate) => candidate.name === name);
  if (item) return item;
  throw new InputError(
    `There is no ${kind} ${quote(name)}. ${suggestName(
      name,
      items.map((other) => other.name),
    )}`,
  );
}

/** Checks requests, finds their bias, and predicts from the volts that were applied. */
export class Planner {
  private solver: BandSolver;

  constructor(
    private readonly rig: Rig,
    public tuned: Tuned,
  ) {
    this.solver = new BandSolver(tuned.design);
  }

  use(tuned: Tuned): void {
    void this.solver.close();
    this.solver = new BandSolver(tuned.design);
    this.tuned = tuned;
  }

  scanGoal(request: ScanRequest): Goal {
    const { design, table } = this.tuned;
    const { direction, band } = checkScan(request, design);
    const bias = band === design.band ? lookup(table, design, direction) : this.solver.cached({ direction, band });
    return { kind: 'scan', direction, band, bias };
  }

  biasGoal(request: BiasRequest): Goal {
    const { design } = this.tuned;
    const given = request?.bias ?? {};
    for (const name of Object.keys(given)) named(design.groups, name, 'group');
    const bias = Object.fromEntries(
      design.groups.map((group) => [group.name, checkDiodeV(given[group.name], group, group.name)]),
    );
    const channels = new Map<string, number>();
    for (const [name, diodeV] of Object.entries(request?.channels ?? {})) {
      channels.set(name, checkDiodeV(diodeV, groupOf(named(this.rig.channels, name, 'channel'), design), name));
    }
    return { kind: 'bias', direction: BROADSIDE, band: design.band, bias, channels };
  }

  solve(goal: Goal, signal: AbortSignal): Promise<Bias> {
    return this.solver.solve(goal, signal);
  }

  describe(goal: Goal, applied: readonly ChannelState[]): Plan {
    return planFrom(
      this.rig,
      this.tuned.design,
      goal,
      applied.map(({ commandedV }) => commandedV ?? Number.NaN),
    );
  }

  close(): Promise<void> {
    return this.solver.close();
  }
}
