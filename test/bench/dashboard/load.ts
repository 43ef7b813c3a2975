import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import WebSocket from 'ws';
import { serveTcda, startTcda } from '../../support/command.js';

export const folder = mkdtempSync(join(tmpdir(), 'tcda-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));

export const scriptPath = (name: string) => fileURLToPath(new URL(name, import.meta.url));
export const streamUrl = (url: string) => `${url.replace('http', 'ws')}/api/v1/stream`;

export async function serveBaseline(kind: 'fastify' | 'echo') {
  const running = startTcda([kind], { entry: scriptPath('baselines.mjs') });
  const [url] = await running.waitFor(/http:\/\/127\.0\.0\.1:\d+/);
  return { ...running, url };
}

/** `tcda serve` on the simulated 8×8 array, with slew, settling and the rate limit off. The run log stays on. */
export function serveFlatOut(options = {}) {
  const rig = join(folder, 'rig.json');
  writeFileSync(
    rig,
    JSON.stringify({ formatVersion: 1, timing: { diodeSlewVPerS: 'off', settleMs: 0 }, simulation: { settleMs: 0 } }),
  );
  return serveTcda(['--rig', rig, '--data-dir', folder, '--rate-limit', '0'], options);
}

export async function connect(url: string) {
  const socket = new WebSocket(streamUrl(url));
  await once(socket, 'open');
  return socket;
}

/** A client that retunes to a new direction each time, and times the streamed state that holds its prediction. */
export async function driver(url: string) {
  const socket = await connect(url);
  let id = 0;
  const retune = () =>
    new Promise<{ ms: number; frame: Buffer }>((resolve, reject) => {
      const arrivals: [number, Buffer][] = [];
      const listen = (data: Buffer) => {
        arrivals.push([performance.now(), data]);
        if (!data.toString('latin1', 0, 20).startsWith('{"type":"result"')) return;
        socket.off('message', listen);
        const holding = arrivals.findLast(([, frame]) => frame.includes('"transmitPermit":true'));
        if (holding?.[1].includes(`"plan":{"thetaDeg":${thetaDeg},`))
          resolve({ ms: holding[0] - startMs, frame: holding[1] });
        else reject(new Error(`No prediction was streamed before ${data.toString('utf8', 0, 300)}`));
      };
      socket.on('message', listen);
      const thetaDeg = (++id * 7.31) % 70;
      const request = JSON.stringify({ type: 'scan', id, thetaDeg, phiDeg: (id * 47.3) % 360 });
      const startMs = performance.now();
      socket.send(request);
    });
  return { socket, retune };
}
