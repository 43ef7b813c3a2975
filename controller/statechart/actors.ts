import { fromPromise } from 'xstate';
import type { Bias } from '../../sim/tuning-state.js';
import type { Plan } from '../array-state.js';
import type { Bank } from '../bias/bank.js';
import type { Goal } from '../goal.js';
import { type Planner, wantedVolts } from '../planner.js';

/** What the statechart's actors work on. A null goal is the safe bias. */
export interface Work {
  readonly bank: Bank;
  readonly planner: Planner;
  readonly goal: Goal | null;
  /** Resolves once the transmitter has had the rig's lead time since the permit was withdrawn. */
  awaitLead(signal: AbortSignal): Promise<void>;
  /** Called whenever every source has been identified anew. No request is served until it resolves. */
  onIdentified(): Promise<void>;
}

/** Leaving the state that invoked an actor aborts its signal, which keeps its further commands off the wire. */
export const actors = {
  takeOver: fromPromise<void, Work>(({ input, signal }) => input.bank.takeOver(signal).then(input.onIdentified)),
  solve: fromPromise<Bias | undefined, Work>(async ({ input: { planner, goal }, signal }) =>
    goal ? planner.solve(goal, signal) : undefined,
  ),
  ramp: fromPromise<void, Work>(async ({ input: { bank, goal, awaitLead }, signal }) => {
    await awaitLead(signal);
    return goal ? bank.moveTo((channel) => wantedVolts(channel, goal), signal) : bank.park(signal);
  }),
  confirm: fromPromise<void, Work>(({ input, signal }) => input.bank.confirm(signal)),
  /** The prediction is made here, where an error is a fault; in an action it would end the statechart. */
  verify: fromPromise<Plan | null, Work>(async ({ input: { bank, planner, goal }, signal }) => {
    await bank.confirm(signal);
    signal.throwIfAborted();
    return goal && planner.describe(goal, bank.channelStates);
  }),
  secure: fromPromise<void, Work>(({ input, signal }) => input.bank.secure(signal).then(input.onIdentified)),
  close: fromPromise<void, Work>(({ input, signal }) => input.awaitLead(signal).then(() => input.bank.close())),
};
