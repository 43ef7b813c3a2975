// From spawning a server to its first answer, against a bare Fastify server started the same way.
import { execFileSync } from 'node:child_process';
import { serveTcda } from '../support/command.js';
import { folder, serveBaseline } from './dashboard/load.js';
import { median, report } from './report.js';

const ROUNDS = 9;

async function timeStart(start) {
  const startMs = performance.now();
  const server = await start();
  const { ok } = await fetch(`${server.url}/api/v1/state`);
  const ms = performance.now() - startMs;
  const residentKiB = Number(execFileSync('ps', ['-o', 'rss=', '-p', String(server.child.pid)]));
  await server.stop();
  if (!ok) throw new Error('The server did not answer.');
  return { ms, megabytes: (residentKiB * 1024) / 1e6 };
}

const [bare, ours] = [[], []];
for (let round = 0; round < ROUNDS; round++) {
  bare.push(await timeStart(() => serveBaseline('fastify')));
  ours.push(await timeStart(() => serveTcda(['--data-dir', folder])));
}
const [bareMs, oursMs] = [bare, ours].map((runs) => median(runs.map(({ ms }) => ms)));
report('tcda serve ready, over bare Fastify', oursMs / bareMs, {
  atMost: 3,
  detail: `${oursMs.toFixed(0)} ms against ${bareMs.toFixed(0)} ms`,
});
report('resident when ready', Math.max(...ours.map(({ megabytes }) => megabytes)), { atMost: 150, unit: ' MB' });
