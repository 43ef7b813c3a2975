// A real controller and driver, with a bias board in memory, on a simulated clock.
import { onTestFinished, vi } from 'vitest';
import { resolveDataDir } from '../../../../controller/config/host/package-path.js';
import { parseRig } from '../../../../controller/config/rig/load.js';
import { ArrayController } from '../../../../controller/station/statechart/array-controller.js';
import { serveDevice } from '../../../../hal/emulation/emulator.js';
import { emulateSource } from '../../../../hal/sources/emulators.js';
import { campaignTable } from '../../../campaign/sequence.js';

export const SCAN = { thetaDeg: 60, phiDeg: 40 };
const table = await campaignTable(resolveDataDir());

export const pass = (ms: number) => vi.advanceTimersByTimeAsync(ms);

/** Runs the clock until `work` ends. A refusal is given, not thrown. */
export async function finish(work) {
  let outcome: unknown[] | undefined;
  work.catch((error) => error).then((value) => (outcome = [value]));
  for (let waitedMs = 0; !outcome; waitedMs += 2) {
    if (waitedMs > 20_000) throw new Error('It did not end.');
    await pass(2);
  }
  return outcome[0];
}

/**
 * @param device Makes the board, from its options and its load.
 * @param pinsOnly The channels are on a Stahl box, and the board gives only its two pins.
 */
export async function boardBench(
  device,
  { pinsOnly = false, timing = {}, dac = 'ad5370', autoResume = false, watchdogMs = 400 } = {},
) {
  const wiring = pinsOnly ? { source: 'box' } : { source: 'board', amplifierGain: 2 };
  const file = {
    formatVersion: 1,
    design: 'wide70-start',
    sources: [
      { name: 'board', driver: 'bias-board', port: 'emulator', dac, watchdogMs },
      ...(pinsOnly ? [{ name: 'box', driver: 'stahl', port: 'emulator', fullScaleV: 20 }] : []),
    ],
    channels: [
      { name: 'layer', group: 'layer', output: 1, ...wiring },
      { name: 'tips', group: 'coupling', output: 9, safeV: 2.5, ...wiring },
    ],
    timing,
    autoResume,
  };
  const rig = await parseRig(JSON.stringify(file), 'bench.json');
  vi.useFakeTimers();
  const bench = { pin: false, pinChangedAtMs: 0, lineV: { 1: 0, 9: 0 }, moves: [], emulators: {}, board: undefined };
  const load = (gain) => ({
    isOverloaded: () => false,
    permit: (high) => Object.assign(bench, { pin: high, pinChangedAtMs: performance.now() }),
    drive(output, volts) {
      if (!(output in bench.lineV) || bench.lineV[output] === gain * volts) return;
      bench.lineV[output] = gain * volts;
      bench.moves.push({ output, volts: gain * volts, atMs: performance.now(), pin: bench.pin });
    },
  });
  const sources = new Map();
  for (const { name, driver, maker, options } of rig.sources) {
    if (name === 'board') bench.board = await device(options, load(2));
    bench.emulators[name] = await (name === 'board'
      ? serveDevice(bench.board, { on: 'memory', baud: bench.board.uno ? undefined : 115_200 })
      : emulateSource({ driver, options, load: load(1), on: 'memory' }));
    sources.set(name, maker.create({ name, port: bench.emulators[name].port }, options));
  }
  const tuned = { design: rig.design, table, calibration: null };
  const controller = new ArrayController({ rig, sources, tuned, backend: 'emulated' });
  onTestFinished(async () => {
    for (const emulator of Object.values(bench.emulators)) await emulator.inject('clear');
    await finish(controller.close());
    for (const emulator of Object.values(bench.emulators)) await emulator.close();
    vi.useRealTimers();
  });
  await finish(controller.start());
  const plan = await finish(controller.scan(SCAN));
  await pass(10);
  return Object.assign(bench, { controller, plan, tuned, sources });
}
