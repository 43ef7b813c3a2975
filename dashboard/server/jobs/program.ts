import type { Program } from '../../../controller/procedures/programs/compile.js';
import { describeLate, describeProgress } from '../../../controller/procedures/programs/describe.js';
import { runProgram } from '../../../controller/procedures/programs/runner.js';
import { hasEnded, type ProgramStatus } from '../../../controller/procedures/programs/status.js';
import type { Controller } from '../../../controller/station/state/array-state.js';
import { messageOf } from '../../../sim/base/input-error.js';
import type { Progress, Task } from './jobs.js';

function progressOf(program: ProgramStatus): Progress {
  const { done, skipped, total, latePoints } = program;
  return {
    done: done + skipped,
    total,
    message: describeProgress(program),
    details: latePoints.map(describeLate),
    program,
  };
}

export function programTask(controller: Controller, program: Program): Task {
  return ({ by, signal, report }) => {
    const run = runProgram(controller, program, by);
    signal.addEventListener('abort', () => run.abort(messageOf(signal.reason)));
    report(progressOf(run.status));
    run.subscribe((status) => {
      if (!hasEnded(status)) report({ ...progressOf(status), paused: status.state === 'paused' });
    });
    return {
      finished: run.finished.then((status) => ({ ...progressOf(status), succeeded: status.state === 'finished' })),
      pause: () => run.pause(),
      resume: () => run.resume(),
    };
  };
}
