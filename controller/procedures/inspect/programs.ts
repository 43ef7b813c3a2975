import { type GivenAngles, ZENITH_MOUNTING } from '../../../sim/scan/coordinates.js';
import { compileProgram, type Program, type ProgramLimits } from '../programs/compile.js';
import { loadProgram } from '../programs/load.js';
import { parseTrack } from '../programs/track.js';

export interface TrackFacts {
  /** ISO 8601, for a track in UTC. */
  readonly startsAt: string | null;
  readonly points: readonly ({ readonly timeS: number } & GivenAngles)[];
}

const NO_LIMITS: ProgramLimits = {
  mounting: ZENITH_MOUNTING,
  maxScanDeg: 90,
  band: { lowHz: 0, highHz: Number.POSITIVE_INFINITY },
};

/** The program as an array that faces the zenith, and has no limits, would run it. */
export function inspectProgram(path: string): { readonly program: Program } {
  const { spec, source } = loadProgram(path);
  return { program: compileProgram(spec, NO_LIMITS, source) };
}

export function inspectTrack(path: string, text: string): TrackFacts {
  const { rows, startsAtMs } = parseTrack(text, path);
  return {
    startsAt: startsAtMs === null ? null : new Date(startsAtMs).toISOString(),
    points: rows.map(({ timeS, angles }) => ({ timeS, ...angles })),
  };
}
