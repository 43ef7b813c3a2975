import { join } from 'node:path';
import type { WireTrace } from '../../../hal/bias-source.js';
import { InputError, messageOf } from '../../../sim/base/input-error.js';
import { writeAtomically } from '../../config/files/write-atomically.js';
import { callListener } from '../../config/host/listeners.js';
import { type Analyser, openAnalyser } from '../../station/analyser/analyser.js';
import { measurementToTouchstone } from '../../station/analyser/measurement.js';
import { Refusal } from '../../station/state/refusal.js';
import type { Station } from '../../station/station.js';
import { casesOf, type HilCase } from './cases.js';
import { checkChannels } from './channel-check.js';
import { checkMatch, checkSettling, type HilBench } from './checks.js';
import { checkFault, type FaultInjector, injectorFor } from './fault-check.js';
import { junitXml } from './junit.js';
import type { HilPlan } from './plan.js';
import { reportHtml } from './report.js';
import { type CaseResult, describeFinding, type HilOutcome, type HilResult, type Observation } from './result.js';

/** Where `runHil` writes its reports, and how to follow or abort it. */
export interface HilOptions {
  /** Gets junit.xml, report.html and a folder of Touchstone files. */
  readonly outDir: string;
  readonly by?: string;
  /** Ends the run early; the reports then hold what was done. */
  readonly signal?: AbortSignal;
  readonly trace?: WireTrace;
  onProgress?(progress: { done: number; total: number; message: string }): void;
}

const CHECKS = { match: checkMatch, settling: checkSettling, channels: checkChannels };

async function observe(bench: HilBench, testCase: HilCase, injector?: FaultInjector): Promise<Observation> {
  if (testCase.check === 'fault' && injector) return checkFault(bench, testCase, injector);
  try {
    await injector?.inject();
    return await CHECKS[testCase.check as keyof typeof CHECKS](bench, testCase);
  } finally {
    await injector?.mend();
  }
}

/** Why no further case may run. A fault that the plan did not ask for is never reset from here. */
function reasonToEnd({ station, signal }: HilBench): string | undefined {
  if (signal?.aborted) return 'the run was interrupted';
  const { state } = station.controller.state;
  return state === 'stopped' ? 'the array is stopped' : state === 'fault' ? 'the array has a fault' : undefined;
}

/** One run of a plan: takes the cases in turn, and saves each sweep as soon as it is taken. */
class HilRunner {
  readonly results: CaseResult[] = [];
  readonly touchstone: string[] = [];
  wasSuperseded = false;
  private endedBy: string | undefined;

  constructor(
    private readonly bench: HilBench,
    private readonly outDir: string,
  ) {}

  async take(testCase: HilCase): Promise<CaseResult> {
    const startMs = performance.now();
    const blank = { name: testCase.name, passed: false, skipped: null, failures: [], findings: [] };
    const result = { ...blank, ...(await this.judge(testCase)), elapsedMs: performance.now() - startMs };
    this.results.push(result);
    return result;
  }

  private async judge(testCase: HilCase): Promise<Partial<CaseResult>> {
    if (this.endedBy) return { skipped: `Not run: ${this.endedBy}.` };
    const injector = testCase.inject && injectorFor(this.bench.station, testCase.inject);
    if (testCase.inject && !injector) return { skipped: 'A fault can be injected only where the device is emulated.' };
    try {
      this.bench.signal?.throwIfAborted();
      const observation = await observe(this.bench, testCase, injector);
      this.save(observation);
      const { findings, measurement } = observation;
      const failures = findings.filter(({ passed }) => !passed).map(describeFinding);
      return { passed: failures.length === 0, failures, findings, measurement, maxVswr: testCase.limits.maxVswr };
    } catch (error) {
      this.wasSuperseded = error instanceof Refusal && ['superseded', 'bias_moved'].includes(error.code);
      this.endedBy = reasonToEnd(this.bench) ?? 'an earlier case could not be completed';
      return { failures: [this.bench.signal?.aborted ? 'The run was interrupted.' : messageOf(error)] };
    }
  }

  private save({ measurement, sweeps = new Map() }: Observation): void {
    const number = String(this.results.length + 1).padStart(3, '0');
    const all = measurement ? [['match', measurement] as const] : [...sweeps];
    all.forEach(([name, sweep], i) => {
      const stem = `${number}-${all.length > 1 ? `${i + 1}-` : ''}${name.replace(/[^\w-]/g, '_')}`;
      const path = join(this.outDir, 'touchstone', `${stem}.s1p`);
      writeAtomically(path, measurementToTouchstone(sweep, 'raw'));
      this.touchstone.push(path);
    });
  }
}

function verdictOf(results: readonly CaseResult[]): Pick<HilOutcome, 'passed' | 'summary'> {
  const passed = results.filter((result) => result.passed).length;
  const skipped = results.filter((result) => result.skipped !== null).length;
  const failed = results.length - passed - skipped;
  return { passed: passed > 0 && failed === 0, summary: `${passed} passed, ${failed} failed, ${skipped} skipped` };
}

/**
 * Runs a test plan, parks, and writes its reports. A plan that does not fit the rig or the analyser is refused with an
 * `InputError` before anything moves; whatever goes wrong on the bench is a failed case.
 */
export async function runHil(station: Station, plan: HilPlan, options: HilOptions): Promise<HilResult> {
  const { outDir, by = 'hil', signal, trace, onProgress } = options;
  const { rig, controller } = station;
  const cases = casesOf(plan, rig);
  const startedAt = new Date().toISOString();
  const swept = cases.filter(({ check }) => check === 'match' || check === 'channels');
  let opening: Promise<Analyser> | undefined;
  const analyser = (): Promise<Analyser> => {
    opening ??= openAnalyser(station, { trace, signal });
    return opening;
  };
  const run = new HilRunner({ station, by, signal, analyser }, outDir);
  try {
    try {
      for (const { band } of swept) (await analyser()).checkBand(band);
    } catch (error) {
      // An analyser that does not answer fails the first case that needs it, and so reaches the reports.
      if (error instanceof InputError) throw error;
    }
    for (const testCase of cases) {
      const { name, passed, skipped, failures } = await run.take(testCase);
      const message = [`${passed ? 'pass' : skipped ? 'skip' : 'FAIL'}  ${name}`, ...failures].join('\n        ');
      callListener(onProgress, { done: run.results.length, total: cases.length, message });
    }
    // After a stop or a fault the array is parking already, and after a takeover it is someone else's.
    if (!run.wasSuperseded) await controller.park(by).catch(() => undefined);
  } finally {
    await opening?.then(
      (open) => open.close(),
      () => undefined,
    );
  }

  const { design, backend, calibration } = controller.state;
  const steps = run.results;
  const outcome: HilOutcome = {
    formatVersion: 1,
    name: plan.name,
    ...verdictOf(steps),
    startedAt,
    rig: rig.name,
    design,
    backend,
    calibration,
    steps,
  };
  const files = { junit: join(outDir, 'junit.xml'), report: join(outDir, 'report.html'), touchstone: run.touchstone };
  writeAtomically(files.junit, junitXml(outcome));
  writeAtomically(files.report, reportHtml(outcome));
  return { ...outcome, files };
}
