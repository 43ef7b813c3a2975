// A scan request to its confirmed plan, with slew and settling off: the real serialport binding on pseudo-terminals,
// and `tcda emulate` in a process of its own, pacing each byte at 115200 baud. Both directions count as wire time.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { loadRig, openStation } from 'tcda-controller';
import { startTcda } from '../support/command.js';
import { findTool } from '../support/environment.js';
import { median, report } from './report.js';

const BAUD = 115_200;
const BITS_A_BYTE = 10;
const CHANNELS_A_BOX = 16;
const WARM_UP_ROUNDS = 4;
const ROUNDS = 16;
const PER_ROUND = 5;
const DRIVERS = {
  stahl: { source: { fullScaleV: 20 }, firstOutput: 1, amplifierGain: 1 },
  qdac2: { source: {}, firstOutput: 1, amplifierGain: 2 },
  opendacs: { source: { model: 'giga' }, firstOutput: 0, amplifierGain: 2 },
  'bias-board': { source: { watchdogMs: 60_000 }, firstOutput: 0, amplifierGain: 2 },
};

const folder = mkdtempSync(join(tmpdir(), 'tcda-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));

function writeRig(driver: string, boxCount: number) {
  const { source, firstOutput, amplifierGain } = DRIVERS[driver];
  const names = Array.from({ length: boxCount }, (_, index) => `${driver}-${index + 1}-of-${boxCount}`);
  const sources = names.map((name) => ({ name, driver, port: join(folder, name), baud: BAUD, ...source }));
  const channels = names.flatMap((name) =>
    Array.from({ length: CHANNELS_A_BOX }, (_, index) => ({
      name: `${name}-${index}`,
      group: index % 2 ? 'coupling' : 'layer',
      source: name,
      output: firstOutput + index,
      amplifierGain,
    })),
  );
  const timing = { diodeSlewVPerS: 'off', settleMs: 0, heartbeatMs: 600_000 };
  const path = join(folder, `${driver}-${boxCount}.json`);
  writeFileSync(path, JSON.stringify({ formatVersion: 1, design: 'wide70-start', sources, channels, timing }));
  return path;
}

async function openBench(driver: string, boxCount: number) {
  const path = writeRig(driver, boxCount);
  const emulator = startTcda(['emulate', '--rig', path]);
  await emulator.waitFor(/Emulating/);
  let bytes = 0;
  const trace = () => (_, chunk) => (bytes += chunk.length);
  const station = await openStation({ rig: await loadRig(path), dataDir: folder, trace });
  await station.controller.park();
  let count = 0;
  /** Times only a retune that moves every channel. */
  const retune = async () => {
    const before = station.controller.state.channels;
    const [startMs, startBytes] = [performance.now(), bytes];
    const plan = await station.controller.scan({ thetaDeg: 30 + ((++count * 17.3) % 40), phiDeg: (count * 47.3) % 90 });
    const ms = performance.now() - startMs;
    if (plan.channels.some(({ volts }, index) => volts === before[index].commandedV)) return retune();
    return { ms, wireMs: (1000 * BITS_A_BYTE * (bytes - startBytes)) / boxCount / BAUD };
  };
  return { retune, close: () => station.close().finally(() => emulator.stop()) };
}

async function compare(driver: string) {
  const benches = [await openBench(driver, 1), await openBench(driver, 4)];
  const [one, four] = [[], []];
  try {
    for (let round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
      if (round === 0) one.length = four.length = 0;
      for (let i = 0; i < PER_ROUND; i++) one.push(await benches[0].retune());
      for (let i = 0; i < PER_ROUND; i++) four.push(await benches[1].retune());
    }
  } finally {
    await Promise.all(benches.map((bench) => bench.close()));
  }
  const [oneMs, fourMs] = [one, four].map((runs) => median(runs.map(({ ms }) => ms)));
  report(
    `${driver}: 16 channels, over the wire time of their bytes`,
    median(one.map(({ ms, wireMs }) => ms / wireMs)),
    {
      atMost: 1.2,
      detail: `${oneMs.toFixed(1)} ms against ${median(one.map(({ wireMs }) => wireMs)).toFixed(1)} ms`,
    },
  );
  report(`${driver}: four boxes, over one`, fourMs / oneMs, { atMost: 1.2, detail: `${fourMs.toFixed(1)} ms` });
}

/** The wait between retunes lets the board's permit pin rise, so that each one starts under the permit. */
async function compareBoard() {
  const benches = [await openBench('stahl', 1), await openBench('bias-board', 1)];
  const runs = [[], []];
  try {
    for (let round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
      for (const [index, bench] of benches.entries()) {
        for (let i = 0; i < PER_ROUND; i++) {
          const { ms } = await bench.retune();
          if (round >= 0) runs[index].push(ms);
          await sleep(3);
        }
      }
    }
  } finally {
    await Promise.all(benches.map((bench) => bench.close()));
  }
  const [stahlMs, boardMs] = runs.map(median);
  const detail = `${boardMs.toFixed(1)} ms against ${stahlMs.toFixed(1)} ms`;
  report('bias-board: 16 channels, times as fast as stahl', stahlMs / boardMs, { atLeast: 7, detail });
}

const chosen = process.argv[2] ? [process.argv[2]] : Object.keys(DRIVERS);
if (findTool('socat')) for (const driver of chosen) await (driver === 'bias-board' ? compareBoard() : compare(driver));
else console.log('  skipped: pseudo-terminals need socat');
