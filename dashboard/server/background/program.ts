import { parseDocument } from '../../../controller/files/document.js';
import { compileProgram, type Program, type ProgramLimits } from '../../../controller/program/compile.js';
import { isTrackFile } from '../../../controller/program/load.js';
import { programSchema } from '../../../controller/program/schema.js';
import { checkShape } from '../request-body.js';

/** A program from a request, checked whole: its keys, or the text of its file. A long track takes most of a second. */
export function checkProgram({ program, limits }: { program: unknown; limits: ProgramLimits }): Program {
  if (typeof program !== 'string') return compileProgram(checkShape(programSchema, program), limits);
  if (isTrackFile('', program)) return compileProgram(programSchema.parse({ kind: 'track', csv: program }), limits);
  const { value, where } = parseDocument(program, 'program', programSchema);
  return compileProgram(value, limits, { where, trackFile: 'csv' });
}
