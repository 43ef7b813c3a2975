import { type Actor, createActor, waitFor } from 'xstate';
import type { BiasSource } from '../../../hal/bias-source.js';
import { InputError, messageOf } from '../../../sim/base/input-error.js';
import { Listeners } from '../../config/host/listeners.js';
import type { Backend, Rig } from '../../config/rig/rig.js';
import type { BiasRequest, ScanRequest } from '../../planning/bias-target.js';
import type { Plan } from '../../planning/plan.js';
import { Planner, type TunedDesign } from '../../planning/planner.js';
import type { BeamSteering } from '../beam/rig-beamformer.js';
import type { BenchMemory } from '../bias/bench-memory.js';
import { BiasSources } from '../bias/bias-sources.js';
import { pause } from '../bias/pause.js';
import {
  type Action,
  type ArrayState,
  type ChannelState,
  type Controller,
  type ControllerEvent,
  type Fault,
  type LiveChannel,
  type Recovery,
  STATE_NAMES,
} from '../state/array-state.js';
import { Refusal } from '../state/refusal.js';
import { arrayMachine, type PendingRequest } from './machine.js';
import { PERMIT_LIFETIME_MS, whyPermitIsOff } from './permit.js';
import { StallWatch } from './stall-watch.js';

/** The answer to a stop waits this long at most for the stop to be stored. The outputs never wait. */
const STORE_STOP_MS = 500;

export interface ControllerSetup {
  readonly rig: Rig;
  /** By the rig's source names. The controller connects and closes them. */
  readonly sources: ReadonlyMap<string, BiasSource>;
  /** Awaited beside the bias, on every move but a park. */
  readonly steering?: BeamSteering;
  readonly tuned: TunedDesign;
  readonly backend: Backend;
  readonly memory?: Pick<BenchMemory, 'sources' | 'wasStopped' | 'markStopped'>;
  /** Awaited whenever every source has been identified anew, before any request is served. */
  onIdentified?(): Promise<void>;
}

/** Turns calls into events of the statechart, and its snapshots into `ArrayState`. */
export class ArrayController implements Controller {
  readonly planner: Planner;
  private readonly biasSources: BiasSources;
  private readonly actor: Actor<typeof arrayMachine>;
  private readonly subscribers = new Listeners<ArrayState>();
  private readonly observers = new Listeners<ControllerEvent>();
  private readonly backend: Backend;
  private current: ArrayState;
  private readonly memory: ControllerSetup['memory'];
  private readonly stalls = new StallWatch(() => this.actor.send({ type: 'stall' }));
  private permitEndedAtMs = Number.NEGATIVE_INFINITY;
  private lastId = 0;

  /** Nothing is opened until `start`. */
  constructor({ rig, sources, steering, tuned, backend, memory, onIdentified = async () => {} }: ControllerSetup) {
    this.memory = memory;
    this.backend = backend;
    this.planner = new Planner(rig, tuned);
    this.biasSources = new BiasSources({
      rig,
      sources,
      design: () => this.planner.tuned.design,
      onStep: (source, stepV) => this.planner.roundsTo(source, stepV),
      onFault: (error) => this.actor.send({ type: 'fault', error }),
      remembered: memory?.sources,
      onDoubt: () => this.actor.send({ type: 'doubt' }),
      onProgress: () => this.publish(),
    });
    const emit = (event: ControllerEvent): void => this.observers.notify(event);
    const awaitLead = async (signal: AbortSignal): Promise<void> => {
      // An actor starts just before the subscribers are told, and the lead time counts from when they have been.
      await undefined;
      const leftMs = this.permitEndedAtMs + (rig.timing.permitLeadMs ?? 0) - performance.now();
      if (leftMs > 0) await pause(leftMs, signal);
      const lowering = this.biasSources.permitPins.beforeMove(signal);
      if (lowering) await lowering;
    };
    this.biasSources.permitPins.follow(() => this.state.transmitPermit);
    const { biasSources, planner } = this;
    const publish = (): void => this.publish();
    this.actor = createActor(arrayMachine, {
      input: { rig, biasSources, planner, steering, publish, emit, awaitLead, onIdentified },
    });
    this.current = this.describe(0);
    this.actor.subscribe(() => this.publish());
  }

