import type { Controller } from '../../../controller/array-state.js';
import type { Program } from '../../../controller/program/compile.js';
import { describeLate, describeProgress } from '../../../controller/program/describe.js';
import { runProgram } from '../../../controller/program/runner.js';
import { hasEnded, type ProgramStatus } from '../../../controller/program/status.js';
import { messageOf } from '../../../sim/input-error.js';
import type { ProgramPreview } from '../messages.js';
import type { Progress, Task } from './jobs.js';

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

export function previewOf({ points, omitted, durationS }: Program): ProgramPreview {
  const pass = onePass(points);
  const stride = Math.ceil(pass.length / MAX_PREVIEW_POINTS);
  const path = pass.filter((_, index) => index % stride === 0).map(({ thetaDeg, phiDeg }) => ({ thetaDeg, phiDeg }));
  return { count: points.length, omitted, durationS, path };
}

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
