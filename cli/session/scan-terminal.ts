import { createInterface } from 'node:readline';
import { describeLate, describeProgress } from '../../controller/procedures/programs/describe.js';
import { hasEnded, type ProgramStatus } from '../../controller/procedures/programs/status.js';
import { messageOf } from '../../sim/base/input-error.js';
import { printProgress } from '../terminal/output.js';

const PROGRESS_MS = 1000;
const ACTIONS = ['pause', 'resume', 'abort'] as const;

/** Prints each late point, each pause, and otherwise the counts once a second. */
export function progressPrinter(): (status: ProgramStatus) => void {
  let shown = { atMs: Number.NEGATIVE_INFINITY, done: 0, state: 'running' };
  let lateShown = 0;
  return (status) => {
    const { latePoints, done, state } = status;
    for (; lateShown < latePoints.length; lateShown++) printProgress(describeLate(latePoints[lateShown]));
    const isDue = done > shown.done && performance.now() - shown.atMs >= PROGRESS_MS;
    if (hasEnded(status) || (!isDue && state === shown.state)) return;
    shown = { atMs: performance.now(), done, state };
    printProgress(`${describeProgress(status)}${state === 'paused' ? ' Paused.' : ''}`);
  };
}

/** Takes `pause`, `resume` and `abort`, or their first letters, from standard input until the result is called. */
export function takeTypedActions(act: (action: (typeof ACTIONS)[number]) => unknown): () => void {
  const help = 'Type p (pause), r (resume) or a (abort), then Enter.';
  const input = createInterface({ input: process.stdin });
  printProgress(help);
  input.on('line', async (line) => {
    const typed = line.trim().toLowerCase();
    const action = ACTIONS.find((word) => typed !== '' && word.startsWith(typed));
    try {
      if (action) await act(action);
      else printProgress(help);
    } catch (error) {
      printProgress(messageOf(error));
    }
  });
  return () => {
    input.close();
    process.stdin.destroy();
  };
}
