// Plays one scenario: the real controller, drivers and emulators, joined in memory, on a fake clock.
import os from 'node:os';
import FakeTimers from '@sinonjs/fake-timers';
import { loadDesign } from '../../controller/config/design/load.js';
import { parseRig } from '../../controller/config/rig/load.js';
import { lookup } from '../../controller/planning/table/lookup.js';
import { obtainTable } from '../../controller/planning/table/obtain.js';
import { ArrayController } from '../../controller/station/statechart/array-controller.js';
import { swapPorts } from '../../hal/emulation/emulator.js';
import { emulateSource } from '../../hal/sources/emulators.js';
import { checkDirection } from '../../sim/scan/direction.js';
import { QUIET_MS, SAFE_MS } from './board-rules.js';
import { Judge } from './judge.js';
import { drawScenario, HARMLESS_DELAY_MS } from './scenario.js';

/** Long enough for any late reply to pass and any board to reboot. */
const RECOVERY_MS = 2000;
const ANSWER_WITHIN_MS = 10_000;
/** A process that is frozen for longer may trip a bias board. */
const HARMLESS_STALL_MS = 150;

/** Breaks the product on purpose, to show that the judge would notice. Each is given the part and returns its stand-in. */
export interface Sabotage {
  rig?(rig);
  source?(source, rememberedIdentity?: string);
  controller?(controller);
}

export function campaignTable(dataDir: string) {
  return obtainTable(loadDesign('wide70-start'), { dataDir });
}

/** Plays an earlier run, which learns the box's identity and may be killed with levels on the outputs. */
async function runEarlier(source, { channels, leftDiodeV }) {
  const { identity } = await source.connect(() => {});
  const levelOf = (wiring) => (leftDiodeV * wiring.diodesInBiasChain - wiring.amplifierOffsetV) / wiring.amplifierGain;
  if (leftDiodeV !== undefined) await source.write(new Map(channels.map((wiring) => [wiring.output, levelOf(wiring)])));
  await source.close();
  return identity;
}

const isHarmlessDelay = ({ fault, options }) => fault === 'late' && options.delayMs <= HARMLESS_DELAY_MS;

