// The server's memory over 200,000 retunes, with the run log rotating and a stalled viewer attached.
import { pathToFileURL } from 'node:url';
import { connect, driver, scriptPath, serveFlatOut } from './dashboard/load.js';
import { report } from './report.js';

const WARM_UP = 20_000;
const RETUNES = 200_000;
const SAMPLES = 10;

const NODE_OPTIONS = `--expose-gc --import ${pathToFileURL(scriptPath('memory-probe.mjs'))}`;
const server = await serveFlatOut({ env: { ...process.env, NODE_OPTIONS } });
const stalled = await connect(server.url);
try {
  stalled.pause();
  const { retune } = await driver(server.url);
  const samples = [];
  for (let sample = 0; sample <= SAMPLES; sample++) {
    for (let i = 0; i < (sample === 0 ? WARM_UP : RETUNES / SAMPLES); i++) await retune();
    server.child.kill('SIGUSR2');
    const [, resident, live] = await server.waitFor(new RegExp(`memory ${sample + 1}: (\\d+) (\\d+)\n`));
    samples.push({ residentMB: Number(resident) / 1e6, liveMB: Number(live) / 1e6 });
  }
  const [first, last] = [samples[0], samples.at(-1)];
  report(`live memory after ${RETUNES} retunes, over before`, last.liveMB / first.liveMB, {
    atMost: 1.1,
    detail: `${first.liveMB.toFixed(1)} MB to ${last.liveMB.toFixed(1)} MB`,
  });
  report('resident memory, over before', last.residentMB / first.residentMB, {
    atMost: 1.2,
    detail: `MB: ${samples.map(({ residentMB }) => residentMB.toFixed(0)).join(' ')}`,
  });
} finally {
  stalled.terminate();
  await server.stop();
}
