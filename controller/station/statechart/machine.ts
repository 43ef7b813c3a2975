import { and, assign, enqueueActions, setup, stateIn } from 'xstate';
import type { BiasTarget } from '../../planning/bias-target.js';
import type { Plan } from '../../planning/plan.js';
import { faultsOf } from '../bias/bias-fault.js';
import type { ControllerEvent, Fault } from '../state/array-state.js';
import { Refusal } from '../state/refusal.js';
import { type ActorInput, actors } from './actors.js';

/** A request that waits for its one answer. */
export interface PendingRequest {
  accept(plan: Plan | null): void;
  refuse(refusal: Refusal): void;
}

interface ChartInput extends Omit<ActorInput, 'biasTarget'> {
  emit(event: ControllerEvent): void;
}

interface ChartContext extends ChartInput, ActorInput {
  readonly pending: PendingRequest | null;
  readonly plan: Plan | null;
  /** One for each source and cause since the last reset; the first is the root cause. */
  readonly faults: readonly Fault[];
  /** Failed attempts to reach the safe bias, which set the backoff. */
  readonly attempts: number;
  /** Why the last of those attempts failed; empty once one has succeeded. */
  readonly obstacles: readonly Fault[];
  /** Whether a held bias is in doubt until the next check has passed. */
  readonly rechecking: boolean;
}

type ChartEvent =
  | { type: 'move'; request: PendingRequest; biasTarget: BiasTarget | null }
  | { type: 'stop' }
  | { type: 'reset'; request: PendingRequest }
  | { type: 'fault'; error: unknown }
  | { type: 'doubt' }
  | { type: 'stall' }
  | { type: 'recalibrate' }
  | { type: 'shutdown' };

/** Faults of the link alone. An overload or a drift always waits for a person. */
const RESUMABLE = ['disconnected', 'timeout', 'garbled', 'not-found', 'locked'];

const work = ({ context }: { context: ChartContext }): ActorInput => context;
const errorIn = (event: object): unknown => ('error' in event ? event.error : undefined);

const chart = setup({
  types: { input: {} as ChartInput, context: {} as ChartContext, events: {} as ChartEvent },
  actors,
  delays: {
    // One more millisecond, because a timer can fire that much early.
    settle: ({ context }) => Math.ceil(context.biasSources.unsettledMs) + 1,
    heartbeat: ({ context }) => context.rig.timing.heartbeatMs,
    backoff: ({ context: { rig, attempts } }) =>
      Math.min(rig.timing.reconnectMaxMs, rig.timing.reconnectMs * 2 ** Math.max(0, attempts - 1)),
  },
  guards: {
    needsSolving: ({ event }) =>
      event.type === 'move' && event.biasTarget !== null && event.biasTarget.bias === undefined,
    isParking: ({ context }) => context.biasTarget === null,
    isSettled: ({ context }) => context.biasSources.unsettledMs === 0,
    resetIsWaiting: ({ context }) => context.pending !== null,
    mayResume: ({ context }) => context.rig.autoResume && context.faults.every(({ code }) => RESUMABLE.includes(code)),
  },
  actions: {
    /** The newest request takes the place of the one that waits. */
    take: enqueueActions(({ context: { pending }, event, enqueue }) => {
      if (event.type !== 'move' && event.type !== 'reset') return;
      if (pending)
        enqueue(() => pending.refuse(new Refusal('superseded', 'A newer request took the place of this one.')));
      enqueue.assign({ pending: event.request, biasTarget: event.type === 'move' ? event.biasTarget : null });
    }),
    accept: enqueueActions(({ context: { pending, plan }, enqueue }) => {
      enqueue(() => pending?.accept(plan));
      enqueue.assign({ pending: null });
    }),
    /** Drops the target, and refuses the request that waits. */
    abandon: enqueueActions(({ context: { pending }, enqueue }, why: Pick<Refusal, 'code' | 'message'>) => {
      enqueue(() => pending?.refuse(new Refusal(why.code, why.message)));
      enqueue.assign({ pending: null, biasTarget: null });
    }),
    refuse: ({ event }, why: Pick<Refusal, 'code' | 'message'>) => {
      if ('request' in event) event.request.refuse(new Refusal(why.code, why.message));
    },
    /** Records the event's faults and refuses the request that waits. A scan that was being held is kept, to resume. */
    fail: enqueueActions(({ context, event, enqueue }) => {
      const seen = faultsOf(errorIn(event));
      const fresh = seen.filter(
        (fault) => !context.faults.some((old) => old.code === fault.code && old.source === fault.source),
      );
      const { pending, biasTarget } = context;
      enqueue(() => {
        for (const fault of fresh) context.emit({ type: 'fault', fault });
        pending?.refuse(new Refusal('fault', seen.map(({ message }) => message).join(' ')));
      });
      const wasHeld = pending === null && biasTarget?.kind === 'scan';
      enqueue.assign({ faults: [...context.faults, ...fresh], pending: null, biasTarget: wasHeld ? biasTarget : null });
    }),
    doubt: assign({ rechecking: true }),
    trust: assign({ rechecking: false }),
    countAttempt: assign(({ context, event }) => ({
      attempts: context.attempts + 1,
      obstacles: faultsOf(errorIn(event)),
    })),
    reportApplied: ({ context }) => context.emit({ type: 'applied', channels: context.biasSources.channelStates }),
  },
});

