import { expect, it, onTestFinished, vi } from 'vitest';
import { loadRig } from '../../../controller/config/rig/load.js';
import { Planner, wantedVolts } from '../../../controller/planning/planner.js';
import { buildTable } from '../../../controller/planning/table/build.js';
import { lookup } from '../../../controller/planning/table/lookup.js';
import { MomentSolver } from '../../../sim/geometry/moment-solver.js';
import { predict, sweep } from '../../../sim/prediction/sweep.js';

const etched = await loadRig(undefined, { design: 'etched70' });

/** `solve` watches this thread's solver, which a stop would have to wait for. */
async function plannerFor(design) {
  const solve = vi.spyOn(MomentSolver.prototype, 'solve');
  onTestFinished(() => solve.mockRestore());
  const rig = { ...etched, design };
  const table = await buildTable(design, { stepDeg: 10, threads: 1 });
  const planner = new Planner(rig, { design, table, calibration: null });
  onTestFinished(() => planner.close());
  expect(solve).toHaveBeenCalled();
  solve.mockClear();
  const describe = (target) =>
    planner.describe(
      target,
      rig.channels.map((channel) => ({ commandedV: wantedVolts(channel, target) })),
    );
  return { planner, table, solve, describe };
}

it('solves a geometry when it is made, and nothing while it plans', async () => {
  const { planner, solve, describe } = await plannerFor(etched.design);
  for (const thetaDeg of [0, 33, 70]) {
    const plan = await describe(planner.scanTarget({ thetaDeg, phiDeg: 215 }));
    expect(plan.prediction.worstVswr).toBeLessThan(2.5);
  }
  expect(solve).not.toHaveBeenCalled();
});

it('plans a geometry with narrow resonances on its thread, to the same figures', async () => {
  const design = { ...etched.design, pitchM: 0.033, band: { lowHz: 4e9, highHz: 5e9 } };
  const { planner, table, solve, describe } = await plannerFor(design);
  const direction = { thetaDeg: 67, phiDeg: 88 };
  const target = planner.scanTarget(direction);
  const bias = await planner.solve(target, new AbortController().signal);
  const { tuning, prediction } = await describe({ ...target, bias });
  const { frequencyHz } = prediction;
  const swept = await planner.sweep({ direction, tuning, frequencyHz, polarisation: 'x' });
  expect(solve).not.toHaveBeenCalled();

  expect(bias).toEqual(lookup(table, design, direction));
  expect(prediction.worstVswr).toBeCloseTo(predict(design, direction, tuning).worstVswr, 8);
  expect(swept).toEqual(sweep(design, direction, tuning, frequencyHz));
  expect(solve).toHaveBeenCalled();

  await planner.close();
  await expect(describe({ ...target, bias })).rejects.toThrow('has closed');
});
