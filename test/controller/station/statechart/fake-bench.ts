import { onTestFinished, vi } from 'vitest';
import { parseRig } from '../../../../controller/config/rig/load.js';
import { obtainTable } from '../../../../controller/planning/table/obtain.js';
import { ArrayController } from '../../../../controller/station/statechart/array-controller.js';
import { DeviceError } from '../../../../hal/device-error.js';

/** A ±400 V source in 0.05 V codes that takes 1 ms for each output, and writes down all that it is told. */
export class FakeSource {
  levels = new Map([1, 2].map((output) => [output, 0]));
  writes: { output: number; level: number; atMs: number }[] = [];
  /** Every call in order, such as `read 1,2` or `write 1=24`. */
  calls: string[] = [];
  connectedAtMs: number[] = [];
  failure: DeviceError | undefined;
  overloaded = false;
  closings = 0;
  info = {
    identity: 'fake',
    outputs: [1, 2],
    minV: -400,
    maxV: 400,
    stepV: 0.05,
    readBack: 'setpoint',
    toleranceV: 0.05,
  };
  onLost: (error: DeviceError) => void = () => {};

  async exchange(signal?: AbortSignal) {
    signal?.throwIfAborted();
    await new Promise((resolve) => setTimeout(resolve, 1));
    if (this.failure) throw this.failure;
  }
  async connect(onLost, signal) {
    this.calls.push('connect');
    this.connectedAtMs.push(performance.now());
    await this.exchange(signal);
    this.onLost = onLost;
    return this.info;
  }
  quantise = (volts: number) => Math.round(volts * 20) / 20;
  async write(levels, signal, watchful?) {
    this.calls.push(`${watchful ? 'write' : 'force'} ${[...levels].map((level) => level.join('=')).join()}`);
    for (const [output, level] of levels) {
      await this.exchange(signal);
      this.levels.set(output, this.quantise(level));
      this.writes.push({ output, level, atMs: performance.now() });
    }
  }
  levelsOf = (wanted) => this.writes.filter(({ output }) => output === wanted).map(({ level }) => level);
  readingOf = (output) => this.levels.get(output);
  async read(outputs, signal) {
    this.calls.push(`read ${outputs.join()}`);
    await this.exchange(signal);
    return new Map(outputs.map((output) => [output, this.readingOf(output)]));
  }
  async check(signal) {
    this.calls.push('check');
    await this.exchange(signal);
    if (this.overloaded) throw new DeviceError('overload', 'overloaded');
  }
  async close() {
    this.closings++;
  }
  unplug() {
    this.failure = new DeviceError('disconnected', 'unplugged');
    this.onLost(this.failure);
  }
}

const loaded = {};
let table: unknown;

/** A controller on a fake clock: box `hv` has a 24-diode chain and a coupling line, box `lv` one more of each. */
export async function fakeBench({ extra = '', prepare = (_sources) => {}, memory = undefined } = {}) {
  loaded[extra] ??= await parseRig(
    `formatVersion: 1
design: wide70-start
sources:
  - { name: hv, driver: stahl, port: A }
  - { name: lv, driver: stahl, port: B }
channels:
  - { name: layer-1, group: layer, source: hv, output: 1, diodesInBiasChain: 24 }
  - { name: tips-1, group: coupling, source: hv, output: 2 }
  - { name: layer-2, group: layer, source: lv, output: 1, amplifierGain: -2 }
  - { name: tips-2, group: coupling, source: lv, output: 2 }
${extra}`,
    'bench.yaml',
  );
  const rig = loaded[extra];
  table ??= await obtainTable(rig.design, { dataDir: process.env.TCDA_DATA_DIR });
  const tuned = {
    design: rig.design,
    table,
    calibration: null,
  };
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const [hv, lv] = [new FakeSource(), new FakeSource()];
  [hv.info.identity, lv.info.identity] = ['hv box', 'lv box'];
  prepare({ hv, lv });
  const controller = new ArrayController({
    rig,
    sources: new Map(Object.entries({ hv, lv })),
    tuned,
    backend: 'hardware',
    memory,
  });
  const states = [];
  controller.subscribe((state) => states.push(state));
  void controller.start();
  await vi.advanceTimersByTimeAsync(500);
  return { controller, hv, lv, states, tuned };
}

/** Lets time pass, then gives what a request resolved or rejected with, or `'unanswered'`. */
export async function answerTo(request: Promise<unknown>, ms = 1000) {
  let answer: unknown = 'unanswered';
  const keep = (value) => {
    answer = value;
  };
  request.then(keep, keep);
  await vi.advanceTimersByTimeAsync(ms);
  return answer;
}
