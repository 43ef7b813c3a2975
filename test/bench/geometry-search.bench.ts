// The whole optimiser on two threads, verification included, from random dimensions to the 70° target.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { loadDesign } from '../../dist/controller/config/design/load.js';
import { optimizeDesign } from '../../dist/controller/planning/design-search/optimize.js';
import { templateFrom } from '../../dist/sim/synthesis/template.js';
import { report } from './report.js';

const template = templateFrom(loadDesign('etched70'), { band: { lowHz: 1.02e9, highHz: 5e9 } });
const dataDir = mkdtempSync(join(tmpdir(), 'tcda-bench-'));
const began = performance.now();
const { verification } = await optimizeDesign({ template, maxHeightM: 0.0472 }, { dataDir, threads: 2 });
const { user, system } = process.cpuUsage();
rmSync(dataDir, { recursive: true });

report('from no guess to a verified design', (performance.now() - began) / 60_000, {
  atMost: 15,
  unit: ' min',
  detail: `${((user + system) / 60e6).toFixed(1)} min of CPU`,
});
report('worst VSWR over 4.9:1 and 70°', verification.worstVswr, { atMost: 2.5, unit: '' });
report('least efficiency', verification.minEfficiency, { atLeast: 0.7, unit: '' });
