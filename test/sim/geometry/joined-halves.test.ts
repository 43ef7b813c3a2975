import { describe, expect, it } from 'vitest';
import { loadDesign } from '../../../controller/config/design/load.js';
import { tableKey } from '../../../controller/planning/table/table.js';
import { tuningFor } from '../../../sim/model/group.js';
import { scorer } from '../../../sim/prediction/score.js';
import { predict } from '../../../sim/prediction/sweep.js';
import { tune } from '../../../sim/tuning/tune.js';
import { tipsOnly, withLayer } from './cells.js';

const E_PLANE = { thetaDeg: 70, phiDeg: 0 };
const joined = (design) => ({ ...design, halves: 'joined' });

it('has the figures of the NumPy reference in the E-plane', () => {
  const tuning = tuningFor(tipsOnly, tune(tipsOnly, E_PLANE).bias);
  const [apart, together] = [tipsOnly, joined(tipsOnly)].map((design) => predict(design, E_PLANE, tuning));
  expect([apart.worstVswr, apart.minEfficiency]).toEqual([expect.closeTo(2.47, 1), expect.closeTo(0.76, 1)]);
  expect([together.worstVswr, together.minEfficiency]).toEqual([expect.closeTo(3.18, 1), expect.closeTo(0.54, 1)]);
});

describe.each([
  ['a geometry', withLayer],
  ['a circuit', loadDesign('wide70')],
])('%s with its halves joined', (_, design) => {
  const bias = { coupling: 3, layer: 12 };
  const tuning = tuningFor(design, bias);

  it('is unchanged in the H-plane', () => {
    const [apart, together] = [design, joined(design)].map((d) => predict(d, { thetaDeg: 70, phiDeg: 90 }, tuning));
    expect(together.worstVswr).toBeCloseTo(apart.worstVswr, 9);
    expect(together.minEfficiency).toBeCloseTo(apart.minEfficiency, 9);
  });

  it('loses 29% at the top of the band in the E-plane', () => {
    const [apart, together] = [design, joined(design)].map((each) => predict(each, E_PLANE, tuning));
    expect(together.efficiency[200] / apart.efficiency[200]).toBeCloseTo(0.712, 3);
  });

  it('is scored by the tuner as it is swept, room for power included', () => {
    const [powered, direction] = [
      { ...joined(design), powerDbm: 0 },
      { thetaDeg: 55, phiDeg: 25 },
    ];
    const [scored, swept] = [scorer(powered, direction)(bias), predict(powered, direction, tuning)];
    expect(scored.worstVswr).toBeCloseTo(swept.worstVswr, 6);
    expect(scored.minEfficiency).toBeCloseTo(swept.minEfficiency, 6);
    expect(scored.safePowerDbm).toBeCloseTo(swept.rf.maxPowerDbm, 4);
  });

  it('is tuned for that feed, and has a table of its own', () => {
    const lenient = { ...design, efficiencyFloor: 0.3 };
    const asIfApart = scorer(joined(lenient), E_PLANE)(tune(lenient, E_PLANE).bias);
    expect(tune(joined(lenient), E_PLANE).worstVswr).toBeLessThan(asIfApart.worstVswr - 0.01);
    expect(tableKey(joined(design))).not.toBe(tableKey(design));
    expect(tableKey({ ...design, halves: 'separate' })).toBe(tableKey(design));
  });
});
