// Request latency at 200 retunes a second with 50 viewers, one of them stalled, against the same with none.
import { setTimeout as sleep } from 'node:timers/promises';
import { startTcda } from '../support/command.js';
import { driver, scriptPath, serveFlatOut, streamUrl } from './dashboard/load.js';
import { median, report } from './report.js';

const VIEWERS = 50;
const PERIOD_MS = 5;
/** Long enough to fill the stalled viewer's socket buffers. */
const WATCHED_S = 20;

const server = await serveFlatOut();
let crowd: ReturnType<typeof startTcda> | undefined;
try {
  const { retune } = await driver(server.url);
  const paced = async (seconds: number) => {
    const [startMs, times] = [performance.now(), []];
    for (let i = 0; i < (1000 * seconds) / PERIOD_MS; i++) {
      const waitMs = startMs + i * PERIOD_MS - performance.now();
      if (waitMs > 0) await sleep(waitMs);
      times.push((await retune()).ms);
    }
    return { times, perSecond: (1000 * times.length) / (performance.now() - startMs) };
  };
  for (let i = 0; i < 3000; i++) await retune();
  const before = await paced(4);

  crowd = startTcda([streamUrl(server.url), String(VIEWERS)], { entry: scriptPath('viewers.mjs') });
  await crowd.waitFor(/watching/);
  const watched = await paced(WATCHED_S);
  crowd.child.kill('SIGUSR2');
  const [stalled, ...others] = JSON.parse((await crowd.waitFor(/seen (.*)\n/))[1]);
  const { seq } = await (await fetch(`${server.url}/api/v1/state`)).json();
  await crowd.stop();
  const after = await paced(4);

  const [aloneMs, watchedMs] = [median([...before.times, ...after.times]), median(watched.times)];
  report(`median latency with ${VIEWERS} viewers, over none`, watchedMs / aloneMs, {
    atMost: 2,
    detail: `${watchedMs.toFixed(2)} ms against ${aloneMs.toFixed(2)} ms`,
  });
  report('retunes while watched', watched.perSecond, { atLeast: 198, unit: ' a second' });
  report('viewers that ended on the latest state', [stalled, ...others].filter((seen) => seen.seq === seq).length, {
    atLeast: VIEWERS,
    unit: '',
    detail: `the stalled one got ${stalled.frames} states, the others ${median(others.map(({ frames }) => frames))}`,
  });
} finally {
  await Promise.all([crowd?.stop(), server.stop()]);
}
