import type { z } from 'zod';
import type { DeviceError } from './device-error.js';

/** Volts at a source's own terminals, before any amplifier, by output number as the device counts them. */
export type Levels = ReadonlyMap<number, number>;

/** What a source can put out. */
export interface SourceRange {
  readonly outputs: readonly number[];
  readonly minV: number;
  readonly maxV: number;
  /** Where outputs stop short of `maxV`: how far each reaches, in the order of `outputs`. */
  readonly outputMaxV?: readonly number[];
}

/** The highest level that one output gives. */
export function maxVOf(
  { outputs = [], maxV = Number.POSITIVE_INFINITY, outputMaxV }: Partial<SourceRange>,
  output: number,
): number {
  return Math.min(maxV, outputMaxV?.[outputs.indexOf(output)] ?? maxV);
}

/** What a bias source says of itself on connecting. */
export interface SourceInfo extends SourceRange {
  /** What the device calls itself. */
  readonly identity: string;
  /** Distance between neighbouring codes. */
  readonly stepV: number;
  /** Whether `read` measures the terminals, asks for the set point, or only repeats acknowledged writes. */
  readonly readBack: 'measured' | 'setpoint' | 'acknowledged';
  /** How far a healthy read-back may lie from the level written. */
  readonly toleranceV: number;
  /** Bytes on the wire, both ways, to set one output. `doctor` estimates the time of a stop from it. Default 64. */
  readonly setBytes?: number;
  /** Whether one command sets every output. `setBytes` is then that command's. */
  readonly setsTogether?: boolean;
  /** How long the driver waits after each set command. It adds to the time of a stop. */
  readonly setPauseMs?: number;
  /** Whether an output that is off is switched on once it has been written on a new connection. */
  readonly switchesOn?: boolean;
  /** Present if an output may be off or clamped and still pass `check`: why, and what to do about it. */
  readonly unseenOff?: string;
  /** What else `doctor` should say of the device, a sentence each. */
  readonly remarks?: readonly string[];
  /** Present if the device has stopped by itself since an earlier connection: why. It becomes a latched fault. */
  readonly tripped?: DeviceError;
}

/** What a device may do with one output, in its own volts. */
export interface OutputLimits {
  readonly minV: number;
  readonly maxV: number;
  readonly safeV: number;
  /** At most this much in one step, and a step at most every `stepMs`. Infinity where there is no slew limit. */
  readonly maxStepV: number;
  readonly stepMs: number;
}

/** The part of a device that protects the array when the host cannot: its own limits, a watchdog and a permit pin. */
export interface Failsafe {
  /** Whether the permit pin may be high. */
  readonly mayPermit: boolean;
  /** For the outputs in use on this connection. The device is given them before the next write or check. */
  setLimits(limits: ReadonlyMap<number, OutputLimits>): void;
  /**
   * Feeds the watchdog, and sets the permit pin. A write lowers the pin too, before it moves an output.
   * @param isPermitted To be asked at the moment that the command leaves.
   */
  renew(isPermitted: () => boolean): Promise<void>;
}

/**
 * One box of bias outputs. Calls may overlap: the source runs them in order. Each one ends within a deadline and
 * fails with a `DeviceError`. An aborted signal keeps further commands off the wire, and the call rejects with the
 * signal's reason once the exchange in flight is over, so the connection stays usable.
 */
export interface BiasSource {
  /**
   * Opens a new connection and identifies the device, without moving an output.
   * @param onLost Called at most once, if this connection ends other than by `close`.
   */
  connect(onLost: (error: DeviceError) => void, signal?: AbortSignal): Promise<SourceInfo>;
  /** The level that writing `volts` really gives. Writing that level gives the same level again. */
  quantise(volts: number): number;
  /**
   * Resolves once the device has taken every level.
   * @param watchful True for a retune: the driver may first look for a fault that the write would hide, and fail on it.
   * False for a park or a stop. Without it, the driver looks if a level moves away from 0 V, and writes regardless.
   */
  write(levels: Levels, signal?: AbortSignal, watchful?: boolean): Promise<void>;
  /** Leaves out an output whose level the device cannot tell, and gives 0 V for one that is known to be off. */
  read(outputs: readonly number[], signal?: AbortSignal): Promise<Levels>;
  /** Proves that the device answers; fails on an overload flag, a queued error or an output in use that is off. */
  check(signal?: AbortSignal): Promise<void>;
  /** Drops whatever is queued and leaves the outputs as they are. Never fails; `connect` may follow. */
  close(): Promise<void>;
  readonly failsafe?: Failsafe;
}

/** What outputs are wired to when there is no hardware. */
export interface Load {
  drive(output: number, volts: number): void;
  /** Told of each set command that an emulator runs, even to an unchanged level, just before `drive`. */
  set?(output: number, volts: number): void;
  /** Told of each reading that an emulator reports. */
  read?(output: number, volts: number): void;
  /** Told when a permit pin rises or falls. */
  permit?(high: boolean): void;
  /** Whether the output is feeding a short circuit, at the level it holds. */
  isOverloaded(output: number): boolean;
}

/** Sees every chunk on the wire. */
export type WireTrace = (direction: 'sent' | 'received', bytes: Uint8Array) => void;

/** The keys that every source in a rig file has. */
export interface SourceSettings {
  readonly name: string;
  /** A device path, a COM name or `tcp://HOST:PORT`. */
  readonly port: string;
  readonly baud?: number;
  /** Deadline for one exchange. */
  readonly timeoutMs?: number;
  readonly trace?: WireTrace;
  /** Keeps other processes off a `tcp://` port from the first `connect` until this aborts. Without it, until `close`. */
  readonly lockUntil?: AbortSignal;
}

/** Makes sources for one `driver:` name in a rig file. */
export interface BiasDriver<Options = unknown> {
  /** The driver's own keys in the source's entry, as a strict object. A driver without it takes none. */
  readonly options?: z.ZodType<Options>;
  /** As much of the range as is certain before connecting, so that a rig that cannot work is refused at load. */
  knownRange?(options: Options): Partial<SourceRange>;
  /** What opening the port may do to the outputs, if anything, in words that follow "Opening PORT". */
  openingCaution?(options: Options): string | undefined;
  /** Opens nothing: that is left to `connect`. */
  create(settings: SourceSettings, options: Options): BiasSource;
}
