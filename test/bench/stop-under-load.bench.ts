// How long a stop takes to be answered, and its ramp to end, while another process loads the server of a 128×128 array.
// An argument names another build's cli/main.js to measure.
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { serveTcda, startTcda } from '../support/command.js';
import { connect, driver, folder, scriptPath, serveFlatOut } from './dashboard/load.js';
import { median, report } from './report.js';

const LOADS = [
  'idle',
  'patterns',
  'wide plans',
  'nested 8 MB bodies',
  'long programs',
  'replays and exports',
  'pipelined requests',
  'stream messages',
];
const STOPS = 30;
const GIVE_UP_MS = 8000;

/** On a connection of its own each time, as from curl. */
const caller = (url: string) => async (line: string, body?: object) => {
  const [method, path] = line.split(' ');
  const [response] = await once(
    request(`${url}/api/v1/${path}`, { method, agent: false }).end(JSON.stringify(body)),
    'response',
  );
  return { body: await json(response) };
};

// A long run to replay.
const logging = await serveFlatOut();
const { retune } = await driver(logging.url);
for (let i = 0; i < 3000; i++) await retune();
const [{ id: runId }] = (await caller(logging.url)('GET runs')).body.runs;
await logging.stop();

const rig = join(folder, 'large.json');
writeFileSync(rig, JSON.stringify({ formatVersion: 1, simulation: {}, array: { rows: 128, columns: 128 } }));

async function timed(work: Promise<unknown>) {
  const startMs = performance.now();
  await Promise.race([work.catch(() => {}), sleep(GIVE_UP_MS, undefined, { ref: false })]);
  return performance.now() - startMs;
}

let idleRampMs = 0;
for (const load of LOADS) {
  const server = await serveTcda(['--rig', rig, '--data-dir', folder], { entry: process.argv[2] });
  const call = caller(server.url);
  const parked = (await call('POST park')).body.channels;
  await call('POST scan', { thetaDeg: 0, phiDeg: 0 });
  const stream = (await connect(server.url)).on('error', () => {});
  const flood = startTcda([server.url, load, runId], { entry: scriptPath('flood.mjs') });
  try {
    await flood.waitFor(/loading/);
    await sleep(1500);
    stream.on('message', (data) => {
      const { channels } = JSON.parse(String(data));
      if (channels?.every(({ commandedV }, i) => commandedV === parked[i].commandedV)) stream.emit('safe');
    });
    const ramp = timed(once(stream, 'safe'));
    const [answersMs, endMs] = [[], performance.now() + GIVE_UP_MS];
    while (answersMs.length < STOPS && performance.now() < endMs) {
      answersMs.push(await timed(call('POST stop')));
      await sleep(50);
    }
    const rampMs = await ramp;
    if (flood.child.exitCode !== null) throw new Error(`The load ended: ${flood.output.stderr}`);
    idleRampMs ||= rampMs;
    report(`${load}: stop to safe bias, over idle`, rampMs / idleRampMs, {
      atMost: 2,
      detail: `${rampMs.toFixed(0)} ms; answered in ${median(answersMs).toFixed(1)} ms, at worst ${Math.max(...answersMs).toFixed(0)} ms`,
    });
  } finally {
    stream.terminate();
    await Promise.all([flood.stop('SIGKILL'), server.stop('SIGKILL')]);
  }
}