  /** After a stall, reading this withdraws the permit first. */
  get state(): ArrayState {
    this.stalls.look();
    return this.current;
  }

  /** What each source that has answered calls itself. */
  get identities(): ReadonlyMap<string, string> {
    return this.biasSources.pins.identities;
  }

  get identityCautions(): string[] {
    return this.biasSources.pins.cautions;
  }

  /** The lines that are not confirmed at their safe bias, in any state. */
  get liveChannels(): LiveChannel[] {
    return this.biasSources.liveChannels;
  }

  /** Connects; resolves once that has succeeded or failed. Reconnection goes on by itself. */
  async start(): Promise<ArrayState> {
    this.stalls.start();
    this.actor.start();
    if (this.memory?.wasStopped) this.actor.send({ type: 'stop' });
    await waitFor(this.actor, (snapshot) => !snapshot.hasTag('connecting'));
    return this.current;
  }

  scan(request: ScanRequest, by?: string): Promise<Plan> {
    return this.ask('scan', by, request, (pending) => {
      this.actor.send({ type: 'move', request: pending, biasTarget: this.planner.scanTarget(request) });
    }) as Promise<Plan>;
  }

  setBias(request: BiasRequest, by?: string): Promise<Plan> {
    return this.ask('bias', by, request, (pending) => {
      this.actor.send({ type: 'move', request: pending, biasTarget: this.planner.biasTarget(request) });
    }) as Promise<Plan>;
  }

  async park(by?: string): Promise<ArrayState> {
    await this.ask('park', by, undefined, (pending) =>
      this.actor.send({ type: 'move', request: pending, biasTarget: null }),
    );
    return this.current;
  }

  async stop(by?: string): Promise<ArrayState> {
    await this.ask('stop', by, undefined, (pending) => {
      this.actor.send({ type: 'stop' });
      pending.accept(null);
    });
    await new Promise((resolve) => {
      const timer = setTimeout(resolve, STORE_STOP_MS);
      void Promise.resolve(this.memory?.markStopped(true)).then(() => resolve(clearTimeout(timer)));
    });
    return this.current;
  }

  async reset(by?: string): Promise<ArrayState> {
    await this.ask('reset', by, undefined, (pending) => this.actor.send({ type: 'reset', request: pending }));
    return this.current;
  }

  /** Takes up another calibration and its table, and parks: a bias from the old table is no longer trusted. */
  retune(tuned: TunedDesign): void {
    this.planner.use(tuned);
    this.biasSources.renewLimits();
    this.actor.send({ type: 'recalibrate' });
  }

  /** Parks and disconnects. Resolves with the faults of any source whose safe bias could not be confirmed. */
  async close(): Promise<readonly Fault[]> {
    this.actor.start().send({ type: 'shutdown' });
    const { context } = await waitFor(this.actor, (snapshot) => snapshot.matches('closed'));
    this.stalls.stop();
    await this.planner.close();
    return context.faults;
  }

  subscribe(listener: (state: ArrayState) => void): () => void {
    return this.subscribers.add(listener);
  }

  observe(listener: (event: ControllerEvent) => void): () => void {
    return this.observers.add(listener);
  }

