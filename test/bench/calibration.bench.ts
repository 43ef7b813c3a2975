// Calibrates 50 seeded arrays as `tcda calibrate` does, and judges each table by the array's hidden truth.
// ARRAYS, FIRST_SEED and DESIGN in the environment choose others.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { lookup } from '../../controller/planning/table/lookup.js';
import { calibrate } from '../../controller/procedures/calibration/calibrate.js';
import { FitRefusal } from '../../controller/procedures/calibration/conclude.js';
import { openStation } from '../../controller/station/station.js';
import { coneDirections } from '../../sim/prediction/verify.js';
import { quickRig } from '../support/simulated-bench.js';
import { trueArray } from './calibration/true-array.js';
import { median, report } from './report.js';

const { ARRAYS = '50', FIRST_SEED = '1', DESIGN = 'wide70' } = process.env;
const TOLERANCE = 0.05;
/** Half of these lie between the table's nodes. */
const STEP_DEG = 2.5;

async function trial(seed, dataDir) {
  const rig = await quickRig({ design: DESIGN, simulation: { seed, hiddenErrors: true } });
  const station = await openStation({ rig, dataDir, onNotice: () => {} });
  try {
    const truth = trueArray(station.simulation.array);
    const survey = () =>
      truth.survey(coneDirections(rig.design, STEP_DEG), (direction) =>
        lookup(station.table, station.design, direction),
      );
    const before = survey();
    let sweeps = 0;
    station.controller.observe((event) => {
      if (event.type === 'request' && event.action === 'bias') sweeps++;
    });
    const record = await calibrate(station).catch((error) => {
      if (!(error instanceof FitRefusal)) throw error;
      console.log(`  seed ${seed}: ${error.message}`);
    });
    const after = survey();
    const judge = (view) => {
      const worst = (points) => Math.max(...points.map((point) => point[view].vswr));
      const efficiency = Math.min(...after.map((point) => point[view].efficiency));
      return { before: worst(before), after: worst(after), best: truth.bestOverCone(after, view), efficiency };
    };
    const overV = (points) => Math.max(...points.map((point) => point.overV));
    return { sweeps, record, array: judge('array'), row: judge('row'), overV: [overV(before), overV(after)] };
  } finally {
    await station.close();
  }
}

const dataDir = mkdtempSync(join(tmpdir(), 'tcda-bench-'));
const trials = [];
try {
  for (let index = 0; index < Number(ARRAYS); index++) trials.push(await trial(Number(FIRST_SEED) + index, dataDir));
} finally {
  rmSync(dataDir, { recursive: true, force: true });
}

const spread = (values) => `median ${median(values).toFixed(3)}, worst ${Math.max(...values).toFixed(3)}`;
const share = (test) => (100 * trials.filter(test).length) / trials.length;
const fitted = trials.filter(({ record }) => record);

console.log(`  ${trials.length} simulated arrays of design ${DESIGN}, through a divider`);
report('sweeps for one array', Math.max(...trials.map(({ sweeps }) => sweeps)), { atMost: 40, unit: '' });
for (const [view, title, atLeast] of [
  ['array', 'the array', 95],
  ['row', 'its worst row', undefined],
]) {
  const of = (pick) => trials.map((each) => pick(each[view]));
  for (const when of ['before', 'after']) {
    const excess = (scores) => scores[when] - scores.best;
    report(
      `${title}, ${when} calibration: within ${TOLERANCE} of the best VSWR it allows`,
      share((each) => excess(each[view]) <= TOLERANCE),
      {
        unit: '%',
        atLeast: when === 'after' ? atLeast : undefined,
        detail: `VSWR ${spread(of((scores) => scores[when]))}; over the best by ${spread(of(excess))}`,
      },
    );
  }
  report(`${title}: least true efficiency after calibration`, Math.min(...of(({ efficiency }) => efficiency)), {
    unit: '',
  });
}
const errors = fitted.map(({ record, array }) => Math.abs(record.predicted.worstVswr - array.after));
const covered = fitted.filter(({ record }, i) => errors[i] <= 2 * record.fit.vswrSigma).length;
report('true VSWR within 2σ of the one that calibration predicts', (100 * covered) / fitted.length, {
  unit: '%',
  detail: `error ${spread(errors)}`,
});
['before', 'after'].forEach((when, index) => {
  report(
    `tables that truly take a diode past its range, ${when} calibration`,
    share(({ overV }) => overV[index] > 0),
    {
      unit: '%',
      detail: `by at most ${Math.max(0, ...trials.map(({ overV }) => overV[index])).toFixed(3)} V`,
    },
  );
});
