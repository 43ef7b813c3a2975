import type { Backend } from '../../config/rig/rig.js';
import type { Measurement } from '../../station/analyser/measurement.js';

/** One figure beside its limit. */
export interface HilFinding {
  readonly what: string;
  readonly saw: string;
  /** Null for a figure that is only reported. */
  readonly limit: string | null;
  readonly passed: boolean;
}

/** What a check gives back. */
export interface Observation {
  readonly findings: readonly HilFinding[];
  /** The sweep to plot. */
  readonly measurement?: Measurement;
  /** Any further sweeps that were taken, by a short name. */
  readonly sweeps?: ReadonlyMap<string, Measurement>;
}

/** The verdict on one case of a test plan. */
export interface CaseResult {
  readonly name: string;
  readonly passed: boolean;
  /** Why the case was not run; it then has neither passed nor failed. */
  readonly skipped: string | null;
  /** What was seen that made it fail. */
  readonly failures: readonly string[];
  readonly findings: readonly HilFinding[];
  readonly elapsedMs: number;
  readonly maxVswr?: number;
  readonly measurement?: Measurement;
}

/** The verdict on a test plan, case by case, and what it ran on. */
export interface HilOutcome {
  readonly formatVersion: 1;
  readonly name: string;
  /** True if at least one case passed, none failed and the run reached its end. */
  readonly passed: boolean;
  readonly summary: string;
  /** ISO 8601. */
  readonly startedAt: string;
  readonly rig: string;
  readonly design: string;
  readonly backend: Backend;
  readonly calibration: string | null;
  readonly steps: readonly CaseResult[];
}

/** The outcome of a test plan, with the paths of its reports. */
export interface HilResult extends HilOutcome {
  readonly files: { readonly junit: string; readonly report: string; readonly touchstone: readonly string[] };
}

/** A figure that must not pass `limit`, if there is one. */
export function atMost(
  what: string,
  value: number,
  limit: number | undefined,
  show: (value: number) => string,
  detail = '',
): HilFinding {
  return {
    what,
    saw: show(value) + detail,
    limit: limit === undefined ? null : `at most ${show(limit)}`,
    passed: limit === undefined || value <= limit,
  };
}

export function showMs(ms: number): string {
  return `${Number(ms.toFixed(ms < 100 ? 1 : 0))} ms`;
}

export function describeFinding({ what, saw, limit }: HilFinding): string {
  return `${what}: ${saw}${limit === null ? '' : ` (must be ${limit})`}`;
}
