import { InputError, quote } from '../../sim/base/input-error.js';
import { suggestName } from '../../sim/base/spelling.js';
import type { Design } from '../../sim/model/design.js';
import { commandRange, type Group } from '../../sim/model/group.js';
import { withBiasError } from '../../sim/model/room.js';
import type { Bias } from '../../sim/model/tuning-state.js';
import { solvesOnDemand } from '../../sim/prediction/create-cell.js';
import type { Sweep } from '../../sim/prediction/sweep.js';
import { checkBand, isSameBand } from '../../sim/scan/band.js';
import { BROADSIDE, checkDirection } from '../../sim/scan/direction.js';
import type { Channel } from '../config/rig/channel.js';
import { allowedWindow, groupOf, parkedVolts } from '../config/rig/limits.js';
import type { Rig } from '../config/rig/rig.js';
import type { BiasRequest, BiasTarget, ScanRequest } from './bias-target.js';
import { ModelThread } from './model-thread.js';
import { predictBand, type SweepJob, sweepAt } from './model-worker.js';
import type { Plan } from './plan.js';
import { planFrom, roomProblem, tuningFrom } from './plan.js';
import { lookup } from './table/lookup.js';
import type { TabledDesign } from './table/table.js';

/** A rig's design as calibrated, with the table that was built from it. */
export interface TunedDesign extends TabledDesign {
  /** Name of the calibration. */
  readonly calibration: string | null;
}

/** A request's direction and band. The band is the design's own object unless a narrower one was asked for. */
export function checkScan(request: ScanRequest, design: Design): Pick<BiasTarget, 'direction' | 'band'> {
  const direction = checkDirection(request ?? {}, design.maxScanDeg);
  const band = request.band === undefined ? design.band : checkBand(request.band, design.band);
  return { direction, band: isSameBand(band, design.band) ? design.band : band };
}

/** Volts wanted at the array. */
export function wantedVolts(channel: Channel, target: Pick<BiasTarget, 'bias' | 'channels'>): number {
  const diodeV = target.channels?.get(channel.name) ?? target.bias?.[channel.group] ?? Number.NaN;
  return diodeV * channel.diodesInBiasChain;
}

function checkDiodeV(given: unknown, { minV, maxV }: Pick<Group, 'minV' | 'maxV'>, what: string): number {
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

/** A bias chosen by hand: it must name each of the design's groups and no other, within the group's range. */
export function checkBias(given: Bias, { groups }: Design): Bias {
  for (const name of Object.keys(given)) named(groups, name, 'group');
  return Object.fromEntries(
    groups.map((group) => [group.name, checkDiodeV(given[group.name], commandRange(group), group.name)]),
  );
}

/** Checks requests, finds their bias, and predicts from the volts that were applied. */
export class Planner {
  private thread: ModelThread;
  /** A geometry with narrow resonances is solved near them for each request, which only the thread may do. */
  readonly isSlow: boolean;
  /** The design that biases are chosen for: with a power, the sources' rounding is among its errors. */
  private design: Design;
  private readonly stepsV = new Map<string, number>();

  constructor(
    private readonly rig: Rig,
    public tuned: TunedDesign,
  ) {
    this.design = tuned.design;
    this.thread = new ModelThread(tuned);
    // A geometry is solved now, before any source is open, so that no stop ever waits for that.
    this.isSlow = solvesOnDemand(tuned.design);
  }

  use(tuned: TunedDesign): void {
    this.tuned = tuned;
    this.design = withBiasError(tuned.design, ({ name }) => {
      const own = this.rig.channels.filter(({ group }) => group === name);
      const stepsV = own.map(
        (line) => ((this.stepsV.get(line.source) ?? 0) * Math.abs(line.amplifierGain)) / line.diodesInBiasChain,
      );
      return { offsetV: Math.max(0, ...stepsV) };
    });
    void this.thread.close();
    this.thread = new ModelThread({ design: this.design, table: tuned.table });
  }

  /** Takes note of the distance between a source's codes, which it gives on connecting. */
  roundsTo(source: string, stepV: number): void {
    if (this.stepsV.get(source) === stepV) return;
    this.stepsV.set(source, stepV);
    if (this.design.powerDbm !== undefined) this.use(this.tuned);
  }

  scanTarget(request: ScanRequest): BiasTarget {
    const { design } = this;
    const { table } = this.tuned;
    const { direction, band } = checkScan(request, design);
    if (this.isSlow) return { kind: 'scan', direction, band, bias: this.thread.cached({ direction, band }) };
    // A bias with room over the whole band has room in a part of it, so this is the only refusal that a part needs.
    if (band !== design.band && design.powerDbm !== undefined) lookup(table, design, direction);
    const bias = band === design.band ? lookup(table, design, direction) : this.thread.cached({ direction, band });
    return { kind: 'scan', direction, band, bias };
  }

  biasTarget(request: BiasRequest): BiasTarget {
    if (request?.othersParked) return this.linesTarget(request.channels ?? {});
    const { design } = this.tuned;
    const bias = checkBias(request?.bias ?? {}, design);
    const channels = new Map<string, number>();
    for (const [name, diodeV] of Object.entries(request?.channels ?? {})) {
      const group = groupOf(named(this.rig.channels, name, 'channel'), design);
      channels.set(name, checkDiodeV(diodeV, commandRange(group), name));
    }
    const direction = request?.direction ? checkDirection(request.direction, design.maxScanDeg) : BROADSIDE;
    return { kind: 'bias', direction, band: design.band, bias, channels };
  }

  /** These lines answer to their channels' limits alone: the range used for tuning may start well above the safe bias. */
  private linesTarget(given: Readonly<Record<string, number>>): BiasTarget {
    const { design } = this.tuned;
    const channels = new Map(
      this.rig.channels.map((channel) => [channel.name, parkedVolts(channel, design) / channel.diodesInBiasChain]),
    );
    for (const [name, diodeV] of Object.entries(given)) {
      const channel = named(this.rig.channels, name, 'channel');
      const { lowV, highV } = allowedWindow(channel, design);
      const range = { minV: lowV / channel.diodesInBiasChain, maxV: highV / channel.diodesInBiasChain };
      channels.set(name, checkDiodeV(diodeV, range, name));
    }
    return { kind: 'lines', direction: BROADSIDE, band: design.band, bias: {}, channels };
  }

  solve(target: BiasTarget, signal: AbortSignal): Promise<Bias> {
    return this.thread.solve(target, signal);
  }

  async describe(
    { direction, band }: BiasTarget,
    applied: readonly { readonly commandedV: number | null }[],
    signal?: AbortSignal,
  ): Promise<Plan> {
    const { design } = this.tuned;
    const volts = applied.map(({ commandedV }) => commandedV ?? Number.NaN);
    const job = { direction, band, tuning: tuningFrom(this.rig, design, volts) };
    const response = this.isSlow ? await this.thread.run('predictBand', job, signal) : predictBand(job, this.tuned);
    return planFrom(this.rig, design, job, volts, response);
  }

  async sweep(job: SweepJob): Promise<Sweep> {
    return this.isSlow ? this.thread.run('sweepAt', job) : sweepAt(job, this.tuned);
  }

  /** Why the volts of a plan leave no room for the stated power, if they leave none. */
  roomProblem(plan: Plan): string | undefined {
    return roomProblem(this.rig, this.tuned.design, plan);
  }

  close(): Promise<void> {
    return this.thread.close();
  }
}
