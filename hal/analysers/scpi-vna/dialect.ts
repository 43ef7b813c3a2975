import type { Reflection } from '../../../sim/calibration/reflection.js';
import type { Band } from '../../../sim/scan/band.js';
import type { Wire } from '../../link/wire.js';
import type { VnaInfo } from '../../vna.js';

/** One sweep of S(`to`, `from`), with ports counted from 1. */
export interface VnaSweep extends Band {
  readonly points: number;
  readonly from: number;
  readonly to: number;
  /** Such as `S21`. */
  readonly parameter: string;
}

export type Reach = Pick<VnaInfo, 'minHz' | 'maxHz' | 'maxPoints'>;

/** The commands of one family of bench analysers. */
export interface Dialect {
  /** Matches the reply to `*IDN?`. */
  readonly identity?: RegExp;
  /** Whether it goes on correcting past its calibrated band with no sign. */
  readonly extrapolates: boolean;
  /** For an instrument that has other uses: the setting that makes it a network analyser. */
  readonly mode?: { readonly header: string; readonly value: string };
  /** The headers of all that a sweep changes, in the order in which to put them back. */
  readonly settings: readonly string[];
  /** What to put back where a setting could not be read, so that the instrument is not left halted. */
  readonly usual: Readonly<Record<string, string>>;
  /** Sent before the settings are put back. */
  readonly undo: readonly string[];
  reach(wire: Wire, identity: string): Promise<Reach>;
  /** Averaging goes off, since an average would hold sweeps from before. A command ahead of `*CLS` may fail. */
  setUp(request: VnaSweep): string[];
  /** Sends the commands, and fails on any error since the last call. */
  sendChecked(wire: Wire, commands?: readonly string[]): Promise<void>;
  /** What is wrong with the error correction for this sweep, in words that follow "error correction". */
  correctionProblem(wire: Wire, request: VnaSweep): Promise<string | undefined>;
  /** Starts one sweep, and waits for its end. */
  trigger(wire: Wire, sweepMs: number): Promise<unknown>;
  read(wire: Wire, request: VnaSweep): Promise<Reflection>;
}
