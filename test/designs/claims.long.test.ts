import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { loadDesign } from '../../controller/config/design/load.js';
import { bundledDesignNames } from '../../controller/config/design/locate.js';
import { buildTable } from '../../controller/planning/table/build.js';
import { lookup } from '../../controller/planning/table/lookup.js';
import { obtainTable } from '../../controller/planning/table/obtain.js';
import { verifyTable } from '../../controller/planning/table/verify.js';
import { seededRandom } from '../../sim/base/random.js';
import { arrayHeightM } from '../../sim/limits/design-placement.js';
import { findDiode } from '../../sim/model/varactor/catalogue.js';
import { coneDirections, verifyCone } from '../../sim/prediction/verify.js';
import { frequencyGrid } from '../../sim/scan/band.js';
import { check, threeAngles } from '../../sim/synthesis/scoring.js';
import { createTuner, tune, withEfficiencyMargin } from '../../sim/tuning/tune.js';
import { ROOT } from '../support/environment.js';
import { scratchDir } from '../support/scratch.js';

const EXAMPLES = join(ROOT, 'examples/designs');

/** Least ratio, cone, and the VSWR and efficiency that hold over it. */
const CLAIMS = {
  wide70: [5.2, 70, 2.42, 0.7],
  'wide70-start': [5, 70, 2.42, 0.7],
  'wide70-dual': [5.2, 70, 2.42, 0.7],
  'wide70-stub': [5.4, 70, 2.5, 0.7],
  'wide70-two-layer': [5.34, 70, 2.5, 0.7],
  'wide70-20dbm': [5.2, 70, 2.42, 0.72],
  etched70: [4.9, 70, 2.5, 0.7],
  etched60: [6.3, 60, 2.5, 0.7],
  wide60: [6.4, 60, 2.42, 0.7],
  'wide60-max': [6.6, 60, 2.5, 0.7],
  'movable-ground': [8.3, 60, 2.5, 0.7],
  'tcda-ib': [7, 45, 2.6, 0.8],
  tcda: [5.5, 45, 7.2, 0.4],
};

function verifyAt(design, directions) {
  const tuner = createTuner(design.powerDbm ? withEfficiencyMargin(design) : design, frequencyGrid(design.band));
  return verifyCone(design, (direction) => tuner(direction).bias, { directions });
}

it('has a claim for every bundled design', () => {
  expect([...Object.keys(CLAIMS), 'switched-ground'].sort()).toEqual(bundledDesignNames());
});

it.each(Object.entries(CLAIMS))(
  '%s holds [ratio, cone, VSWR, efficiency] %j',
  (name, [ratio, coneDeg, vswr, efficiency]) => {
    const design = loadDesign(name);
    expect(design.band.highHz / design.band.lowHz).toBeGreaterThanOrEqual(ratio);
    expect(design.maxScanDeg).toBe(coneDeg);

    const random = seededRandom(5);
    const anywhere = Array.from({ length: 40 }, () => ({
      thetaDeg: coneDeg * Math.sqrt(random()),
      phiDeg: 360 * random(),
    }));
    const found = verifyAt(design, [check(design).worstAt, ...threeAngles(coneDeg), ...anywhere]);
    expect(found.passed).toBe(true);
    expect(found.worstVswr).toBeLessThanOrEqual(vswr);
    expect(found.minEfficiency).toBeGreaterThanOrEqual(efficiency);
    const stated = /VSWR (\d\.\d{3})/.exec(design.description)?.[1];
    if (stated) expect(found.worstVswr).toBeLessThan(Number(stated) + 0.001);
  },
);

it.each(['wide70', 'wide60'])('%s holds VSWR 2.42 through its table, between the nodes', async (name) => {
  const design = loadDesign(name);
  const table = await obtainTable(design, { dataDir: scratchDir() });
  expect(verifyTable(table, design, { vswrLimit: 2.42, points: 301 })).toMatchObject({
    passed: true,
    efficiencyFloor: 0.7,
  });
});

