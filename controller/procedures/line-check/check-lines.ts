import { join } from 'node:path';
import { messageOf } from '../../../sim/base/input-error.js';
import { writeAtomically } from '../../config/files/write-atomically.js';
import { whileHolding } from '../../station/analyser/while-holding.js';
import { parkOnAbort } from '../../station/state/park-on-abort.js';
import type { Station } from '../../station/station.js';
import { type CheckedLine, type LineCheckResult, recordAsCsv } from './record.js';
import type { LineStep } from './steps.js';
import type { LineVerdict } from './verdict.js';

export interface LineCheckOptions {
  /** Asks the person at the meter, while the line is held. It must end when its signal aborts. */
  ask(step: LineStep, signal: AbortSignal): Promise<LineVerdict>;
  onLine?(line: CheckedLine): void;
  /** Where the record goes. Default: under `line-checks` in the data folder. */
  readonly file?: string;
  readonly by: string;
  readonly signal?: AbortSignal;
}

/** Holds one line off its safe bias until there is an answer. A stop, a fault or another request ends the wait. */
async function checkLine(
  { rig, controller }: Station,
  step: LineStep,
  options: LineCheckOptions,
): Promise<CheckedLine> {
  const index = rig.channels.findIndex(({ name }) => name === step.name);
  const channels = { [step.name]: step.expectedV / rig.channels[index].diodesInBiasChain };
  await parkOnAbort(
    controller,
    () => controller.setBias({ bias: {}, channels, othersParked: true }, options.by),
    options,
  );
  const { readBackV } = controller.state.channels[index];
  const { taken } = await whileHolding(controller, (_, held) => options.ask(step, held), options.signal);
  return { ...step, ...taken, readBackV, at: new Date().toISOString() };
}

function whyEnded({ controller: { state } }: Station, error: unknown, signal?: AbortSignal): string {
  if (signal?.aborted) return messageOf(signal.reason);
  if (state.state === 'stopped') return 'The array was stopped.';
  if (state.fault) return state.fault.message;
  return (error as { code?: string }).code === 'bias_moved' ? 'Another request moved the bias.' : messageOf(error);
}

/**
 * Moves one line at a time, with the permit off, and records what a meter showed. The array is parked before each line
 * and at the end, so that two lines are never off their safe bias together. The record is saved after each line.
 */
export async function checkLines(
  station: Station,
  steps: readonly LineStep[],
  options: LineCheckOptions,
): Promise<LineCheckResult> {
  const { rig, controller, dataDir } = station;
  const { by, signal } = options;
  const file = options.file ?? join(dataDir, 'line-checks', `${new Date().toISOString().replace(/[-:.]/g, '')}.csv`);
  const unseen = { verdict: 'not reached', meterV: null, note: '', readBackV: null, at: null } as const;
  const lines = steps.map((step): CheckedLine => ({ ...step, ...unseen }));
  let interrupted: string | null = null;
  const save = (): LineCheckResult => {
    const has = (verdict: CheckedLine['verdict']): boolean => lines.some((line) => line.verdict === verdict);
    const passed = interrupted === null && has('pass') && !has('fail');
    const result = { passed, rig: rig.name, backend: controller.state.backend, by, lines, interrupted, file };
    writeAtomically(file, recordAsCsv(result));
    return result;
  };

  await controller.park(by);
  save();
  try {
    for (const [index, step] of steps.entries()) {
      lines[index] = await checkLine(station, step, options);
      options.onLine?.(lines[index]);
      await controller.park(by);
      save();
    }
  } catch (error) {
    interrupted = whyEnded(station, error, signal);
    // After a stop or a fault this is refused, and the controller parks by itself.
    await controller.park(by).catch(() => undefined);
  }
  return save();
}
