import type { OpenCode } from '../../../sim/base/input-error.js';

// The other way a well-formed request fails, for the layers that may not import the hal.
export { DeviceError, type DeviceFailure } from '../../../hal/device-error.js';

/** Why a request was not carried out. The last five are a calibration's `FitRefusal`. */
export type RefusalCode =
  | 'aborted'
  | 'bias_moved'
  | 'closed'
  | 'connecting'
  | 'fault'
  | 'job_ended'
  | 'job_running'
  | 'no_calibration'
  | 'not_holding'
  | 'not_in_control'
  | 'not_pausable'
  | 'program_ended'
  | 'stopped'
  | 'superseded'
  | 'dead_channel'
  | 'drifted'
  | 'no_response'
  | 'not_identifiable'
  | 'poor_fit';

/** A well-formed request that was not carried out: superseded, or not possible in this state. Routes answer 409. */
export class Refusal extends Error {
  override readonly name = 'Refusal';

  constructor(
    readonly code: OpenCode<RefusalCode>,
    message: string,
  ) {
    super(message);
  }
}
