import { checkLines } from '../../../controller/procedures/line-check/check-lines.js';
import { describeLine, describeStep, summariseLines } from '../../../controller/procedures/line-check/record.js';
import { type LineCheckRequest, type LineStep, lineSteps } from '../../../controller/procedures/line-check/steps.js';
import { judgeAnswer, type LineVerdict } from '../../../controller/procedures/line-check/verdict.js';
import { Refusal } from '../../../controller/station/state/refusal.js';
import type { Station } from '../../../controller/station/station.js';
import { quote } from '../../../sim/base/input-error.js';
import type { Task } from './jobs.js';

/** Refuses a channel or a step that the rig cannot take. The job then waits at each line for its owner's answer. */
export function lineCheckTask(station: Station, request: LineCheckRequest): Task {
  const steps = lineSteps(station, request);
  return ({ by, signal, report }) => {
    const details: string[] = [];
    let waiting: { readonly step: LineStep; resolve(verdict: LineVerdict): void } | undefined;
    const ask = (step: LineStep, held: AbortSignal): Promise<LineVerdict> =>
      new Promise((resolve, reject) => {
        held.addEventListener('abort', () => {
          waiting = undefined;
          reject(held.reason);
        });
        waiting = { step, resolve };
        report({ line: step, message: describeStep(step) });
      });
    report({ total: steps.length });
    const checking = checkLines(station, steps, {
      ask,
      by,
      signal,
      onLine(line) {
        details.push(describeLine(line));
        report({ done: details.length, details });
      },
    });
    return {
      finished: checking.then((result) => ({
        succeeded: result.passed,
        message: summariseLines(result),
        line: undefined,
        // Failures first: a job shows only so many lines.
        details: result.lines
          .toSorted((a, b) => Number(b.verdict === 'fail') - Number(a.verdict === 'fail'))
          .map(describeLine),
        files: new Map([['line-check.csv', result.file]]),
      })),
      answer(channel, text) {
        if (waiting?.step.name !== channel)
          throw new Refusal('not_holding', `Line ${quote(channel)} is not being held.`);
        waiting.resolve(judgeAnswer(waiting.step, text));
        waiting = undefined;
        report({ line: undefined, message: 'Parking the line.' });
      },
    };
  };
}
