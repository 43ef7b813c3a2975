import type { Band } from '../../../sim/scan/band.js';
import type { Direction } from '../../../sim/scan/direction.js';
import type { Backend } from '../../config/rig/rig.js';
import type { Measurement } from '../../station/analyser/measurement.js';

/** One figure beside its limit. */
export interface HilFinding {
  readonly what: string;
  readonly saw: string;
  /** Null for a figure that is only reported. */
  readonly limit: string | null;
  readonly passed: boolean;
  /** Where what was seen is a number: its kind, and the number. */
  readonly figure?:
    | 'vswr'
    | 'predictionError'
    | 'response'
    | 'scanLossDb'
    | 'frozenScanLossDb'
    | 'retuneGainDb'
    | 'gainErrorDb'
    | 'settleMs'
    | 'detectMs'
    | 'predictedVswr'
    | 'predictedEfficiency'
    | 'predictedCoPolarEfficiency'
    | 'predictedScanLossDb';
  readonly value?: number;
}

/** Gain in the steered direction against frequency, in dB relative to broadside. */
export interface GainCurves {
  /** Says where the reading comes from. Show it with the curves. */
  readonly label: string;
  readonly simulated: boolean;
  readonly frequencyHz: readonly number[];
  /** The reading that the others are relative to. */
  readonly broadsideS21Db: readonly number[];
  readonly retunedDb: readonly number[];
  /** With the bias left at its broadside value. */
  readonly frozenDb: readonly number[];
  readonly predictedRetunedDb: readonly number[];
  readonly predictedFrozenDb: readonly number[];
}

/** What a check gives back. */
export interface Observation {
  readonly findings: readonly HilFinding[];
  /** The sweep to plot. */
  readonly measurement?: Measurement;
  readonly gain?: GainCurves;
  /** Any further sweeps that were taken, by a short name. */
  readonly sweeps?: ReadonlyMap<string, Measurement>;
}

/** The verdict on one case of a test plan. */
export interface CaseResult {
  readonly name: string;
  /** The plan's step that the case belongs to, and what it ran at. */
  readonly stepName?: string;
  readonly check?: string;
  readonly direction?: Direction;
  readonly band?: Band;
  readonly passed: boolean;
  /** Why the case was not run; it then has neither passed nor failed. */
  readonly skipped: string | null;
  /** What was seen that made it fail. */
  readonly failures: readonly string[];
  readonly findings: readonly HilFinding[];
  readonly elapsedMs: number;
  readonly maxVswr?: number;
  readonly measurement?: Measurement;
  readonly gain?: GainCurves;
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
  readonly files: {
    readonly junit: string;
    readonly report: string;
    readonly touchstone: readonly string[];
    readonly json: string;
    readonly csv: string;
    /** Written if any gain was read. */
    readonly gainCsv?: string;
  };
}

export function describeFinding({ what, saw, limit }: HilFinding): string {
  return `${what}: ${saw}${limit === null ? '' : ` (must be ${limit})`}`;
}
