// The whole optimiser, verification included, from random starts to the wide70 target, against one table build.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { loadDesign } from '../../dist/controller/config/design/load.js';
import { optimizeDesign } from '../../dist/controller/planning/design-search/optimize.js';
import { buildTable } from '../../dist/controller/planning/table/build.js';
import { templateFrom } from '../../dist/sim/synthesis/template.js';
import { median, report } from './report.js';

const SEEDS = [1, 2, 3, 4, 5];
const MOST_BUILDS = 60;
const start = loadDesign('wide70-start');
const template = templateFrom(start, { band: { lowHz: 5e9 / 5.2, highHz: 5e9 } });

async function timed(work) {
  const began = performance.now();
  return { result: await work(), seconds: (performance.now() - began) / 1000 };
}

const builds = [];
for (let i = 0; i < 5; i++) builds.push((await timed(() => buildTable(start))).seconds);
const buildS = median(builds);
report('one table build', buildS, { unit: ' s' });

const dataDir = mkdtempSync(join(tmpdir(), 'tcda-bench-'));
let reached = 0;
for (const seed of SEEDS) {
  const { result, seconds } = await timed(() => optimizeDesign({ template, maxHeightM: 0.0472 }, { seed, dataDir }));
  const { passed, worstVswr, minEfficiency } = result.verification;
  if (passed && seconds <= MOST_BUILDS * buildS) reached++;
  report(`seed ${seed}, in table builds`, seconds / buildS, {
    detail: `${passed ? 'meets' : 'misses'} 5.2:1 at VSWR ${worstVswr.toFixed(3)} and efficiency ${minEfficiency.toFixed(3)}`,
  });
}
rmSync(dataDir, { recursive: true });
report(`seeds of ${SEEDS.length} that reach the target within ${MOST_BUILDS} table builds`, reached, {
  atLeast: 4,
  unit: '',
});
