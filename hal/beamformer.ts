import type { z } from 'zod';
import type { Direction } from '../sim/scan/direction.js';

/** Where a beamformer is to point. */
export interface Steering extends Direction {
  /** True time delay of each element, by row (y) and then column (x); the least is 0. */
  readonly delaysS: readonly (readonly number[])[];
  /** Rises with every call, across restarts too. A device may drop a call whose number is below one that it has seen. */
  readonly sequence: number;
}

/** Whatever sets the elements' delays or phases. It is given one call at a time. */
export interface Beamformer {
  /**
   * Resolves once the beam is there. The next call waits until this one has settled, so it must not settle while it
   * could still take effect.
   * @param signal Aborts at the deadline, and when the station closes.
   */
  steer(steering: Steering, signal: AbortSignal): Promise<void>;
  /** Whether `signal` should also abort as soon as the call is no longer wanted. Otherwise it is left to finish. */
  readonly interruptible?: boolean;
  /** For `tcda doctor`: says what is there, or fails. It must not steer. */
  identify?(signal: AbortSignal): Promise<string>;
  close?(): Promise<void> | void;
}

/** Shows an instruction to a person, and resolves once they have carried it out. */
export type Prompt = (instruction: string, signal?: AbortSignal) => Promise<void>;

/** What every beamformer is made with. */
export interface BeamformerSettings {
  /** The rig file's folder. */
  readonly folder: string;
  readonly prompt?: Prompt;
}

/** Makes beamformers for one `driver:` name in a rig file. */
export interface BeamformerDriver<Options = unknown> {
  /** The driver's own keys in the rig's `beamformer`, as a strict object. A driver without it takes none. */
  readonly options?: z.ZodType<Options>;
  /** Deadline for one call, where the rig gives none. Default: 5000. */
  readonly timeoutMs?: number;
  /** Opens nothing: that is left to the first call. */
  create(settings: BeamformerSettings, options: Options): Beamformer;
}
