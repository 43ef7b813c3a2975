// From a geometry's design file to a verified 1° table, against the NumPy reference on its grid alone.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { POST_AND_LAYER, withLayer } from '../sim/geometry/cells.js';
import { findPython, ROOT, sharedFile } from '../support/environment.js';
import { runBaseline } from './baselines/python.js';
import { median, report } from './report.js';

const PEAK_MEMORY = 'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))';

/** The whole command, from an empty data folder. */
function verify() {
  const dataDir = mkdtempSync(join(tmpdir(), 'tcda-bench-'));
  const words = ['table', 'verify', '--design', POST_AND_LAYER, '--data-dir', dataDir, '--json'];
  const start = performance.now();
  const run = spawnSync(process.execPath, ['--import', PEAK_MEMORY, join(ROOT, 'dist/cli/main.js'), ...words]);
  const seconds = (performance.now() - start) / 1e3;
  rmSync(dataDir, { recursive: true });
  if (run.status !== 0) throw new Error(`The table was not verified: ${run.stderr}`);
  return { seconds, megabytes: Number(String(run.stderr).trim().split('\n').at(-1)) / 1024 };
}

const runs = [verify(), verify(), verify()];
const seconds = median(runs.map((run) => run.seconds));
report('Peak memory', Math.max(...runs.map((run) => run.megabytes)), { atMost: 500, unit: ' MB' });

const [python, reference] = [findPython('numpy', 'scipy'), sharedFile('reference/mom.py')];
if (python && reference) {
  const { geometries } = JSON.parse(readFileSync(join(ROOT, 'test/fixtures/vectors/full-wave-vectors.json'), 'utf8'));
  // NumPy is several times slower if the C library gives its memory back after every point.
  Object.assign(process.env, { MALLOC_TRIM_THRESHOLD_: '1000000000', MALLOC_MMAP_THRESHOLD_: '1000000000' });
  const given = { folder: dirname(reference), cell: geometries[2].cell, band: withLayer.band };
  const baseline = runBaseline(python, 'mom-grid.py', given);
  report("Design file to verified table, faster than NumPy's grid alone", baseline.seconds / seconds, {
    atLeast: 5,
    detail: `${seconds.toFixed(1)} s against ${baseline.seconds.toFixed(0)} s for ${baseline.points} points; the aim is 20×`,
  });
} else
  report('Design file to verified table', seconds, { unit: ' s', detail: 'the baseline needs SciPy and ../shared' });
