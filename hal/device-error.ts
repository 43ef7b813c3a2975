/** Why an instrument cannot be used. */
export type DeviceFailure =
  | 'not-found'
  | 'permission'
  | 'locked'
  | 'wrong-device'
  | 'timeout'
  | 'disconnected'
  | 'garbled'
  | 'rejected'
  | 'overload'
  | 'tripped'
  | 'interlock'
  | 'output-off';

/** An instrument or its link failed. Commands exit 1 on it; the controller turns it into a fault. */
export class DeviceError extends Error {
  override readonly name = 'DeviceError';

  constructor(
    readonly code: DeviceFailure,
    message: string,
    /** The outputs at fault, where the device says. */
    readonly outputs: readonly number[] = [],
  ) {
    super(message);
  }
}
