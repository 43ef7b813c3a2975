import { DeviceError } from '../../../hal/device-error.js';
import { messageOf } from '../../../sim/base/input-error.js';
import type { Channel } from '../../config/rig/channel.js';
import type { Fault, FaultCode } from '../state/array-state.js';

/** A reason why the bias cannot be trusted, with the source that it concerns. */
export class BiasFault extends Error {
  override readonly name = 'BiasFault';

  constructor(
    readonly code: FaultCode,
    message: string,
    readonly source: string | null,
  ) {
    super(message);
  }

  /** Anything thrown while talking to `source`. Outputs that the device blames are named as in `channels`. */
  static from(error: unknown, source: string, channels: readonly Channel[] = []): BiasFault {
    if (error instanceof BiasFault) return error;
    const named = `Source "${source}": ${messageOf(error)}`;
    if (!(error instanceof DeviceError)) return new BiasFault('internal', named, source);
    const blamed = channels.filter(({ output }) => error.outputs.includes(output));
    const wiring = blamed.map(({ output, name }) => ` Output ${output} is ${name}.`);
    return new BiasFault(error.code, named + wiring.join(''), source);
  }
}

/** The faults behind anything thrown, stamped with the present time. */
export function faultsOf(error: unknown): Fault[] {
  if (error instanceof AggregateError) return error.errors.flatMap(faultsOf);
  const { code, source } = error instanceof BiasFault ? error : { code: 'internal' as const, source: null };
  return [{ code, message: messageOf(error), source, at: new Date().toISOString() }];
}
