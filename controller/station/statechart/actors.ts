import { fromPromise } from 'xstate';
import type { Bias } from '../../../sim/model/tuning-state.js';
import type { BiasTarget } from '../../planning/bias-target.js';
import type { Plan } from '../../planning/plan.js';
import { type Planner, wantedVolts } from '../../planning/planner.js';
import type { BiasSources } from '../bias/bias-sources.js';

/** What the statechart's actors work on. A null target is the safe bias. */
export interface ActorInput {
  readonly biasSources: BiasSources;
  readonly planner: Planner;
  readonly biasTarget: BiasTarget | null;
  /** Resolves once the transmitter has had the rig's lead time since the permit was withdrawn. */
  awaitLead(signal: AbortSignal): Promise<void>;
  /** Called whenever every source has been identified anew. No request is served until it resolves. */
  onIdentified(): Promise<void>;
}

/** Leaving the state that invoked an actor aborts its signal, which keeps its further commands off the wire. */
export const actors = {
  takeOver: fromPromise<void, ActorInput>(({ input, signal }) =>
    input.biasSources.takeOver(signal).then(input.onIdentified),
  ),
  solve: fromPromise<Bias | undefined, ActorInput>(async ({ input: { planner, biasTarget }, signal }) =>
    biasTarget ? planner.solve(biasTarget, signal) : undefined,
  ),
  ramp: fromPromise<void, ActorInput>(async ({ input: { biasSources, biasTarget, awaitLead }, signal }) => {
    await awaitLead(signal);
    return biasTarget
      ? biasSources.moveTo((channel) => wantedVolts(channel, biasTarget), signal)
      : biasSources.park(signal);
  }),
  confirm: fromPromise<void, ActorInput>(({ input, signal }) => input.biasSources.confirm(signal)),
  /** The prediction is made here, where an error is a fault; in an action it would end the statechart. */
  verify: fromPromise<Plan | null, ActorInput>(async ({ input: { biasSources, planner, biasTarget }, signal }) => {
    await biasSources.confirm(signal);
    signal.throwIfAborted();
    return biasTarget && planner.describe(biasTarget, biasSources.channelStates);
  }),
  secure: fromPromise<void, ActorInput>(({ input, signal }) =>
    input.biasSources.secure(signal).then(input.onIdentified),
  ),
  close: fromPromise<void, ActorInput>(({ input, signal }) =>
    input.awaitLead(signal).then(() => input.biasSources.close()),
  ),
};
