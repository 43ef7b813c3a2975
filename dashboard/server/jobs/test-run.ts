import { basename, join } from 'node:path';
import { casesOf } from '../../../controller/procedures/hil/cases.js';
import type { HilPlan } from '../../../controller/procedures/hil/plan.js';
import type { CaseResult } from '../../../controller/procedures/hil/result.js';
import { runHil } from '../../../controller/procedures/hil/run.js';
import type { Station } from '../../../controller/station/station.js';
import type { PortablePlan } from '../background/test-plan.js';
import type { JobContext, Outcome, Task } from './jobs.js';
import type { SharedAnalyser } from './shared-analyser.js';

function verdictOf({ name, passed, skipped, failures }: CaseResult): string {
  return passed ? `pass ${name}` : skipped ? `skip ${name} ${skipped}` : `FAIL ${name} ${failures.join(' ')}`;
}

async function run(station: Station, plan: HilPlan, { by, signal, report }: JobContext): Promise<Outcome> {
  const outDir = join(station.dataDir, 'tests', new Date().toISOString().replace(/[-:.]/g, ''));
  const details: string[] = [];
  const { passed, name, summary, backend, steps, files } = await runHil(station, plan, {
    outDir,
    by,
    signal,
    onProgress: ({ done, total, message }) => {
      details.push(message.replace(/\s+/g, ' '));
      report({ done, total, message: `${plan.name}: ${done} of ${total} cases.`, details });
    },
  });
  return {
    succeeded: passed,
    message: `${name} (${backend}): ${summary}.`,
    // Failures first: a job shows only so many lines.
    details: steps.toSorted((a, b) => Math.sign(b.failures.length) - Math.sign(a.failures.length)).map(verdictOf),
    files: new Map(
      [files.report, files.junit, files.json, files.csv, files.gainCsv ?? [], files.touchstone]
        .flat()
        .map((path) => [basename(path), path]),
    ),
  };
}

/** Refuses a plan that does not fit the rig being served. The plan's own `rig` is never opened. */
export function testTask(station: Station, analyser: SharedAnalyser, { stepPlaces, ...parsed }: PortablePlan): Task {
  const plan: HilPlan = { ...parsed, where: ([, step]) => stepPlaces[Number(step)] ?? 'plan' };
  const total = casesOf(plan, station.rig).length;
  return (context) => {
    context.report({ total });
    return { finished: analyser.reserve(() => run(station, plan, context)) };
  };
}
