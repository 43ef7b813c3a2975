import { resolve } from 'node:path';
import { InputError, quote } from '../../../sim/base/input-error.js';
import { type GivenAngles, ZENITH_MOUNTING } from '../../../sim/scan/coordinates.js';
import { loadDesign } from '../../config/design/load.js';
import { type DesignSummary, summariseDesign } from '../../config/design/summary.js';
import type { RigBeamformer } from '../../config/rig/beamformer.js';
import { loadRig } from '../../config/rig/load.js';
import type { Backend } from '../../config/rig/rig.js';
import { backendOf, type Rig, type RigSource } from '../../config/rig/rig.js';
import { readTable } from '../../planning/table/store.js';
import { summariseTable, type TableSummary } from '../../planning/table/table.js';
import { type HilPlan, readHilPlan } from '../hil/plan.js';
import { compileProgram, type Program, type ProgramLimits } from '../programs/compile.js';
import { loadProgram } from '../programs/load.js';
import { passSchema } from '../programs/schema.js';
import { parseTrack } from '../programs/track.js';

export { readCalibration as inspectCalibration } from '../../config/calibration/record.js';

/** What a rig file describes. */
export interface RigFacts extends Omit<Rig, 'beamformer' | 'design' | 'sources' | 'where'> {
  readonly design: string;
  readonly backend: Backend;
  readonly sources: readonly Omit<RigSource, 'maker'>[];
  readonly beamformer?: Omit<RigBeamformer, 'maker'>;
}

export function inspectDesign(path: string): DesignSummary {
  return summariseDesign(loadDesign(resolve(path)));
}

export function inspectTable(path: string): TableSummary {
  return summariseTable(readTable(path));
}

/** The plan as written; `tcda hil run` checks it against a rig. */
export function inspectHilPlan(path: string): Omit<HilPlan, 'where'> {
  const { where: _where, ...plan } = readHilPlan(path);
  return plan;
}

export async function inspectRig(path: string): Promise<RigFacts> {
  const rig = await loadRig(path);
  const { where: _where, design, sources, beamformer, ...settings } = rig;
  const withoutMaker = <Device extends { maker: unknown }>({ maker: _maker, ...rest }: Device): Omit<Device, 'maker'> =>
    rest;
  return {
    ...settings,
    design: design.name,
    backend: backendOf(rig),
    sources: sources.map(withoutMaker),
    beamformer: beamformer && withoutMaker(beamformer),
  };
}

/** What a track of directions against time holds. */
export interface TrackFacts {
  /** ISO 8601, for a track in UTC. */
  readonly startsAt: string | null;
  readonly points: readonly ({ readonly timeS: number } & GivenAngles)[];
  /** What was assumed or passed over. */
  readonly notes?: readonly string[];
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

/** @param typed The choice of a TLE's pass, as on a command line. */
export function inspectTrack(
  path: string,
  text: string,
  typed: Partial<Record<'satellite' | 'site' | 'from', string>>,
): TrackFacts {
  const [latitudeDeg, longitudeDeg, ...height] = typed.site?.split(typed.site.includes(';') ? ';' : ',') ?? [];
  const site = typed.site === undefined ? undefined : { latitudeDeg, longitudeDeg, heightM: height.join(';') || 0 };
  const choice = passSchema.safeParse({ ...typed, site });
  if (!choice.success) {
    throw new InputError(
      choice.error.issues[0].path[0] === 'site'
        ? `--site takes degrees north, degrees east and perhaps metres, as in 48.1,11.6,520; got ${quote(typed.site)}.`
        : `--${choice.error.issues[0].path[0] === 'from' ? 'from' : 'part'} ${choice.error.issues[0].message}`,
    );
  }
  const { rows, startsAtMs, notes } = parseTrack(text, path, choice.data);
  return {
    startsAt: startsAtMs === null ? null : new Date(startsAtMs).toISOString(),
    points: rows.map(({ timeS, angles }) => ({ timeS, ...angles })),
    ...(notes.length > 0 && { notes }),
  };
}
