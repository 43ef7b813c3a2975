// Plays one scenario: the real controller, drivers and emulators, joined in memory, on a fake clock.
import FakeTimers from '@sinonjs/fake-timers';
import { loadDesign } from '../../controller/design/load.js';
import { parseRig } from '../../controller/rig/load.js';
import { ArrayController } from '../../controller/statechart/array-controller.js';
import { lookup } from '../../controller/table/lookup.js';
import { obtainTable } from '../../controller/table/obtain.js';
import { emulateSource } from '../../hal/emulators.js';
import { checkDirection } from '../../sim/direction.js';
import { Judge } from './judge.js';
import { drawScenario } from './scenario.js';

/** Long enough for any late reply to pass and any board to reboot. */
const RECOVERY_MS = 2000;
const ANSWER_WITHIN_MS = 10_000;

/** Breaks the product on purpose, to show that the judge would notice. Each is given the part and returns its stand-in. */
export interface Sabotage {
  rig?(rig);
  source?(source);
  controller?(controller);
}

export function campaignTable(dataDir: string) {
  return obtainTable(loadDesign('wide70-start'), { dataDir });
}

/** Leaves on a box's outputs what a run that was killed would have. */
async function leaveLevels(source, { channels, leftDiodeV }) {
  if (leftDiodeV === undefined) return;
  await source.connect(() => {});
  const levelOf = (wiring) => (leftDiodeV * wiring.diodesInBiasChain - wiring.amplifierOffsetV) / wiring.amplifierGain;
  await source.write(new Map(channels.map((wiring) => [wiring.output, levelOf(wiring)])));
  await source.close();
}

class Sequence {
  readonly judge: Judge;
  readonly emulators = new Map();
  controller;

  constructor(
    readonly scenario,
    readonly rig,
    readonly table,
    readonly clock,
    readonly log?: (line: string) => void,
  ) {
    this.judge = new Judge(scenario);
  }

  /** Runs the clock until `work` ends. Gives undefined if it does not. */
  async finish(work) {
    let outcome: unknown[] | undefined;
    work.then((value) => (outcome = [value]));
    for (let waitedMs = 0; !outcome && waitedMs < ANSWER_WITHIN_MS; waitedMs += 20) await this.clock.tickAsync(20);
    return outcome?.[0];
  }

  async open(sabotage: Sabotage) {
    const { rig, judge, log } = this;
    const sources = new Map();
    for (const { name, driver, maker, options, timeoutMs } of rig.sources) {
      const { load, spec } = judge.boxes.get(name);
      const emulator = await emulateSource({ driver, options, load, on: 'memory', seed: this.scenario.seed });
      const trace =
        log && ((direction, bytes) => log(`${name} ${direction} ${JSON.stringify(bytes.toString('latin1'))}`));
      const source = maker.create({ name, port: emulator.port, timeoutMs, trace }, options);
      if (spec.leftDiodeV !== undefined) await this.finish(leaveLevels(source, spec));
      this.emulators.set(name, emulator);
      sources.set(name, sabotage.source?.(source) ?? source);
    }
    const tuned = { design: rig.design, table: this.table, calibration: null };
    const controller = new ArrayController({ rig, sources, tuned, backend: 'emulated' });
    this.controller = sabotage.controller?.(controller) ?? controller;
    controller.subscribe((state) => {
      log?.(`state ${state.state} ${state.fault?.message ?? ''}`);
      judge.onState(state);
    });
    controller.observe((event) => judge.onEvent(event));
    judge.start();
    void controller.start();
  }

  /** A request is left to run; a fault is in force when this resolves. */
  async play(step) {
    this.log?.(JSON.stringify(step));
    if (step.act === 'inject') await this.judge.inject(this.emulators.get(step.box), step);
    else void this.request(step);
  }

  request(step) {
    const { design } = this.rig;
    const isScan = step.act === 'scan' && !step.bad;
    const bias = isScan ? lookup(this.table, design, checkDirection(step.request, design.maxScanDeg)) : undefined;
    return this.judge.request(step, () => this.controller[step.act](step.request), bias);
  }

  /** Whatever happened, a mended bench must reset, scan, and park on closing. */
  async recover() {
    const { judge, controller } = this;
    for (const box of this.emulators.keys()) await this.play({ act: 'inject', box, fault: 'clear' });
    await this.clock.tickAsync(RECOVERY_MS);
    await this.finish(this.request({ act: 'reset' }));
    const outcome = await this.finish(this.request({ act: 'scan', request: { thetaDeg: 60, phiDeg: 40 } }));
    if (!controller.state.transmitPermit) judge.object('recovery', `the last scan gave: ${outcome?.message}`);
    const faults = await this.finish(controller.close());
    if (faults?.length !== 0) judge.object('recovery', `closing gave: ${JSON.stringify(faults)}`);
    for (const box of judge.boxes.values()) judge.expectParked(box);
    judge.expectAnswered();
  }
}

/** @returns The broken rules, each with its first instance, and counts of what was exercised. */
export async function runSequence(seed: number, table, { sabotage = {} as Sabotage, log = undefined } = {}) {
  const scenario = drawScenario(seed);
  const rig = await parseRig(JSON.stringify(scenario.rigFile), `seed-${seed}.json`);
  const clock = FakeTimers.install({
    toFake: ['setTimeout', 'clearTimeout', 'setImmediate', 'clearImmediate', 'performance'],
  });
  const stamped = log && ((line) => log(`${String(performance.now()).padStart(6)} ${line}`));
  const sequence = new Sequence(scenario, sabotage.rig?.(rig) ?? rig, table, clock, stamped);
  try {
    await sequence.open(sabotage);
    for (const step of scenario.steps) {
      if (step.waitMs > 0) await clock.tickAsync(step.waitMs);
      await sequence.play(step);
    }
    await sequence.recover();
  } finally {
    for (const emulator of sequence.emulators.values()) await emulator.close();
    clock.uninstall();
  }
  return { violations: sequence.judge.violations, tally: sequence.judge.tally };
}
