// The full table against differential evolution on a sample of its angles, and how the build scales.
import { availableParallelism } from 'node:os';
import { loadDesign } from '../../dist/controller/design/load.js';
import { buildTable } from '../../dist/controller/table/build.js';
import { frequencyGrid } from '../../dist/sim/band.js';
import { groupState } from '../../dist/sim/group.js';
import { seededRandom } from '../../dist/sim/random.js';
import { findPython } from '../support/environment.js';
import { runBaseline } from './baselines/python.js';
import { median, report } from './report.js';

const SAMPLE = 24;
const design = loadDesign('wide70-start');

async function timeBuild(options) {
  const start = performance.now();
  const table = await buildTable(design, options);
  return { table, angles: table.worstVswr.length, seconds: (performance.now() - start) / 1000 };
}

async function medianBuild(options) {
  const builds = [await timeBuild(options), await timeBuild(options), await timeBuild(options)];
  return { ...builds[0], seconds: median(builds.map(({ seconds }) => seconds)) };
}

/** The cone's corners, then nodes at random. */
function sampleNodes({ phiDeg, worstVswr: { length } }) {
  const random = seededRandom(1);
  const corners = [0, length - phiDeg.length, length - 1];
  return [...corners, ...Array.from({ length: SAMPLE - corners.length }, () => Math.floor(random() * length))];
}

function evolve(python, table, nodes) {
  const parts = design.groups.map((group) => {
    const [most, least] = [groupState(group, group.minV), groupState(group, group.maxV)];
    return [group.element, { ...most, rangeF: [least.capacitanceF, most.capacitanceF] }];
  });
  return runBaseline(python, 'scipy_tune.py', {
    circuit: design.model.circuit,
    parts: Object.fromEntries(parts),
    efficiencyFloor: design.efficiencyFloor,
    frequencyHz: [...frequencyGrid(design.band)],
    directions: nodes.map((node) => ({
      thetaDeg: table.thetaDeg[Math.floor(node / table.phiDeg.length)],
      phiDeg: table.phiDeg[node % table.phiDeg.length],
    })),
  });
}

const single = await medianBuild({ threads: 1 });
const full = await medianBuild({});
report(`${full.angles} angles on one thread`, single.seconds, { unit: ' s' });
report(`${full.angles} angles on ${availableParallelism()} cores`, full.seconds, { unit: ' s' });

const dense = await timeBuild({ stepDeg: 0.3125 });
report('time for ten times the angles', dense.seconds / full.seconds, {
  atMost: 11,
  detail: `${dense.angles} angles in ${dense.seconds.toFixed(1)} s`,
});
report('peak memory, workers included', process.resourceUsage().maxRSS / 1024, { atMost: 300, unit: ' MB' });

const python = findPython('numpy', 'scipy');
if (python) {
  const nodes = sampleNodes(single.table);
  const rivals = evolve(python, single.table, nodes);
  const eachS = rivals.reduce((sum, { seconds }) => sum + seconds, 0) / SAMPLE;
  report('faster than differential evolution, one thread each', (eachS * single.angles) / single.seconds, {
    atLeast: 1000,
    detail: `it takes ${eachS.toFixed(2)} s an angle on ${SAMPLE} angles`,
  });
  const excess = nodes.map((node, i) => single.table.worstVswr[node] - rivals[i].worstVswr);
  report("most by which the table's VSWR is worse", Math.max(...excess), {
    atMost: 0.005,
    unit: '',
    detail: `it is better by up to ${Math.max(0, -Math.min(...excess)).toPrecision(2)}`,
  });
} else console.log('  skipped: the comparison with differential evolution (needs NumPy and SciPy)');
