// What keeping room for an RF power adds to a table's build.
import { loadDesign } from '../../dist/controller/config/design/load.js';
import { buildTable } from '../../dist/controller/planning/table/build.js';
import { median, report } from './report.js';

const ROUNDS = 7;
const POWERS_DBM = [0, 10];
const design = loadDesign('wide70');

/** On a busy machine the processor time of all threads is less than the time elapsed, and stands in for it. */
async function buildSeconds(powerDbm?: number) {
  const [start, used] = [performance.now(), process.cpuUsage()];
  await buildTable({ ...design, powerDbm }, { threads: 1 });
  const { user, system } = process.cpuUsage(used);
  return Math.min((performance.now() - start) / 1e3, (user + system) / 1e6);
}

const rounds: number[][] = [];
for (let round = 0; round < ROUNDS; round++) {
  const seconds = [await buildSeconds()];
  for (const powerDbm of POWERS_DBM) seconds.push(await buildSeconds(powerDbm));
  rounds.push(seconds);
}
const [plain, ...powered] = rounds[0].map((_, index) => median(rounds.map((seconds) => seconds[index])));
powered.forEach((seconds, index) => {
  report(`the table of wide70 for ${POWERS_DBM[index]} dBm, over one with no power`, seconds / plain, {
    atMost: 1.5,
    detail: `${seconds.toFixed(2)} s and ${plain.toFixed(2)} s`,
  });
});