const STOPPED = { code: 'stopped', message: 'The array is stopped. Reset it first.' } as const;
const CLOSED = { code: 'closed', message: 'The controller is shutting down.' } as const;
const toFault = { target: '#fault', actions: 'fail' } as const;

/** Checks and reads every box, again and again. */
const heartbeat = {
  initial: 'resting',
  states: {
    resting: { after: { heartbeat: 'checking' } },
    checking: {
      invoke: { src: 'confirm', input: work, onDone: { target: 'resting', actions: 'trust' }, onError: toFault },
    },
  },
} as const;

/** The outputs follow requests. */
const running = chart.createStateConfig({
  id: 'running',
  initial: 'slewing',
  entry: assign({ faults: [], attempts: 0 }),
  on: {
    move: [
      { guard: 'needsSolving', target: '.solving', actions: 'take' },
      { target: '.slewing', actions: 'take' },
    ],
    reset: { actions: ({ event }) => event.request.accept(null) },
    recalibrate: {
      target: '.slewing',
      actions: { type: 'abandon', params: { code: 'superseded', message: 'The calibration changed. Ask again.' } },
    },
    fault: toFault,
  },
  states: {
    solving: {
      tags: 'slewing',
      invoke: {
        src: 'solve',
        input: work,
        onDone: {
          target: 'slewing',
          actions: assign({
            biasTarget: ({ context: { biasTarget }, event }) => biasTarget && { ...biasTarget, bias: event.output },
          }),
        },
        onError: toFault,
      },
    },
    slewing: {
      tags: 'slewing',
      invoke: {
        src: 'ramp',
        input: work,
        onDone: [
          { guard: 'isSettled', target: 'confirming', actions: 'reportApplied' },
          { target: 'settling', actions: 'reportApplied' },
        ],
        onError: toFault,
      },
    },
    settling: { tags: 'settling', after: { settle: 'confirming' } },
    confirming: {
      tags: 'settling',
      on: { stall: { target: 'confirming', reenter: true } },
      invoke: {
        src: 'verify',
        input: work,
        onDone: [
          { guard: 'isParking', target: 'parked' },
          { target: 'holding', actions: assign({ plan: ({ event }) => event.output }) },
        ],
        onError: toFault,
      },
    },
    holding: {
      tags: 'holding',
      entry: 'accept',
      exit: assign({ plan: null, rechecking: false }),
      on: { doubt: { actions: 'doubt' }, stall: { target: '.checking', actions: 'doubt' } },
      ...heartbeat,
    },
    parked: { tags: 'parked', entry: 'accept', ...heartbeat },
  },
});