it.each(bundledDesignNames().filter((name) => name.startsWith('wide')))(
  '%s has real diodes, and can be built',
  (name) => {
    const { model, groups, band } = loadDesign(name);
    const { superstrateEps, superstrateDeg, dipoleH, balun, layer, layer2 } = model.circuit;
    const within = (value, low, high) => expect(value).toSatisfy(() => value >= low && value <= high);
    expect([band.highHz, superstrateEps]).toEqual([5e9, 1.7]);
    within(arrayHeightM(model.circuit, groups), 0, 0.0472);
    within(superstrateDeg, 20, 110);
    within(dipoleH, 1e-9, Infinity);
    within(balun.openOhm, 10, 100);
    within(balun.openDeg, 15, 90);
    within(balun.shortOhm, 80, 200);
    within(balun.shortDeg, 40, 90);
    for (const { depthDeg, wireH } of [layer, layer2].filter(Boolean)) {
      within(depthDeg, 9, Infinity);
      within(wireH, 1e-9, 15e-9);
    }
    for (const { diode, maxV } of groups) {
      expect([diode.name, diode.resistanceOhm]).toBeOneOf([
        ['SMV1231-079', 2.5],
        ['MAVR-011020-1411', 13.2],
        ...(name === 'wide70-20dbm' ? [['BB857', 1.5]] : []),
      ]);
      within(maxV, 0, diode.name === 'BB857' ? 28 : 15);
    }
  },
);

it.each([
  ['etched70', ['coupling']],
  ['etched60', ['coupling', 'layer']],
])('%s is tuned by %j, has catalogue diodes, and can be etched', (name, elements) => {
  const { model, groups, band } = loadDesign(name);
  const { heightM, slab, dipole, layer, feed } = model.geometry;
  expect([band.highHz, slab.eps, feed]).toEqual([5e9, 1.7, 'post']);
  expect(heightM + slab.thicknessM).toBeLessThanOrEqual(0.0472);
  expect(Math.min(...Object.values(dipole), layer?.widthM ?? 1, layer?.gapM ?? 1)).toBeGreaterThanOrEqual(0.2e-3);
  expect(groups.map(({ element }) => element)).toEqual(elements);
  for (const { diode } of groups) expect(diode).toEqual(findDiode(diode.name));
});

it.each(['etched70', 'etched60', 'wide70-20dbm'])('%s passes through its table, between the nodes', async (name) => {
  const design = loadDesign(name);
  const table = await buildTable(design, { threads: 1 });
  const found = verifyCone(design, (at) => lookup(table, design, at), { directions: coneDirections(design, 2.3) });
  expect(found).toMatchObject({
    passed: true,
    vswrLimit: 2.5,
    efficiencyFloor: CLAIMS[name][3],
    powerDbm: design.powerDbm ?? null,
  });
});

it.each(readdirSync(EXAMPLES))('the example %s holds what its description says, at the edges of its cone', (file) => {
  const design = loadDesign(join(EXAMPLES, file));
  const [ratio, coneDeg] = /^(.+):1 out to (\d+)°/.exec(design.description).slice(1).map(Number);
  expect([design.band.highHz / design.band.lowHz, design.maxScanDeg]).toEqual([expect.closeTo(ratio, 2), coneDeg]);
  expect(verifyAt(design, threeAngles(coneDeg))).toMatchObject({ passed: true, vswrLimit: 2.5, efficiencyFloor: 0.7 });
});

it('tcda holds VSWR 2 at broadside', () => {
  expect(tune(loadDesign('tcda'), { thetaDeg: 0, phiDeg: 0 }).worstVswr).toBeLessThanOrEqual(2);
});

it('wide70-dual is wide70 twice, the second tuned for φ − 90°', () => {
  const [single, dual] = [loadDesign('wide70'), loadDesign('wide70-dual')];
  const x = tune(single, { thetaDeg: 60, phiDeg: 20 }).bias;
  const y = tune(single, { thetaDeg: 60, phiDeg: -70 }).bias;
  expect(dual.model).toEqual(single.model);
  expect(tune(dual, { thetaDeg: 60, phiDeg: 20 }).bias).toEqual({ ...x, 'coupling-y': y.coupling, 'layer-y': y.layer });
});

describe('switched-ground', () => {
  const design = loadDesign('switched-ground');

  it('is matched over 7.9:1 at broadside and at 60° in both planes', () => {
    expect(design.band).toEqual({ lowHz: 630e6, highHz: 5e9 });
    expect(verifyAt(design, threeAngles(60))).toMatchObject({ passed: true, vswrLimit: 2.5 });
  });

  it.each([50, 52.5, 55])('fails at %d° in the H-plane', (thetaDeg) => {
    expect(tune(design, { thetaDeg, phiDeg: 90 }).worstVswr).toBeGreaterThan(3);
  });

  it('says so, and its table fails verification', async () => {
    expect(design.description).toMatch(/MISSES/);
    expect(verifyTable(await buildTable(design, { stepDeg: 5 }), design, { points: 101 }).passed).toBe(false);
  });
});
