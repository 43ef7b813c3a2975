import { ZENITH_MOUNTING } from '../../sim/coordinates.js';
import { compileProgram, type ProgramLimits } from '../program/compile.js';
import { describeProgram } from '../program/describe.js';
import { loadProgram } from '../program/load.js';
import { parseTrack } from '../program/track.js';
import { type Inspection, labelled } from './inspection.js';

const NO_LIMITS: ProgramLimits = {
  mounting: ZENITH_MOUNTING,
  maxScanDeg: 90,
  band: { lowHz: 0, highHz: Number.POSITIVE_INFINITY },
};

export function inspectProgram(path: string): Inspection {
  const { spec, source } = loadProgram(path);
  const program = compileProgram(spec, NO_LIMITS, source);
  return {
    facts: { program },
    rows: [
      ['Program', describeProgram(program)],
      ['Note', 'This is for a 90° cone facing the zenith. "tcda scan run --check" checks it against a rig.'],
    ],
  };
}

export function inspectTrack(path: string, text: string): Inspection {
  const { rows, startsAtMs } = parseTrack(text, path);
  const points = rows.map(({ timeS, angles }) => ({ timeS, ...angles }));
  const startsAt = startsAtMs === null ? null : new Date(startsAtMs).toISOString();
  const describe = (point: object): string =>
    Object.entries(point)
      .map((entry) => entry.join(' '))
      .join(', ');
  return {
    facts: { startsAt, points },
    rows: [
      ['Points', String(points.length)],
      ...labelled('Starts', startsAt ? [startsAt] : []),
      ['First', describe(points[0])],
      ['Last', describe(points[points.length - 1])],
    ],
  };
}
