import { expect, it, onTestFinished, vi } from 'vitest';
import { loadRig } from '../../../controller/config/rig/load.js';
import { Planner, wantedVolts } from '../../../controller/planning/planner.js';
import { buildTable } from '../../../controller/planning/table/build.js';
import { MomentSolver } from '../../../sim/geometry/moment-solver.js';

it('solves a geometry when it is made, and nothing while it plans, when a stop may come', async () => {
  const solve = vi.spyOn(MomentSolver.prototype, 'solve');
  onTestFinished(() => solve.mockRestore());
  const rig = await loadRig(undefined, { design: 'etched70' });
  const table = await buildTable(rig.design, { stepDeg: 10, threads: 1 });
  const planner = new Planner(rig, { design: rig.design, table, calibration: null });
  onTestFinished(() => planner.close());
  expect(solve).toHaveBeenCalled();

  solve.mockClear();
  for (const thetaDeg of [0, 33, 70]) {
    const target = planner.scanTarget({ thetaDeg, phiDeg: 215 });
    const applied = rig.channels.map((channel) => ({ commandedV: wantedVolts(channel, target) }));
    expect(planner.describe(target, applied).prediction.worstVswr).toBeLessThan(2.5);
  }
  expect(solve).not.toHaveBeenCalled();
});
