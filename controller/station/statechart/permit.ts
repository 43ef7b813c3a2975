import type { BiasTarget } from '../../planning/bias-target.js';
import type { Plan } from '../../planning/plan.js';
import type { PermitOff, StateName } from '../state/array-state.js';

/** A client drops a permit that nothing has renewed for this long. */
export const PERMIT_LIFETIME_MS = 1500;

const BY_STATE: Readonly<Record<Exclude<StateName, 'holding'>, PermitOff>> = {
  connecting: { code: 'connecting', message: 'The sources are still connecting.' },
  parked: { code: 'parked', message: 'The array is parked.' },
  slewing: { code: 'slewing', message: 'The bias is moving.' },
  settling: { code: 'settling', message: 'The bias is not confirmed yet.' },
  stopped: { code: 'stopped', message: 'The array is stopped.' },
  fault: { code: 'fault', message: 'There is a fault.' },
};
const MANUAL_BIAS: PermitOff = { code: 'manual-bias', message: 'The bias was set by hand.' };
const RECHECKING: PermitOff = { code: 'rechecking', message: 'The bias is being read again.' };

export interface PermitFacts {
  readonly state: StateName;
  readonly target: BiasTarget | null;
  readonly plan: Plan | null;
  /** Whether a surprising reading or a stall has put the confirmed bias in doubt. */
  readonly rechecking: boolean;
  readonly maxVswr: number | undefined;
  /** Why the plan's bias has no room for the stated RF power, if it has none. */
  readonly roomProblem?: string;
}

/** Why the transmit permit is off; null if it is given. */
export function whyPermitIsOff(facts: PermitFacts): PermitOff | null {
  const { state, target, plan, rechecking, maxVswr, roomProblem } = facts;
  if (state !== 'holding') return BY_STATE[state];
  if (target?.kind !== 'scan' || !plan) return MANUAL_BIAS;
  if (roomProblem) return { code: 'rf-power', message: roomProblem };
  const { worstVswr } = plan.prediction;
  if (maxVswr !== undefined && !(worstVswr <= maxVswr)) {
    const message = `The predicted VSWR reaches ${worstVswr.toFixed(3)}, over the rig's permitMaxVswr of ${maxVswr}.`;
    return { code: 'vswr', message };
  }
  return rechecking ? RECHECKING : null;
}
