import { once } from 'node:events';
import { request } from 'node:http';
import { expect, onTestFinished, vi } from 'vitest';
import WebSocket from 'ws';
import { parseRig } from '../../../controller/config/rig/load.js';
import { openStation } from '../../../controller/station/station.js';
import { startDashboard } from '../../../dashboard/server/dashboard.js';
import { scratchDir } from '../../support/scratch.js';

export const OPERATOR = { name: 'ada', role: 'operator', secret: 'operator-secret-0123456789' } as const;
export const COLLEAGUE = { name: 'bob', role: 'operator', secret: 'colleague-secret-0123456789' } as const;
export const VIEWER = { name: 'wall', role: 'viewer', secret: 'viewer-secret-0123456789' } as const;

export const bearer = ({ secret }: { secret: string }) => ({ authorization: `Bearer ${secret}` });
export const client = (name: string) => ({ 'x-tcda-client': name });

export function eventually<Result>(check: () => Result | Promise<Result>) {
  return vi.waitFor(check, { timeout: 100_000, interval: 15 });
}

/** Sends exactly the headers given, which `fetch` would not. A body that is not text goes as JSON. */
export function caller(url: string) {
  return async (line: string, body?: unknown, headers: Record<string, string> = {}) => {
    const [method, path] = line.split(' ');
    const sent = request(new URL(path.startsWith('/') ? path : `/api/v1/${path}`, url), {
      method,
      headers,
      agent: false,
    });
    sent.on('error', () => {});
    sent.end(body === undefined || typeof body === 'string' ? body : JSON.stringify(body));
    const [response] = await once(sent, 'response');
    const text = Buffer.concat(await response.toArray()).toString();
    const isJson = response.headers['content-type']?.startsWith('application/json');
    return {
      status: response.statusCode,
      headers: response.headers,
      text,
      body: isJson ? JSON.parse(text) : undefined,
    };
  };
}

export async function openStream(url: string, query = '', headers = {}) {
  const socket = new WebSocket(`${url.replace('http', 'ws')}/api/v1/stream${query}`, { headers });
  const messages = [];
  socket.on('message', (data) => messages.push(JSON.parse(String(data))));
  await once(socket, 'open');
  onTestFinished(() => socket.terminate());
  const ofType = (type: string) => messages.filter((message) => message.type === type);
  const ask = (message) => {
    const before = ofType('result').length;
    socket.send(typeof message === 'string' ? message : JSON.stringify(message));
    return eventually(() => ofType('result')[before] ?? expect.fail('no result yet'));
  };
  return { socket, messages, ofType, ask };
}

const RIG = {
  formatVersion: 1,
  design: 'wide70-start',
  sources: [{ name: 'box', driver: 'simulated' }],
  channels: [
    { name: 'layer-1', group: 'layer', source: 'box', output: 1, maxV: 15 },
    { name: 'tips-1', group: 'coupling', source: 'box', output: 2, maxV: 15 },
  ],
};

/** A station on a small simulated rig, with its dashboard on a free loopback port. */
export async function serve({ rig = {}, dataDir = scratchDir(), ...options } = {}) {
  const station = await openStation({ rig: await parseRig(JSON.stringify({ ...RIG, ...rig }), 'rig.json'), dataDir });
  onTestFinished(() => station.close().then(() => {}));
  if (!station.controller.state.fault) await station.controller.park();
  const dashboard = await startDashboard(station, { port: 0, logLevel: 'silent', ...options });
  onTestFinished(() => dashboard.close());
  const { url } = dashboard;
  const stream = (query?: string, headers?: object) => openStream(url, query, headers);
  return { station, dashboard, dataDir, url, call: caller(url), stream };
}

/** Waits for a job that has just been started to end. */
export function endOf(call: ReturnType<typeof caller>, { status, body, text }) {
  expect(status, text).toBe(202);
  return eventually(async () => {
    const job = (await call(`GET jobs/${body.id}`)).body;
    return job.endedAt ? job : expect.fail('still running');
  });
}
