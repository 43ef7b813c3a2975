// The other way a well-formed request fails, for the layers that may not import the hal.
export { DeviceError } from '../../../hal/device-error.js';

/** A well-formed request that was not carried out: superseded, or not possible in this state. Routes answer 409. */
export class Refusal extends Error {
  override readonly name = 'Refusal';

  constructor(
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}
