import { InputError } from '../sim/base/input-error.js';
import { formatQuantity } from '../sim/base/units.js';
import type { Reflection } from '../sim/calibration/reflection.js';
import { type Band, formatBand } from '../sim/scan/band.js';
import type { WireTrace } from './bias-source.js';

/** What an analyser says of itself on connecting. */
export interface VnaInfo {
  /** What the device calls itself. */
  readonly identity: string;
  readonly minHz: number;
  readonly maxHz: number;
  readonly maxPoints: number;
  /** Who applies open-short-load correction. With `host`, sweeps are raw. */
  readonly correctedBy: 'instrument' | 'host';
}

/** A vector network analyser, used as a one-port. Calls run in order, end within a deadline and fail with a `DeviceError`. */
export interface Vna {
  /** Opens the port and identifies the device. */
  connect(signal?: AbortSignal): Promise<VnaInfo>;
  /**
   * Γ at evenly spaced frequencies, every point of it taken after this call. Reconnects first if the link was lost.
   * A band or a number of points past the instrument's reach is refused with an `InputError`.
   */
  sweep(band: Band, points: number, signal?: AbortSignal): Promise<Reflection>;
  /** Hands the instrument back to its front panel. Never fails. */
  close(): Promise<void>;
}

export interface VnaSettings {
  /** A device path, a COM name or `tcp://HOST:PORT`. */
  readonly port: string;
  readonly baud?: number;
  /** Deadline for one exchange, on top of the time that a sweep takes. */
  readonly timeoutMs?: number;
  /** The top of the instrument's reach, in place of what the driver works out. */
  readonly maxHz?: number;
  /** Of an analyser with several, counted from 1. */
  readonly testPort?: number;
  readonly trace?: WireTrace;
}

/** What an emulated analyser's port is connected to. */
export interface Probe {
  /** Γ at this moment, noise included. */
  read(frequencyHz: ArrayLike<number>): Reflection;
}

/** Instruments clamp such a request, or answer it with nonsense, and report no error. */
export function checkReach({ identity, minHz, maxHz, maxPoints }: VnaInfo, band: Band, points: number): void {
  if (!(band.lowHz >= minHz && band.highHz <= maxHz && band.lowHz <= band.highHz)) {
    const reach = `${formatQuantity(minHz, 'Hz')} to ${formatQuantity(maxHz, 'Hz')}`;
    const [lowHz, highHz] = [Math.max(band.lowHz, minHz), Math.min(band.highHz, maxHz)];
    const example = lowHz < highHz ? `, such as ${lowHz / 1e9}GHz:${highHz / 1e9}GHz` : '';
    const message = `The band ${formatBand(band)} is past the reach of ${identity}, ${reach}`;
    throw new InputError(`${message}. Choose a band inside it${example}.`, 'out_of_range');
  }
  if (!(Number.isInteger(points) && points >= 2 && points <= maxPoints)) {
    throw new InputError(`${identity} takes from 2 to ${maxPoints} points in a sweep; got ${points}.`, 'out_of_range');
  }
}
