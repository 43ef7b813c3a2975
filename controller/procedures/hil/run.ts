import { join } from 'node:path';
import type { WireTrace } from '../../../hal/bias-source.js';
import { InputError, messageOf } from '../../../sim/base/input-error.js';
import { BROADSIDE } from '../../../sim/scan/direction.js';
import { writeAtomically } from '../../config/files/write-atomically.js';
import { callListener } from '../../config/host/listeners.js';
import { openAnalyser } from '../../station/analyser/analyser.js';
import { measurementToTouchstone } from '../../station/analyser/measurement.js';
import { openPositioner } from '../../station/beam/positioner.js';
import { DeviceError, Refusal } from '../../station/state/refusal.js';
import type { Station } from '../../station/station.js';
import { casesOf, type HilCase } from './cases.js';
import { checkChannels } from './channel-check.js';
import { checkMatch, checkSettling, type HilBench } from './checks.js';
import { checkFault, type FaultInjector, injectorFor } from './fault-check.js';
import { checkGain } from './gain-check.js';
import { junitXml } from './junit.js';
import type { HilPlan } from './plan.js';
import { reportHtml } from './report.js';
import { type CaseResult, describeFinding, type HilOutcome, type HilResult, type Observation } from './result.js';
import { gainCsv, REPORT_NAMES, resultsCsv, resultsJson } from './results-file.js';

/** Where `runHil` writes its reports, and how to follow or abort it. */
export interface HilOptions {
  /** Gets the reports, and a folder of Touchstone files. */
  readonly outDir: string;
  readonly by?: string;
  /** Ends the run early; the reports then hold what was done. */
  readonly signal?: AbortSignal;
  /** Of the analyser. */
  readonly trace?: WireTrace;
  readonly turntableTrace?: WireTrace;
  onProgress?(progress: { done: number; total: number; message: string }): void;
}

const CHECKS = { match: checkMatch, settling: checkSettling, channels: checkChannels, gain: checkGain };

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
    const { name, stepName, check, direction, band } = testCase;
    const blank = { name, stepName, check, direction, band, passed: false, skipped: null, failures: [], findings: [] };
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
      const { findings, measurement, gain } = observation;
      const failures = findings.filter(({ passed }) => !passed).map(describeFinding);
      return { passed: failures.length === 0, failures, findings, measurement, gain, maxVswr: testCase.limits.maxVswr };
    } catch (error) {
      this.wasSuperseded = error instanceof Refusal && ['superseded', 'bias_moved'].includes(error.code);
      this.endedBy = reasonToEnd(this.bench) ?? 'an earlier case could not be completed';
      if (!this.bench.signal?.aborted) return { failures: [messageOf(error)] };
      // A device that failed to stop must not be hidden.
      return { failures: ['The run was interrupted.', ...(error instanceof DeviceError ? [error.message] : [])] };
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

/** Opens a device when it is first asked for. */
function onDemand<Device extends { close(): Promise<void> }>(
  open: () => Promise<Device>,
): { get(): Promise<Device>; close(): Promise<void> } {
  let opening: Promise<Device> | undefined;
  return {
    get() {
      opening ??= open();
      return opening;
    },
    close: async () => (await opening?.catch(() => undefined))?.close(),
  };
}

/** A device that does not answer is let by: it fails the first case that needs it, and so reaches the reports. */
async function checkReach(bench: HilBench, cases: readonly HilCase[]): Promise<void> {
  try {
    for (const { check, band, direction } of cases) {
      if (check !== 'settling' && check !== 'fault') (await bench.analyser()).checkBand(band);
      if (check === 'gain') for (const each of [BROADSIDE, direction]) (await bench.positioner()).checkReach(each);
    }
  } catch (error) {
    if (error instanceof InputError) throw error;
  }
}

function writeReports(outcome: HilOutcome, outDir: string): Omit<HilResult['files'], 'touchstone'> {
  const write = (name: string, text: string): string => {
    writeAtomically(join(outDir, name), text);
    return join(outDir, name);
  };
  return {
    junit: write(REPORT_NAMES.junit, junitXml(outcome)),
    report: write(REPORT_NAMES.report, reportHtml(outcome)),
    json: write(REPORT_NAMES.json, resultsJson(outcome)),
    csv: write(REPORT_NAMES.csv, resultsCsv(outcome)),
    gainCsv: outcome.steps.some(({ gain }) => gain) ? write(REPORT_NAMES.gainCsv, gainCsv(outcome)) : undefined,
  };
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
  const analyser = onDemand(() => openAnalyser(station, { trace, signal }));
  const positioner = onDemand(() =>
    openPositioner({ rig, controller, array: station.simulation?.array }, { trace: options.turntableTrace, signal }),
  );
  const bench = { station, by, signal, analyser: analyser.get, positioner: positioner.get, references: new Map() };
  const run = new HilRunner(bench, outDir);
  try {
    await checkReach(bench, cases);
    for (const testCase of cases) {
      const { name, passed, skipped, failures } = await run.take(testCase);
      const message = [`${passed ? 'pass' : skipped ? 'skip' : 'FAIL'}  ${name}`, ...failures].join('\n        ');
      callListener(onProgress, { done: run.results.length, total: cases.length, message });
    }
    // After a stop or a fault the array is parking already, and after a takeover it is someone else's.
    if (!run.wasSuperseded) await controller.park(by).catch(() => undefined);
  } finally {
    await Promise.all([analyser.close(), positioner.close()]);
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
  return { ...outcome, files: { ...writeReports(outcome, outDir), touchstone: run.touchstone } };
}
