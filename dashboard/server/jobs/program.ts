import type { Controller } from '../../../controller/array-state.js';
import type { Program } from '../../../controller/program/compile.js';
import { describeLate, describeProgress } from '../../../controller/program/describe.js';
import { runProgram } from '../../../controller/program/runner.js';
import { hasEnded, type ProgramStatus } from '../../../controller/program/status.js';
import { messageOf } from '../../../sim/input-error.js';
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
