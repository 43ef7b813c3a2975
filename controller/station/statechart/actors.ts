import { fromPromise } from 'xstate';
import type { Bias } from '../../../sim/model/tuning-state.js';
import type { Rig } from '../../config/rig/rig.js';
import type { BiasTarget } from '../../planning/bias-target.js';
import type { Plan } from '../../planning/plan.js';
import { type Planner, wantedVolts } from '../../planning/planner.js';
import type { BeamSteering } from '../beam/rig-beamformer.js';
import type { BiasSources } from '../bias/bias-sources.js';

/** What the statechart's actors work on. A null target is the safe bias. */
export interface ActorInput {
  readonly biasSources: BiasSources;
  readonly planner: Planner;
  readonly steering?: BeamSteering;
  readonly rig: Pick<Rig, 'timing' | 'autoResume' | 'permitMaxVswr'>;
  readonly biasTarget: BiasTarget | null;
  /** Resolves once the transmitter has had the rig's lead time since the permit was withdrawn. */
  awaitLead(signal: AbortSignal): Promise<void>;
  /** Tells subscribers of the outputs, while a state lasts. */
  publish(): void;
  /** Called whenever every source has been identified anew. No request is served until it resolves. */
  onIdentified(): Promise<void>;
}

/** Whether `work` resolves within `ms`. Rejects if it fails by then. */
function endsWithin(work: Promise<void>, ms: number): Promise<boolean> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(resolve, ms, false);
    work.then(() => resolve(true), reject).finally(() => clearTimeout(timer));
  });
}

/** Moves the bias and the beam side by side. The bias is checked at each heartbeat while the beam takes longer. */
async function retune(input: ActorInput, target: BiasTarget, signal: AbortSignal): Promise<void> {
  const { biasSources, rig } = input;
  const steering = target.kind === 'lines' ? undefined : input.steering;
  const moveBias = (until: AbortSignal): Promise<void> =>
    biasSources.moveTo((channel) => wantedVolts(channel, target), until);
  signal.throwIfAborted();
  if (steering?.isInstant) void steering.steer(target.direction, signal);
  if (!steering || steering.isInstant) return moveBias(signal);
  // An actor's own failure does not abort its signal, and the failure of either half must end the other.
  const both = new AbortController();
  signal.addEventListener('abort', () => both.abort(signal.reason));
  const steered = steering.steer(target.direction, both.signal);
  const moveAndWatch = async (): Promise<void> => {
    await moveBias(both.signal);
    while (!(await endsWithin(steered, biasSources.unsettledMs + rig.timing.heartbeatMs))) {
      await biasSources.confirm(both.signal);
      input.publish();
    }
  };
  try {
    await Promise.all([steered, moveAndWatch()]);
  } catch (error) {
    both.abort(error);
    throw error;
  }
}

/** Leaving the state that invoked an actor aborts its signal, which keeps its further commands off the wire. */
export const actors = {
  takeOver: fromPromise<void, ActorInput>(({ input, signal }) =>
    input.biasSources.takeOver(signal).then(input.onIdentified),
  ),
  solve: fromPromise<Bias | undefined, ActorInput>(async ({ input: { planner, biasTarget }, signal }) =>
    biasTarget ? planner.solve(biasTarget, signal) : undefined,
  ),
  ramp: fromPromise<void, ActorInput>(async ({ input, signal }) => {
    await input.awaitLead(signal);
    return input.biasTarget ? retune(input, input.biasTarget, signal) : input.biasSources.park(signal);
  }),
  confirm: fromPromise<void, ActorInput>(({ input, signal }) => input.biasSources.confirm(signal)),
  /** The prediction is made here, where an error is a fault; in an action it would end the statechart. */
  verify: fromPromise<Plan | null, ActorInput>(async ({ input: { biasSources, planner, biasTarget }, signal }) => {
    await biasSources.confirm(signal);
    signal.throwIfAborted();
    if (!biasTarget) return null;
    const plan = await planner.describe(biasTarget, biasSources.channelStates, signal);
    if (!planner.isSlow) return plan;
    // Time has passed, and the permit must rest on a fresh read-back.
    signal.throwIfAborted();
    await biasSources.confirm(signal);
    return plan;
  }),
  secure: fromPromise<void, ActorInput>(({ input, signal }) =>
    input.biasSources.secure(signal).then(input.onIdentified),
  ),
  close: fromPromise<void, ActorInput>(({ input, signal }) =>
    input.awaitLead(signal).then(() => input.biasSources.close()),
  ),
};
