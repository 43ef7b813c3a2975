// A 201-point sweep against the same circuit in mathjs and in scikit-rf, by processor time.
import { loadDesign } from '../../dist/controller/config/design/load.js';
import { tuningFor } from '../../dist/sim/model/group.js';
import { sweep } from '../../dist/sim/prediction/sweep.js';
import { frequencyGrid } from '../../dist/sim/scan/band.js';
import { findPython } from '../support/environment.js';
import { mathjsSweep } from './baselines/mathjs-sweep.js';
import { runBaseline } from './baselines/python.js';
import { median, report } from './report.js';

const design = loadDesign('wide70-start');
const { circuit } = design.model;
const grid = frequencyGrid(design.band);
const tuning = tuningFor(design, { coupling: 4, layer: 2.3 });
const direction = { thetaDeg: 60, phiDeg: 40 };

/** Microseconds a call, with a new direction each time. */
function timeUs(calls, run) {
  const start = process.cpuUsage();
  for (let i = 0; i < calls; i++) run({ thetaDeg: 1 + (i % 69), phiDeg: 1 + (i % 89) });
  const { user, system } = process.cpuUsage(start);
  return (user + system) / calls;
}

function reportAgreement(name, got, wanted) {
  const gap = Math.max(...got.map((value, i) => Math.abs(value / wanted[i] - 1)));
  report(`${name}, largest relative difference`, gap, { atMost: 1e-6, unit: '' });
}

const rounds = Array.from({ length: 9 }, () => ({
  ours: timeUs(5000, (aimed) => sweep(design, aimed, tuning, grid)),
  mathjs: timeUs(100, (aimed) => mathjsSweep(circuit, aimed, tuning, grid)),
}));
const oursUs = median(rounds.map(({ ours }) => ours));
const mathjsUs = median(rounds.map(({ mathjs }) => mathjs));
const ours = sweep(design, direction, tuning, grid);
const points = mathjsSweep(circuit, direction, tuning, grid);
const curves = ['vswr', 'efficiency', 'crossPol'];
reportAgreement(
  'mathjs',
  curves.flatMap((curve) => points.map((point) => point[curve])),
  curves.flatMap((curve) => [...ours[curve]]),
);
report('faster than mathjs', mathjsUs / oursUs, {
  atLeast: 30,
  detail: `${oursUs.toFixed(1)} µs against ${mathjsUs.toFixed(0)} µs`,
});

const python = findPython('skrf');
if (python) {
  const skrf = runBaseline(python, 'skrf_sweep.py', { circuit, tuning, frequencyHz: [...grid], ...direction });
  reportAgreement('scikit-rf', skrf.vswr, ours.vswr);
  report('faster than scikit-rf', (skrf.seconds * 1e6) / oursUs, {
    atLeast: 300,
    detail: `against ${(skrf.seconds * 1e3).toFixed(1)} ms in version ${skrf.version}`,
  });
} else console.log('  skipped: the comparison with scikit-rf (needs scikit-rf)');
