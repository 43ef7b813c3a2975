import { InputError } from '../../../sim/base/input-error.js';
import { type Band, checkBand } from '../../../sim/scan/band.js';
import { type GivenAngles, type Mounting, resolveDirection } from '../../../sim/scan/coordinates.js';
import type { Direction } from '../../../sim/scan/direction.js';
import { type KeyPath, listProblems } from '../../config/files/document.js';
import { conicalAngles, rasterAngles, refuseTooMany, spiralAngles } from './patterns.js';
import type { ProgramSpec, SpecOf } from './schema.js';
import { parseTrack } from './track.js';

/** What a program is checked against: the rig's mounting, and its design's cone and band. */
export interface ProgramLimits {
  readonly mounting: Mounting;
  readonly maxScanDeg: number;
  readonly band: Band;
}

/** Where a program came from, for messages. */
export interface ProgramSource {
  /** `file:line` of a key. */
  where(path: KeyPath): string;
  readonly trackFile: string;
}

/** A direction, and when the array is sent to it. */
export interface ProgramPoint extends Direction {
  /** From the start of the program. */
  readonly timeS: number;
}

/** A program that has been checked whole. */
export interface Program extends Pick<ProgramSpec, 'kind' | 'band' | 'toleranceS' | 'whenBehind' | 'atEnd'> {
  readonly name: string;
  readonly points: readonly ProgramPoint[];
  readonly durationS: number;
  /** Points left out under `outsideCone: omit`. */
  readonly omitted: number;
  /** For a track in UTC: the moment that its times count from, in milliseconds since 1970. */
  readonly startsAtMs: number | null;
  /** What was assumed in reading a track. */
  readonly notes?: readonly string[];
}

type Schedule = Pick<Program, 'points' | 'durationS' | 'omitted' | 'startsAtMs' | 'notes'>;

const MAX_DURATION_S = 30 * 86_400;
const INLINE: ProgramSource = { where: () => 'program', trackFile: 'csv' };

/** Runs `check`, and puts `place` before any message that it refuses with. */
function at<Value>(place: string, check: () => Value): Value {
  try {
    return check();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${place}: ${error.message}`, error.code) : error;
  }
}

/** Each direction, or undefined for one that is omitted. Every refused point is listed, not only the first. */
function resolveAll(
  angles: readonly GivenAngles[],
  spec: ProgramSpec,
  { mounting, maxScanDeg }: ProgramLimits,
  placeOf: (index: number) => string,
): (Direction | undefined)[] {
  const omit = 'outsideCone' in spec && spec.outsideCone === 'omit';
  const problems: string[] = [];
  let firstRefusal: string | undefined;
  const directions = angles.map((given, index) => {
    try {
      return resolveDirection(given, mounting, maxScanDeg);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      firstRefusal ??= error.message;
      if (!omit || error.code !== 'out_of_range') problems.push(`${placeOf(index)}: ${error.message}`);
      return undefined;
    }
  });
  if (problems.length > 0) throw listProblems(problems, 'out_of_range');
  if (directions.some(Boolean)) return directions;
  throw new InputError(
    `${placeOf(0)}: this and every later point is outside the ${maxScanDeg}° scan cone. ${firstRefusal ?? ''}`.trim(),
    'out_of_range',
  );
}

function patternAngles(
  spec: SpecOf<'raster' | 'conical' | 'spiral'>,
  limits: ProgramLimits,
  source: ProgramSource,
): GivenAngles[] {
  if (spec.kind === 'raster') return at(source.where([]), () => rasterAngles(spec));
  const centre = at(source.where(['centre']), () => resolveDirection(spec.centre, limits.mounting, limits.maxScanDeg));
  return spec.kind === 'conical' ? conicalAngles(spec, centre) : spiralAngles(spec, centre);
}

function schedulePattern(
  spec: SpecOf<'raster' | 'conical' | 'spiral'>,
  limits: ProgramLimits,
  source: ProgramSource,
): Schedule {
  const angles = patternAngles(spec, limits, source);
  const place = source.where(['radiusDeg']);
  const pass = resolveAll(angles, spec, limits, (index) => `${place}: point ${index + 1}`).filter(
    (found) => found !== undefined,
  );
  const total = pass.length * spec.repeat;
  at(source.where(['repeat']), () => refuseTooMany(total));
  return {
    points: Array.from({ length: total }, (_, index) => ({ timeS: index * spec.dwellS, ...pass[index % pass.length] })),
    durationS: total * spec.dwellS,
    omitted: (angles.length - pass.length) * spec.repeat,
    startsAtMs: null,
  };
}

function scheduleTrack(spec: SpecOf<'track'>, limits: ProgramLimits, { trackFile }: ProgramSource): Schedule {
  const reaches = (given: GivenAngles): boolean => {
    try {
      resolveDirection(given, limits.mounting, limits.maxScanDeg);
      return true;
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  };
  const { rows, startsAtMs, notes } = parseTrack(spec.csv, trackFile, spec, reaches);
  // A pass that is worked out from elements runs from horizon to horizon, so its ends are never in the cone.
  const outsideCone = spec.site ? 'omit' : spec.outsideCone;
  const angles = rows.map((row) => row.angles);
  const directions = resolveAll(
    angles,
    { ...spec, outsideCone },
    limits,
    (index) => `${trackFile}:${rows[index].line}`,
  );
  const points = directions.flatMap((direction, index) =>
    direction ? [{ timeS: rows[index].timeS, ...direction }] : [],
  );
  const durationS = points[points.length - 1].timeS + spec.dwellS;
  if (startsAtMs !== null && startsAtMs + 1000 * durationS < Date.now()) {
    throw new InputError(`${trackFile}: the track ended at ${new Date(startsAtMs + 1000 * durationS).toISOString()}.`);
  }
  return { points, durationS, omitted: rows.length - points.length, startsAtMs, ...(notes.length > 0 && { notes }) };
}

/** Works out every point and its time, and refuses the whole program if any part of it cannot run. */
export function compileProgram(spec: ProgramSpec, limits: ProgramLimits, source: ProgramSource = INLINE): Program {
  const { kind, name = kind, toleranceS, whenBehind, atEnd } = spec;
  const band = spec.band && at(source.where(['band']), () => checkBand(spec.band, limits.band));
  const schedule = spec.kind === 'track' ? scheduleTrack(spec, limits, source) : schedulePattern(spec, limits, source);
  const waitS = schedule.startsAtMs === null ? 0 : (schedule.startsAtMs - Date.now()) / 1000;
  if (waitS + schedule.durationS > MAX_DURATION_S) {
    const days = Math.ceil((waitS + schedule.durationS) / 86_400);
    throw new InputError(
      `${source.where([])}: the program would end in ${days} days, and the limit is 30.`,
      'too_large',
    );
  }
  return { kind, name, band, toleranceS, whenBehind, atEnd, ...schedule };
}
