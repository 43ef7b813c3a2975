import type { Direction } from '../../../sim/scan/direction.js';

/** `aborted` is by request; `interrupted` is by a stop, a fault, or another request to the array. */
export type ProgramState = 'running' | 'paused' | 'finished' | 'aborted' | 'interrupted';

/** A point whose bias settled later than the tolerance allows. */
export interface LatePoint extends Direction {
  /** From 0. */
  readonly index: number;
  /** From the point's time until its bias had settled. */
  readonly lateS: number;
}

export const MAX_LISTED_LATE_POINTS = 100;

/** How far a program has come, and how well it has kept time. */
export interface ProgramStatus {
  readonly name: string;
  readonly kind: 'raster' | 'conical' | 'spiral' | 'track';
  readonly state: ProgramState;
  /** Why it was aborted or interrupted. */
  readonly reason: string | null;
  readonly total: number;
  /** Points reached, the late ones included. */
  readonly done: number;
  readonly late: number;
  /** Points passed over because the next was already due. */
  readonly skipped: number;
  /** The longest that any point took to settle after its time, late or not. */
  readonly worstLagS: number;
  /** The first `MAX_LISTED_LATE_POINTS` of them. */
  readonly latePoints: readonly LatePoint[];
  /** On the program's clock, as of this status; negative until a track in UTC begins. */
  readonly elapsedS: number;
  readonly durationS: number;
  /** The last point reached. */
  readonly current: Direction | null;
}

export function hasEnded({ state }: Pick<ProgramStatus, 'state'>): boolean {
  return state !== 'running' && state !== 'paused';
}
