import { compileProgram, type Program, type ProgramLimits } from '../../../controller/program/compile.js';
import { programSchema } from '../../../controller/program/schema.js';
import { checkShape } from '../request-body.js';

/** A program from a request, checked whole. A long track takes a good part of a second. */
export function checkProgram({ program, limits }: { program: unknown; limits: ProgramLimits }): Program {
  return compileProgram(checkShape(programSchema, program), limits);
}