class Sequence {
  readonly judge: Judge;
  readonly emulators = new Map();
  /** By box: what is wrong with its cable. */
  readonly cableFaults = new Map();
  /** The two boxes that are on each other's ports. */
  swapped: string[] | undefined;
  /** Whether anything has happened for which the controller may latch a fault. */
  isHarmed = false;
  wrongReadings = 0;
  sleptMs = 0;
  controller;
  sabotage: Sabotage;
  unsubscribe: () => void;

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
    const remembered = new Map();
    this.sabotage = sabotage;
    const hasSwap = this.scenario.steps.some(({ act }) => act === 'swap');
    for (const { name, driver, maker, options, timeoutMs } of rig.sources) {
      const tap = judge.taps.get(name);
      const { load, spec } = tap;
      const trace = (direction, bytes) => {
        log?.(`${name} ${direction} ${JSON.stringify(bytes.toString('latin1'))}`);
        tap.trace(direction, bytes);
      };
      const device = { driver, options: { ...options, identity: spec.identity }, load };
      const emulator = await emulateSource({ ...device, trace, on: 'memory', seed: this.scenario.seed });
      const { port } = emulator;
      if (spec.leftDiodeV !== undefined || hasSwap) {
        const source = maker.create({ name, port, timeoutMs }, options);
        remembered.set(name, { identity: await this.finish(runEarlier(source, spec)), port, parked: false });
      }
      this.emulators.set(name, emulator);
      this.cableFaults.set(name, new Set());
    }
    this.startHost(remembered);
  }

  startHost(remembered) {
    const { rig, judge, log, sabotage } = this;
    const sources = new Map();
    for (const { name, maker, options, timeoutMs } of rig.sources) {
      const source = maker.create({ name, port: this.emulators.get(name).port, timeoutMs }, options);
      const connect = async (...given) => {
        const info = await source.connect(...given);
        judge.taps.get(name).onConnection();
        return info;
      };
      sources.set(name, (sabotage.source ?? ((same) => same))({ ...source, connect }, remembered.get(name)?.identity));
    }
    const tuned = { design: rig.design, table: this.table, calibration: null };
    const memory = { sources: remembered, wasStopped: false, markStopped: () => Promise.resolve() };
    const controller = new ArrayController({ rig, sources, tuned, backend: 'emulated', memory });
    this.controller = sabotage.controller?.(controller) ?? controller;
    this.unsubscribe = controller.subscribe((state) => {
      const { fault, permitOff, liveChannels } = state;
      log?.(`state ${state.state} ${permitOff?.code} ${liveChannels?.map(({ name }) => name)} ${fault?.message ?? ''}`);
      if (fault && (!this.isHarmed || ['internal', 'unsafe', 'range'].includes(fault.code))) {
        judge.object('false alarm', `${fault.code}: ${fault.message}`);
      }
      judge.onState(state);
    });
    controller.observe((event) => judge.onEvent(event));
    judge.start();
    void controller.start();
  }

  /** A request is left to run; a fault is in force when this resolves. */
  async play(step) {
    const { judge } = this;
    this.log?.(JSON.stringify(step));
    if (step.act === 'die') return this.die();
    if (step.act in this.controller) return void this.request(step);
    if (step.fault !== 'clear') judge.tally.faults++;
    for (const tap of judge.taps.values()) tap.expectNoCommand();
    judge.look();
    if (step.act === 'inject') await this.inject(step);
    else if (step.act === 'swap') this.swap(step.boxes);
    else this.upsetClock(step);
    for (const [name, faults] of this.cableFaults) {
      judge.taps.get(name).setCable(faults.size === 0 && !this.swapped?.includes(name));
    }
    judge.look();
  }

  /** No further byte of this host gets through. Later the bench is mended, and a new host takes over. */
  async die() {
    const { judge, clock, controller, emulators } = this;
    this.unsubscribe();
    judge.onHostDeath();
    for (const emulator of emulators.values()) await emulator.inject('silence');
    await clock.tickAsync(QUIET_MS);
    judge.board.expectPinLow(`${QUIET_MS} ms after the host died`);
    await clock.tickAsync(SAFE_MS - QUIET_MS);
    judge.board.expectSafe();
    // This only frees the ports.
    while (!(await this.finish(controller.close())));
    await clock.tickAsync(RECOVERY_MS);
    for (const box of emulators.keys()) await this.play({ act: 'inject', box, fault: 'clear' });
    this.startHost(new Map());
  }

  async inject(step) {
    const { box, fault, options } = step;
    const faults = this.cableFaults.get(box);
    if (fault === 'clear') faults.clear();
    else if (isHarmlessDelay(step)) faults.delete(fault);
    else if (['unplug', 'silence', 'garbage', 'late'].includes(fault)) faults.add(fault);
    if (fault === 'split' || isHarmlessDelay(step)) this.judge.onSlowCable();
    else if (fault === 'misread') this.wrongReadings += options.count;
    else if (fault !== 'clear' && fault !== 'slow') this.isHarmed = true;
    this.isHarmed ||= this.wrongReadings > 2;
    if (fault === 'clear' && this.swapped?.includes(box)) this.swap(this.swapped);
    await this.emulators.get(box).inject(fault, options);
    if (box === 'box0' && this.judge.board) {
      if (fault === 'interlock' || fault === 'clear') this.judge.board.onInterlock(fault === 'interlock');
      this.judge.board.isSlow ||= fault === 'split' || fault === 'late';
    }
    if (fault === 'unplug' && this.controller.state.transmitPermit) this.judge.object('permit', `${box} is unplugged`);
  }

  /** Swaps two boxes, or puts back the two that are swapped. */
  swap(boxes) {
    this.isHarmed = true;
    swapPorts(...(this.swapped ?? boxes).map((name) => this.emulators.get(name)));
    this.swapped = this.swapped ? undefined : boxes;
  }

  upsetClock({ act, ms }) {
    const { clock, judge, controller } = this;
    const before = controller.state;
    if (act === 'stall') {
      this.isHarmed ||= !!judge.board && ms > HARMLESS_STALL_MS;
      // A client's request may be the first thing to run on waking, ahead of every timer.
      const { now } = performance;
      performance.now = () => now() + ms;
      judge.onSilence(ms, ms, () => controller.state);
      performance.now = now;
      clock.jump(ms);
      return;
    }
    clock.setSystemTime(Date.now() + ms);
    if (act === 'sleep') {
      this.sleptMs += ms;
      judge.onSilence(ms, 0, () => controller.state);
    } else if (controller.state !== before) judge.object('false alarm', 'a step of the clock changed the state');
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
    const refusal = await this.finish(this.request({ act: 'reset' }));
    // A clamp beside an output that holds a level cannot be freed, and the fault tells the operator to cycle the power.
    const clamped = [...(refusal?.message ?? '').matchAll(/"(box\d)": The box may have [^"]* clamped/g)];
    for (const [, box] of clamped) await this.play({ act: 'inject', box, fault: 'reset' });
    if (clamped.length > 0) {
      await this.clock.tickAsync(RECOVERY_MS);
      await this.finish(this.request({ act: 'reset' }));
    }
    const outcome = await this.finish(this.request({ act: 'scan', request: { thetaDeg: 60, phiDeg: 40 } }));
    if (!controller.state.transmitPermit && controller.state.permitOff.code !== 'vswr')
      judge.object('recovery', `the last scan gave: ${outcome?.message}`);
    const faults = await this.finish(controller.close());
    if (faults?.length !== 0) judge.object('recovery', `closing gave: ${JSON.stringify(faults)}`);
    judge.expectParked();
    judge.expectAnswered();
  }
}

/** @returns The broken rules, each with its first instance, and counts of what was exercised. */
export async function runSequence(seed: number, table, { sabotage = {} as Sabotage, log = undefined } = {}) {
  const scenario = drawScenario(seed);
  const rig = await parseRig(JSON.stringify(scenario.rigFile), `seed-${seed}.json`);
  const clock = FakeTimers.install({
    now: Date.UTC(2030, 0),
    toFake: [
      ...['Timeout', 'Interval', 'Immediate'].flatMap((kind) => [`set${kind}`, `clear${kind}`]),
      'performance',
      'Date',
    ],
  });
  const stamped = log && ((line) => log(`${String(performance.now()).padStart(6)} ${line}`));
  const sequence = new Sequence(scenario, sabotage.rig?.(rig) ?? rig, table, clock, stamped);
  const { uptime } = os;
  os.uptime = () => (performance.now() + sequence.sleptMs) / 1000;
  try {
    await sequence.open(sabotage);
    for (const step of scenario.steps) {
      if (step.waitMs > 0) await clock.tickAsync(step.waitMs);
      await sequence.play(step);
    }
    await sequence.recover();
  } finally {
    for (const emulator of sequence.emulators.values()) await emulator.close();
    os.uptime = uptime;
    clock.uninstall();
  }
  return { violations: sequence.judge.violations, tally: sequence.judge.tally };
}
