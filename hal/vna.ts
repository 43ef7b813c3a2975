import { InputError } from '../sim/base/input-error.js';
import { formatQuantity } from '../sim/base/units.js';
import { type Reflection, reflectionOf } from '../sim/calibration/reflection.js';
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
  /**
   * Where the instrument's correction holds; a sweep outside it is refused. `unknown` for one that goes on correcting
   * past its calibrated band with no sign, until the rig states that band. Absent where each sweep is checked.
   */
  readonly calibratedBand?: Band | 'unknown';
}

/** A vector network analyser. Calls run in order, end within a deadline and fail with a `DeviceError`. */
export interface Vna {
  /** Opens the port and identifies the device. */
  connect(signal?: AbortSignal): Promise<VnaInfo>;
  /**
   * Γ at evenly spaced frequencies, every point of it taken after this call. Reconnects first if the link was lost.
   * A band or a number of points past the instrument's reach is refused with an `InputError`.
   */
  sweep(band: Band, points: number, signal?: AbortSignal): Promise<Reflection>;
  /**
   * S21 from the port that `sweep` uses to the other one, on the same terms. It is raw where the host corrects, so that
   * only the ratio of two such sweeps has a meaning.
   */
  sweepTransmission?(band: Band, points: number, signal?: AbortSignal): Promise<Reflection>;
  /** Hands the instrument back to its front panel. Never fails. */
  close(): Promise<void>;
}

/** The command sets that the `scpi` analyser driver speaks. */
export const VNA_DIALECTS = ['ena', 'pna', 'fieldfox', 'znb', 'librevna'] as const;
/** One of the command sets that the `scpi` analyser driver speaks. */
export type VnaDialect = (typeof VNA_DIALECTS)[number];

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
  /** Default: by the instrument's identity, or else `ena`. */
  readonly dialect?: VnaDialect;
  /** The band over which an instrument that corrects was calibrated. */
  readonly calibratedBand?: Band;
  readonly trace?: WireTrace;
}

/** What an emulated analyser's port is connected to. */
export interface Probe {
  /** Γ at this moment, noise included. */
  read(frequencyHz: ArrayLike<number>): Reflection;
  /** S21 at this moment, noise included. Without it, nothing is on the second port. */
  transmission?(frequencyHz: ArrayLike<number>): Reflection;
}

/** What a sweep measures: S11 or S21, where the array is on port 1. */
export type SweptParameter = 'reflection' | 'transmission';

/** What an emulated analyser sees. */
export function readProbe(probe: Probe, parameter: SweptParameter, frequencyHz: ArrayLike<number>): Reflection {
  if (parameter === 'reflection') return probe.read(frequencyHz);
  return probe.transmission?.(frequencyHz) ?? reflectionOf(frequencyHz, () => ({ re: 0, im: 0 }));
}

/** Instruments clamp such a request, or answer it with nonsense, and report no error. */
export function checkReach(info: VnaInfo, band: Band, points: number): void {
  const { identity, minHz, maxHz, maxPoints, calibratedBand } = info;
  if (!(band.lowHz >= minHz && band.highHz <= maxHz && band.lowHz <= band.highHz)) {
    const reach = `${formatQuantity(minHz, 'Hz')} to ${formatQuantity(maxHz, 'Hz')}`;
    const [lowHz, highHz] = [Math.max(band.lowHz, minHz), Math.min(band.highHz, maxHz)];
    const example = lowHz < highHz ? `, such as ${lowHz / 1e9}GHz:${highHz / 1e9}GHz` : '';
    const message = `The band ${formatBand(band)} is past the reach of ${identity}, ${reach}`;
    throw new InputError(`${message}. Choose a band inside it${example}.`, 'out_of_range');
  }
  if (
    typeof calibratedBand === 'object' &&
    (band.lowHz < calibratedBand.lowHz || band.highHz > calibratedBand.highHz)
  ) {
    const message = `${identity} is calibrated over ${formatBand(calibratedBand)}, which does not hold ${formatBand(band)}`;
    throw new InputError(
      `${message}. Narrow the band, or calibrate again and change "calibratedBand".`,
      'out_of_range',
    );
  }
  if (!(Number.isInteger(points) && points >= 2 && points <= maxPoints)) {
    throw new InputError(`${identity} takes from 2 to ${maxPoints} points in a sweep; got ${points}.`, 'out_of_range');
  }
}
