import { parseDocument } from '../../../controller/config/files/document.js';
import { compileProgram, type Program, type ProgramLimits } from '../../../controller/procedures/programs/compile.js';
import { isTrackFile } from '../../../controller/procedures/programs/load.js';
import { programSchema } from '../../../controller/procedures/programs/schema.js';
import type { ProgramPreview } from '../protocol/messages.js';
import { checkShape, readBody } from '../protocol/request-body.js';
import { programRequest } from '../protocol/schemas/operation.js';

const MAX_PREVIEW_POINTS = 2000;

/** The points that a program repeats. Thinning across its repeats would alias the path. */
function onePass(points: Program['points']): Program['points'] {
  const repeatsEvery = (length: number): boolean =>
    points.length % length === 0 &&
    points.every(
      ({ thetaDeg, phiDeg }, i) => thetaDeg === points[i % length].thetaDeg && phiDeg === points[i % length].phiDeg,
    );
  for (let length = 1; length <= points.length / 2; length++) if (repeatsEvery(length)) return points.slice(0, length);
  return points;
}

function previewOf({ points, omitted, durationS }: Program): ProgramPreview {
  const pass = onePass(points);
  const stride = Math.ceil(pass.length / MAX_PREVIEW_POINTS);
  const path = pass.filter((_, index) => index % stride === 0).map(({ thetaDeg, phiDeg }) => ({ thetaDeg, phiDeg }));
  return { count: points.length, omitted, durationS, path };
}

/** A program from a request, checked whole: its keys, or the text of its file. A long track takes most of a second. */
function checkProgram(program: unknown, limits: ProgramLimits): Program {
  if (typeof program !== 'string') return compileProgram(checkShape(programSchema, program), limits);
  if (isTrackFile('', program)) return compileProgram(programSchema.parse({ kind: 'track', csv: program }), limits);
  const { value, where } = parseDocument(program, 'program', programSchema);
  return compileProgram(value, limits, { where, trackFile: 'csv' });
}

export interface CheckedProgram {
  readonly takeover?: boolean;
  readonly preview: ProgramPreview;
  readonly program: Omit<Program, 'points'>;
  /** As columns, which cost the main thread far less to receive than 100,000 objects. */
  readonly points: Record<keyof Program['points'][number], Float64Array>;
}

export function readProgramRequest({ bytes, limits }: { bytes: Uint8Array; limits: ProgramLimits }): CheckedProgram {
  const { program: given, takeover } = readBody(programRequest, bytes);
  const whole = checkProgram(given, limits);
  const { points, ...program } = whole;
  const column = (key: keyof CheckedProgram['points']): Float64Array =>
    Float64Array.from(points, (point) => point[key]);
  const columns = { timeS: column('timeS'), thetaDeg: column('thetaDeg'), phiDeg: column('phiDeg') };
  return { takeover, preview: previewOf(whole), program, points: columns };
}
