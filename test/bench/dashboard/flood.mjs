// Loads the server at URL in the way that KIND names, until it is ended. Prints `loading` once under way.
import { once } from 'node:events';
import { connect } from 'node:net';
import WebSocket from 'ws';

const [url, kind, runId] = process.argv.slice(2);
const { plan } = await (await fetch(`${url}/api/v1/state`)).json();

const times = (count, start) => Array.from({ length: count }, start);
const loop = (count, path, body) =>
  times(count, async () => {
    for (;;) await (await fetch(`${url}/api/v1/${path}`, { method: body ? 'POST' : 'GET', body })).arrayBuffer();
  });
function pump(socket, bytes) {
  const write = () => socket.write(bytes, (error) => error || setImmediate(write));
  socket.on('error', () => {}).resume();
  write();
}
const nested = (bytes) => `{"program":${'['.repeat(bytes / 2)}${']'.repeat(bytes / 2)}}`;
const keys = (count) => Object.fromEntries(times(count, (_, i) => [`k${i}`, {}]));

const LOADS = {
  idle: () => setInterval(() => {}, 1000),
  patterns: () => loop(16, 'pattern', JSON.stringify({ ...plan, frequencyHz: 5e9 })),
  'wide plans': () => loop(4, 'sweep', JSON.stringify({ ...plan, delaysS: [], tuning: keys(40_000) })),
  'nested 8 MB bodies': () => loop(1, 'programs/check', nested(8e6)),
  'long programs': () =>
    loop(2, 'programs/check', '{"program":{"kind":"conical","radiusDeg":30,"points":100000,"dwellS":1}}'),
  'replays and exports': () => [loop(8, `runs/${runId}/frames?offset=1000000`), loop(4, `runs/${runId}/csv`)],
  'pipelined requests': () =>
    times(8, () =>
      pump(connect(new URL(url).port, '127.0.0.1'), 'GET /metrics HTTP/1.1\r\nHost: localhost\r\n\r\n'.repeat(1000)),
    ),
  'stream messages': () =>
    times(8, async () => {
      const stream = new WebSocket(`${url.replace('http', 'ws')}/api/v1/stream`);
      const [{ socket }] = await once(stream, 'upgrade');
      // Empty text frames, masked with zeros.
      pump(socket, Buffer.alloc(60_000, Buffer.from([0x81, 0x80, 0, 0, 0, 0])));
    }),
};
LOADS[kind]();
console.log('loading');
