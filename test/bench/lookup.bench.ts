// What a retune and a start pay for the table.
import { tmpdir } from 'node:os';
import { loadDesign } from '../../dist/controller/config/design/load.js';
import { lookup } from '../../dist/controller/planning/table/lookup.js';
import { findTable } from '../../dist/controller/planning/table/obtain.js';
import { seededRandom } from '../../dist/sim/base/random.js';
import { tune } from '../../dist/sim/tuning/tune.js';
import { median, report } from './report.js';

const design = loadDesign('wide70');
const startMs = performance.now();
const table = findTable(design, { dataDir: tmpdir() });
report('first load of the bundled table, checksum included', performance.now() - startMs, { unit: ' ms' });

const random = seededRandom(1);
const directions = Array.from({ length: 10_000 }, () => ({ thetaDeg: 70 * random(), phiDeg: 360 * random() }));

function microsecondsEach(solve) {
  const rounds = Array.from({ length: 7 }, () => {
    const before = process.cpuUsage();
    directions.forEach(solve);
    const { user, system } = process.cpuUsage(before);
    return (user + system) / directions.length;
  });
  return median(rounds);
}

const lookupUs = microsecondsEach((direction) => lookup(table, design, direction));
const tuneUs = microsecondsEach((direction) => tune(design, direction));
report('CPU time of a lookup between nodes, against tuning on the spot', tuneUs / lookupUs, {
  atLeast: 5,
  detail: `${lookupUs.toFixed(1)} µs against ${tuneUs.toFixed(0)} µs`,
});
