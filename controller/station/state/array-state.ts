import type { DeviceFailure } from '../../../hal/device-error.js';
import type { OpenCode } from '../../../sim/base/input-error.js';
import type { Direction } from '../../../sim/scan/direction.js';
import type { Backend } from '../../config/rig/rig.js';
import type { BiasRequest, ScanRequest } from '../../planning/bias-target.js';
import type { Plan } from '../../planning/plan.js';

/** The states that the controller shows. */
export const STATE_NAMES = ['connecting', 'parked', 'slewing', 'settling', 'holding', 'stopped', 'fault'] as const;
/** One of `STATE_NAMES`. */
export type StateName = (typeof STATE_NAMES)[number];

/** Why the bias cannot be trusted. */
export type FaultCode =
  DeviceFailure | 'beamformer' | 'drift' | 'internal' | 'maybe-swapped' | 'range' | 'unsafe' | 'unsteady';

/** Why the bias cannot be trusted. It is latched until a reset. */
export interface Fault {
  readonly code: OpenCode<FaultCode>;
  readonly message: string;
  /** Name of the source that failed. */
  readonly source: string | null;
  /** ISO 8601. */
  readonly at: string;
}

/** Volts at the array, after any amplifier; null while unknown. */
export interface ChannelState {
  readonly name: string;
  readonly commandedV: number | null;
  readonly readBackV: number | null;
}

/** Why the transmit permit is off: the state's name, or one of four reasons that arise while holding. */
export const PERMIT_OFF_CODES = [
  'connecting',
  'parked',
  'slewing',
  'settling',
  'stopped',
  'fault',
  'manual-bias',
  'rf-power',
  'vswr',
  'rechecking',
] as const;

/** Why the transmit permit is off. */
export interface PermitOff {
  readonly code: (typeof PERMIT_OFF_CODES)[number];
  readonly message: string;
}

/** A line that has not been confirmed at its safe bias. */
export interface LiveChannel {
  readonly name: string;
  readonly source: string;
  /** At the array: the last level written or read, whichever is further from the safe bias. Null if there is neither. */
  readonly lastKnownV: number | null;
}

/** Whether a reset would clear a stop or a fault now, and if not, what it waits for. */
export interface Recovery {
  readonly canReset: boolean;
  readonly message: string;
}

/** What the controller knows of the array at one moment. */
export interface ArrayState {
  /** Rises with every change. */
  readonly seq: number;
  readonly state: StateName;
  /** True only while a scan's bias is settled and confirmed by read-back, and any beamformer has answered. */
  readonly transmitPermit: boolean;
  /** Null while the permit is given. */
  readonly permitOff: PermitOff | null;
  /** A client must drop the permit once it has heard nothing from the controller for this long. */
  readonly permitLifetimeMs: number;
  /** While stopped or in a fault, the lines that may still be live; otherwise null. */
  readonly liveChannels: readonly LiveChannel[] | null;
  /** Present while stopped or in a fault. */
  readonly recovery?: Recovery;
  /** The plan in force; null unless holding. */
  readonly plan: Plan | null;
  readonly fault: Fault | null;
  /** Where the array is going or holding; null when parking or parked. */
  readonly target: Direction | null;
  readonly channels: readonly ChannelState[];
  readonly backend: Backend;
  readonly design: string;
  /** Name of the active calibration. */
  readonly calibration: string | null;
}

/** A kind of request. */
export type Action = 'scan' | 'bias' | 'park' | 'stop' | 'reset';

/** What happened, for logs and metrics. Every `request` is followed by one `answer` with the same `id`. */
export type ControllerEvent =
  | {
      readonly type: 'request';
      readonly id: number;
      readonly by: string;
      readonly action: Action;
      readonly request?: ScanRequest | BiasRequest;
    }
  | {
      readonly type: 'answer';
      readonly id: number;
      readonly action: Action;
      readonly elapsedMs: number;
      readonly plan?: Plan;
      /** Unless refused: the outputs, with the read-back that confirmed them. */
      readonly channels?: readonly ChannelState[];
      readonly error?: { readonly code: string; readonly message: string };
    }
  /** The outputs came to rest: at the end of a ramp, a park included. */
  | { readonly type: 'applied'; readonly channels: readonly ChannelState[] }
  | { readonly type: 'fault'; readonly fault: Fault };

/**
 * The array, as everything above the statechart sees it. A request rejects with an `InputError` if it is malformed
 * and with a `Refusal` if it is superseded or not possible. `by` names who asked.
 */
export interface Controller {
  readonly state: ArrayState;
  /** Resolves with the plan once the bias is settled and confirmed. */
  scan(request: ScanRequest, by?: string): Promise<Plan>;
  /** Like `scan`, for a hand-picked bias; the beam and the prediction are for broadside unless it says otherwise. */
  setBias(request: BiasRequest, by?: string): Promise<Plan>;
  /** Resolves once every output is at its safe bias. */
  park(by?: string): Promise<ArrayState>;
  /** Emergency stop: latches and resolves at once, while the outputs ramp to the safe bias. */
  stop(by?: string): Promise<ArrayState>;
  /** Clears a stop or a fault; resolves once parked. */
  reset(by?: string): Promise<ArrayState>;
  /** Calls `listener` on each change of state, until the returned function is called. */
  subscribe(listener: (state: ArrayState) => void): () => void;
  observe(listener: (event: ControllerEvent) => void): () => void;
}

/** The first thing to say after a stop or a fault, in the same words in the terminal and at `/health`. */
export function describeLiveChannels(lines: readonly LiveChannel[]): string {
  if (lines.length === 0) return 'Every line is confirmed at its safe bias.';
  const listed = lines.map(
    ({ name, source, lastKnownV }) =>
      `${name} on ${source} (${lastKnownV === null ? 'volts unknown' : `last known ${Number(lastKnownV.toFixed(2))} V`})`,
  );
  return `${lines.length === 1 ? '1 line' : `${lines.length} lines`} may be live: ${listed.join(', ')}.`;
}
