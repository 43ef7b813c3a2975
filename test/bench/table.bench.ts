// The full table against differential evolution on a sample of its angles, and how the build scales.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { loadDesign } from '../../dist/controller/config/design/load.js';
import { buildTable } from '../../dist/controller/planning/table/build.js';
import { seededRandom } from '../../dist/sim/base/random.js';
import { groupState } from '../../dist/sim/model/group.js';
import { frequencyGrid } from '../../dist/sim/scan/band.js';
import { CellTuner } from '../../dist/sim/tuning/cell-tuner.js';
import { findPython, findTool, ROOT } from '../support/environment.js';
import { runBaseline } from './baselines/python.js';
import { median, report } from './report.js';

const SAMPLE = 60;
const design = loadDesign('wide70-start');

/** On a busy machine the processor time of all threads is less than the time elapsed, and stands in for it. */
async function timeBuild(options) {
  const [start, used] = [performance.now(), process.cpuUsage()];
  const table = await buildTable(design, options);
  const { user, system } = process.cpuUsage(used);
  const seconds = Math.min((performance.now() - start) / 1e3, (user + system) / 1e6);
  return { table, angles: table.worstVswr.length, seconds };
}

async function medianBuild(options) {
  const builds = [await timeBuild(options), await timeBuild(options), await timeBuild(options)];
  return { ...builds[0], seconds: median(builds.map(({ seconds }) => seconds)) };
}

function directionOf({ thetaDeg, phiDeg }, node) {
  return { thetaDeg: thetaDeg[Math.floor(node / phiDeg.length)], phiDeg: phiDeg[node % phiDeg.length] };
}

/** At every node, how much the table loses to a scan ten times as fine that keeps no efficiency in hand. */
function lossToFineScan(table) {
  const tuner = new CellTuner(design, 'x', frequencyGrid(design.band), {
    scanStep: 0.008,
    starts: 20,
    tolerance: 1e-6,
  });
  return Array.from(table.worstVswr, (vswr: number, node) => vswr - tuner.tune(directionOf(table, node), {}).worstVswr);
}

/** The cone's corners, the nodes that lose most to the fine scan, then nodes at random. */
function sampleNodes({ phiDeg, worstVswr: { length } }, losses) {
  const random = seededRandom(1);
  const hardest = [...losses.keys()].sort((a, b) => losses[b] - losses[a]).slice(0, 3);
  const chosen = [0, length - phiDeg.length, length - 1, ...hardest];
  return [...chosen, ...Array.from({ length: SAMPLE - chosen.length }, () => Math.floor(random() * length))];
}

/** @param tolerance SciPy's `tol`, at which the search stops. */
function evolve(python, table, nodes, tolerance) {
  const parts = design.groups.map((group) => {
    const [most, least] = [groupState(group, group.minV), groupState(group, group.maxV)];
    return [group.element, { ...most, rangeF: [least.capacitanceF, most.capacitanceF] }];
  });
  return runBaseline(python, 'scipy_tune.py', {
    circuit: design.model.circuit,
    parts: Object.fromEntries(parts),
    efficiencyFloor: design.efficiencyFloor,
    frequencyHz: [...frequencyGrid(design.band)],
    directions: nodes.map((node) => directionOf(table, node)),
    tolerance,
  });
}

const single = await medianBuild({ threads: 1 });
const full = await medianBuild({});
report(`${full.angles} angles on one thread`, single.seconds, { unit: ' s' });
report(`${full.angles} angles with the default threads`, full.seconds, { unit: ' s' });

/** The whole command, from start to exit, held to the given cores. */
function timeCommand(taskset, cores, folder) {
  const command = [join(ROOT, 'dist/cli/main.js'), 'table', 'build', '--design', design.name];
  const start = performance.now();
  execFileSync(taskset, ['-c', cores, process.execPath, ...command, '--out', join(folder, 'table.json')], {
    stdio: 'ignore',
  });
  return (performance.now() - start) / 1e3;
}

const taskset = findTool('taskset');
if (taskset && availableParallelism() >= 2) {
  const folder = mkdtempSync(join(tmpdir(), 'tcda-bench-'));
  const pairs = Array.from({ length: 7 }, () => ['0', '0,1'].map((cores) => timeCommand(taskset, cores, folder)));
  rmSync(folder, { recursive: true });
  const [one, two] = [0, 1].map((side) => median(pairs.map((pair) => pair[side])));
  report('the whole command on two cores, over one core', two / one, {
    atMost: 0.7,
    detail: `${two.toFixed(2)} s and ${one.toFixed(2)} s`,
  });
} else console.log('  skipped: two cores against one (needs taskset and two cores)');

const dense = await timeBuild({ stepDeg: 0.3125 });
report('time for ten times the angles', dense.seconds / full.seconds, {
  atMost: 11,
  detail: `${dense.angles} angles in ${dense.seconds.toFixed(1)} s`,
});
report('peak memory, workers included', process.resourceUsage().maxRSS / 1024, { atMost: 300, unit: ' MB' });

const losses = lossToFineScan(single.table);
report("most by which the table's VSWR is worse than a fine scan's, at any node", Math.max(...losses), {
  atMost: 0.005,
  unit: '',
});

const python = findPython('numpy', 'scipy');
if (python) {
  const nodes = sampleNodes(single.table, losses);
  const compare = (tolerance) => {
    const rivals = evolve(python, single.table, nodes, tolerance);
    const eachS = rivals.reduce((sum, { seconds }) => sum + seconds, 0) / SAMPLE;
    const excess = nodes.map((node, i) => single.table.worstVswr[node] - rivals[i].worstVswr);
    const lead = Math.max(0, -Math.min(...excess)).toPrecision(2);
    const detail = `it takes ${eachS.toFixed(3)} s an angle on ${SAMPLE} angles, and is worse by up to ${lead}`;
    return { ratio: (eachS * single.angles) / single.seconds, excess: Math.max(...excess), detail };
  };
  // At SciPy's default tolerance, 0.01, its answers are too rough to check a table to 0.005.
  const converged = compare(1e-4);
  report('faster than differential evolution, one thread each', converged.ratio, {
    atLeast: 1000,
    detail: converged.detail,
  });
  report("most by which the table's VSWR is worse than its", converged.excess, { atMost: 0.005, unit: '' });
  const rough = compare(0.01);
  report("faster than it at SciPy's default tolerance", rough.ratio, { detail: rough.detail });
} else console.log('  skipped: the comparison with differential evolution (needs NumPy and SciPy)');
