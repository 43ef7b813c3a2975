import { join } from 'node:path';
import { expect, it } from 'vitest';
import { loadDesign } from '../../../controller/config/design/load.js';
import { groupState } from '../../../sim/model/group.js';
import { stackupOf } from '../../../sim/model/stackup.js';
import { check, threeAngles } from '../../../sim/synthesis/scoring.js';
import { checkTolerance, deviationsOf, parseTolerance } from '../../../sim/synthesis/tolerance.js';
import { ROOT } from '../../support/environment.js';

const drawn = loadDesign(join(ROOT, 'test/fixtures/post-and-layer.yaml'));
const deviated = (design, tolerance, place) =>
  deviationsOf(design, tolerance).findLast((each) => each.place === place).design;

// The figures are those of the NumPy solver for this geometry, over its cone.
it.each([
  [{ strayF: 10e-15 }, 'layer capacitance', 4.66],
  [{ strayH: 0.3e-9 }, 'coupling inductance', 2.67],
])('finds what %j costs the reference geometry', (tolerance, place, vswr) => {
  const { worstVswr } = check(deviated(drawn, tolerance, place), threeAngles(70));
  expect(worstVswr / vswr).toBeCloseTo(1, 1);
});

it('widens strips and narrows gaps together', () => {
  const { dipole, layer } = deviated(drawn, { etchM: 1e-4 }, 'strip widths').model.geometry;
  const microns = [dipole.widthM, dipole.feedGapM, dipole.tipGapM, layer.widthM, layer.gapM].map((m) =>
    Math.round(m * 1e6),
  );
  expect(microns).toEqual([3980, 900, 900, 320, 2300]);
});

it("changes a circuit's slab in metres or in permittivity, and not both", () => {
  const design = loadDesign('wide70');
  const slabOf = (each) => stackupOf(each).slabs[0];
  const thicker = slabOf(deviated(design, { heightM: 1e-3 }, 'slab thickness'));
  const denser = slabOf(deviated(design, { eps: 0.3 }, 'slab ε'));
  expect(thicker.thicknessM - slabOf(design).thicknessM).toBeCloseTo(1e-3, 12);
  expect(denser.thicknessM).toBeCloseTo(slabOf(design).thicknessM, 12);
  expect(denser.eps).toBe(2);
});

it('adds a stray to a whole string, not to each diode', () => {
  const { groups } = deviated(loadDesign('wide70'), { strayH: 1e-9 }, 'layer inductance');
  expect(groupState(groups[1], 0).inductanceH).toBeCloseTo(1e-9, 15);
});

it('reads a list of tolerances', () => {
  expect(parseTolerance('etch=2mil, STRAYF=5,5fF,eps')).toEqual({
    etchM: expect.closeTo(50.8e-6, 12),
    strayF: expect.closeTo(5.5e-15, 20),
    eps: 0.05,
  });
});

it.each([
  ['etchM=0.05', /at most 2 mm/],
  ['strayF=-1fF', /above 0/],
  ['hieght=1mm', /heightM/],
])('refuses the tolerance %s', (text, message) => expect(() => parseTolerance(text)).toThrow(message));

it('refuses to etch a circuit', () => {
  expect(() => checkTolerance(loadDesign('wide70'), { etchM: 1e-5 })).toThrow(/etchM does not apply to a circuit/);
});
