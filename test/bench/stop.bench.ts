// An emergency stop from full bias, timed at an emulated Stahl box's terminals, against the time that the rig's step
// limit and the wire force: 15 steps, each `stepMs` apart or as long as its set commands and their replies take.
import { parseRig } from '../../controller/config/rig/load.js';
import { openStation } from '../../controller/station/station.js';
import { findDriver } from '../../hal/sources/drivers.js';
import { emulateSource } from '../../hal/sources/emulators.js';
import { median, report } from './report.js';

const STEPS = 15;
const STEP_MS = 10;
/** `HV123 CH01 0.500000\r`, and an acknowledgement with its line end. */
const BYTES_A_COMMAND = 22;

async function timeStops(baud: number, channelCount: number, runs: number) {
  let [lastSetMs, firstSent] = [0, undefined];
  const load = { drive: () => {}, set: () => (lastSetMs = performance.now()), isOverloaded: () => false };
  const options = (await findDriver('stahl')).options.parse({});
  const emulator = await emulateSource({ driver: 'stahl', options, load, baud, on: 'memory', exactTime: true });
  const channels = Array.from({ length: channelCount }, (_, i) => ({
    ...{ name: `line-${i}`, source: 'hv', output: i + 1 },
    ...(i % 2 ? { group: 'coupling' } : { group: 'layer', diodesInBiasChain: 24 }),
  }));
  const sources = [{ name: 'hv', driver: 'stahl', port: emulator.port, baud }];
  const text = JSON.stringify({ formatVersion: 1, sources, channels, timing: { heartbeatMs: 600_000 } });
  const trace = () => (direction, bytes) => {
    if (direction === 'sent') firstSent ??= { isSet: bytes.includes('CH'), atMs: performance.now() };
  };
  const station = await openStation({ rig: await parseRig(text, `stop-${baud}-${channelCount}.json`), trace });
  const { controller } = station;
  const [totals, firsts] = [[], []];
  for (let run = 0; run < runs; run++) {
    await controller.setBias({ bias: { layer: 15, coupling: 15 } });
    firstSent = undefined;
    const startMs = performance.now();
    await controller.stop();
    await controller.reset();
    totals.push(lastSetMs - startMs);
    firsts.push(firstSent.isSet ? firstSent.atMs - startMs : Number.POSITIVE_INFINITY);
  }
  await station.close().finally(() => emulator.close());
  const wireMs = (channelCount * BYTES_A_COMMAND * 10_000) / baud;
  const forcedMs = (STEPS - 1) * Math.max(STEP_MS, wireMs) + wireMs;
  report(`${channelCount} channels at ${baud} baud, over the forced time`, median(totals) / forcedMs, {
    atMost: 1.2,
    detail: `${median(totals).toFixed(0)} ms; the first set command left after ${median(firsts).toFixed(1)} ms`,
  });
}

await timeStops(115_200, 2, 9);
await timeStops(115_200, 16, 5);
await timeStops(9600, 16, 1);
