// From a scan request to the streamed prediction, against a bare ws server echoing that same frame.
import { once } from 'node:events';
import { connect, driver, serveBaseline, serveFlatOut } from './dashboard/load.js';
import { median, report } from './report.js';

const WARM_UP_ROUNDS = 10;
const ROUNDS = 20;
const PER_ROUND = 250;

const servers = await Promise.all([serveFlatOut(), serveBaseline('echo')]);
try {
  const { retune } = await driver(servers[0].url);
  const echo = await connect(servers[1].url);
  const { frame } = await retune();
  const [oursMs, echoMs] = [[], []];
  for (let round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
    if (round === 0) oursMs.length = echoMs.length = 0;
    for (let i = 0; i < PER_ROUND; i++) oursMs.push((await retune()).ms);
    for (let i = 0; i < PER_ROUND; i++) {
      const startMs = performance.now();
      echo.send(frame, { binary: false });
      await once(echo, 'message');
      echoMs.push(performance.now() - startMs);
    }
  }
  const [ours, bare] = [oursMs, echoMs].map((times) => 1000 * median(times));
  report('request to streamed prediction, over a bare echo', ours / bare, {
    atMost: 5,
    detail: `${ours.toFixed(0)} µs against ${bare.toFixed(0)} µs, ${frame.length} bytes`,
  });
} finally {
  await Promise.all(servers.map((server) => server.stop()));
}