const secure = { src: 'secure', input: work, onDone: { target: 'safe', actions: 'reportApplied' } } as const;
const backOff = { target: 'waiting', actions: ['fail', 'countAttempt'] } as const;

/** The outputs go to the safe bias and stay there, while a latch remembers why. */
const halted = chart.createStateConfig({
  type: 'parallel',
  on: { reset: { actions: 'take' } },
  states: {
    latch: {
      initial: 'fault',
      states: {
        fault: {
          id: 'fault',
          tags: 'fault',
          on: {
            stop: { target: 'stopped', actions: { type: 'abandon', params: STOPPED } },
            move: {
              actions: {
                type: 'refuse',
                params: ({ context }) => ({
                  code: 'fault',
                  message: `${context.faults[0].message} Put that right, then reset.`,
                }),
              },
            },
          },
        },
        stopped: {
          id: 'stopped',
          tags: 'stopped',
          on: {
            stop: { actions: { type: 'abandon', params: STOPPED } },
            move: { actions: { type: 'refuse', params: STOPPED } },
          },
        },
      },
    },
    outputs: {
      initial: 'securing',
      on: { recalibrate: { target: '.securing', actions: assign({ biasTarget: null }) }, fault: { actions: 'fail' } },
      states: {
        securing: {
          // A reset that came during this attempt gets one of its own: the cable may have been put back meanwhile.
          invoke: { ...secure, onError: [{ guard: 'resetIsWaiting', target: 'resetting' }, backOff] },
        },
        resetting: { invoke: { ...secure, onError: backOff } },
        waiting: {
          after: { backoff: 'securing' },
          on: { stop: 'securing', reset: { target: 'resetting', actions: 'take' } },
        },
        safe: {
          tags: 'secured',
          entry: assign({ obstacles: [] }),
          always: [
            { guard: 'resetIsWaiting', target: '#running' },
            { guard: and([stateIn('#fault'), 'mayResume']), target: '#running' },
          ],
          after: { heartbeat: 'checking' },
          on: { fault: { target: 'securing', actions: 'fail' } },
        },
        checking: {
          tags: 'secured',
          invoke: { src: 'confirm', input: work, onDone: 'safe', onError: { target: 'securing', actions: 'fail' } },
          on: { fault: { target: 'securing', actions: 'fail' } },
        },
      },
    },
  },
});

const refuseAsClosed = { actions: { type: 'refuse', params: CLOSED } } as const;

/** The one statechart that owns the array. Its tags are the public state names. */
export const arrayMachine = chart.createMachine({
  context: ({ input }) => ({
    ...input,
    biasTarget: null,
    pending: null,
    plan: null,
    faults: [],
    attempts: 0,
    obstacles: [],
    rechecking: false,
  }),
  initial: 'open',
  states: {
    open: {
      initial: 'connecting',
      on: {
        stop: { target: '#stopped', actions: { type: 'abandon', params: STOPPED } },
        shutdown: { target: 'closing', actions: [{ type: 'abandon', params: CLOSED }, assign({ faults: [] })] },
      },
      states: {
        connecting: {
          tags: 'connecting',
          invoke: { src: 'takeOver', input: work, onDone: 'running', onError: toFault },
          on: {
            move: {
              actions: { type: 'refuse', params: { code: 'connecting', message: 'The sources are still connecting.' } },
            },
            reset: { actions: 'take' },
            fault: toFault,
          },
        },
        running,
        halted,
      },
    },
    closing: {
      tags: 'stopped',
      invoke: {
        src: 'close',
        input: work,
        onDone: { target: 'closed', actions: 'reportApplied' },
        onError: { target: 'closed', actions: 'fail' },
      },
      on: { move: refuseAsClosed, reset: refuseAsClosed },
    },
    closed: { tags: 'stopped', on: { move: refuseAsClosed, reset: refuseAsClosed } },
  },
});
