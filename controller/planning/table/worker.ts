// What a table's threads run. Each thread loads this anew, so it imports no reader of files.
import { scanCautions } from '../../../sim/limits/blindness.js';
import { solveRows } from './rows.js';
import { scoreBatches } from './verify.js';

const TASKS = { solveRows, scoreBatches, scanCautions };
export type TableTasks = typeof TASKS;

export function runTableTask(
  { name, job }: { readonly name: keyof TableTasks; readonly job: unknown },
  _context: unknown,
  report: (part: unknown) => void,
): unknown {
  return TASKS[name](job as never, report);
}