  /** Gives a request its place in the statechart, and reports the request and its answer to observers. */
  private ask(
    action: Action,
    by = 'script',
    request: ScanRequest | BiasRequest | undefined,
    send: (pending: PendingRequest) => void,
  ): Promise<Plan | null> {
    const id = ++this.lastId;
    const startMs = performance.now();
    this.observers.notify({ type: 'request', id, by, action, request });
    return new Promise((resolve, reject) => {
      const accept = (plan: Plan | null): void => {
        resolve(plan);
        const [elapsedMs, channels] = [performance.now() - startMs, this.biasSources.channelStates];
        this.observers.notify({ type: 'answer', id, action, elapsedMs, plan: plan ?? undefined, channels });
      };
      const refuse = (reason: unknown): void => {
        reject(reason);
        const code = reason instanceof InputError || reason instanceof Refusal ? reason.code : 'internal';
        this.observers.notify({
          type: 'answer',
          id,
          action,
          elapsedMs: performance.now() - startMs,
          error: { code, message: messageOf(reason) },
        });
      };
      try {
        send({ accept, refuse });
      } catch (error) {
        refuse(error);
      }
    });
  }

  private describe(seq: number): ArrayState {
    const { tags, context } = this.actor.getSnapshot();
    const state = STATE_NAMES.find((name) => tags.has(name)) ?? 'fault';
    const { design, calibration } = this.planner.tuned;
    const { biasTarget, plan, rechecking } = context;
    const permitOff = whyPermitIsOff({
      state,
      target: biasTarget,
      plan,
      rechecking,
      maxVswr: context.rig.permitMaxVswr,
      roomProblem: plan && state === 'holding' ? this.planner.roomProblem(plan) : undefined,
    });
    const isLatched = state === 'stopped' || state === 'fault';
    return {
      seq,
      state,
      transmitPermit: permitOff === null,
      permitOff,
      permitLifetimeMs: PERMIT_LIFETIME_MS,
      liveChannels: isLatched ? this.biasSources.liveChannels : null,
      ...(isLatched && { recovery: this.recovery }),
      plan: context.plan,
      fault: context.faults[0] ?? null,
      target: state === 'fault' ? null : (context.biasTarget?.direction ?? null),
      channels: this.biasSources.channelStates,
      backend: this.backend,
      design: design.name,
      calibration,
    };
  }

  private get recovery(): Recovery {
    const snapshot = this.actor.getSnapshot();
    if (snapshot.hasTag('secured')) return { canReset: true, message: 'A reset can succeed now.' };
    if (!snapshot.matches('open')) return { canReset: false, message: 'The controller is shutting down.' };
    const causes = snapshot.context.obstacles.map(({ message }) => message).join(' ');
    const message = causes
      ? `A reset can succeed once this is put right: ${causes}`
      : 'A reset can succeed once every source has confirmed its safe bias.';
    return { canReset: false, message };
  }

  private publish(): void {
    const next = this.describe(this.current.seq + 1);
    const last = this.current;
    if (isSame(next, last)) return;
    // Readings from before a stall confirm nothing. The statechart hears of it next, and publishes again.
    if (next.transmitPermit && this.stalls.look()) return;
    this.current = next;
    if (next.transmitPermit !== last.transmitPermit) this.biasSources.permitPins.changed(next.transmitPermit);
    // A subscriber's own request may publish a newer state, which this one must not follow.
    this.subscribers.notify(next, () => this.current !== next);
    if (last.transmitPermit && !next.transmitPermit) this.permitEndedAtMs = performance.now();
    // The lead time is not owed after a stop or a fault, even if a shutdown comes next.
    if (this.actor.getSnapshot().matches({ open: 'halted' })) this.permitEndedAtMs = Number.NEGATIVE_INFINITY;
    if (last.state === 'stopped' && next.state !== 'stopped') void this.memory?.markStopped(false);
  }
}

function isSame(a: ArrayState, b: ArrayState): boolean {
  const sameVolts = (channel: ChannelState, i: number): boolean =>
    channel.commandedV === b.channels[i].commandedV && channel.readBackV === b.channels[i].readBackV;
  const keys = ['state', 'plan', 'fault', 'target', 'calibration'] as const;
  return (
    keys.every((key) => a[key] === b[key]) &&
    a.permitOff?.code === b.permitOff?.code &&
    a.recovery?.message === b.recovery?.message &&
    a.channels.every(sameVolts) &&
    JSON.stringify(a.liveChannels) === JSON.stringify(b.liveChannels)
  );
}
