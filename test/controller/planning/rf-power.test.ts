import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { activeCalibration, calibrationPath } from '../../../controller/config/calibration/active.js';
import { calibrationFolder } from '../../../controller/config/calibration/identity.js';
import { loadDesign } from '../../../controller/config/design/load.js';
import { designToYaml } from '../../../controller/config/design/write.js';
import { writeAtomically } from '../../../controller/config/files/write-atomically.js';
import { loadRig, parseRig } from '../../../controller/config/rig/load.js';
import { planOffline } from '../../../controller/planning/offline-plan.js';
import { buildTable } from '../../../controller/planning/table/build.js';
import { chooseCellRules, lookupByRule } from '../../../controller/planning/table/cell-rules.js';
import { lookup } from '../../../controller/planning/table/lookup.js';
import { tableKey } from '../../../controller/planning/table/table.js';
import { seededRandom } from '../../../sim/base/random.js';
import { verifyCone } from '../../../sim/prediction/verify.js';
import { solveBias } from '../../../sim/tuning/tune.js';
import { ROOT } from '../../support/environment.js';
import { scratchDir, scratchFile } from '../../support/scratch.js';

const WIDE70 = loadDesign('wide70');
const V1 = join(ROOT, 'test/fixtures/formats/v1');
const random = seededRandom(3);
const directions = Array.from({ length: 300 }, () => ({ thetaDeg: 70 * random(), phiDeg: 360 * random() }));
const verify = (design, biasAt) => verifyCone(design, biasAt, { directions, points: 301 });

describe('a table for a power', () => {
  it('has room between its nodes, by the lookup and by the rules of the C header, however coarse it is', async () => {
    const design = { ...WIDE70, powerDbm: 8 };
    const table = await buildTable(design, { stepDeg: 10 });
    expect(verify(design, (direction) => lookup(table, design, direction)).noRoomCount).toBe(0);
    const ruled = chooseCellRules(table, design);
    expect(verify(design, (direction) => lookupByRule(ruled.table, design, ruled.rules, direction)).noRoomCount).toBe(
      0,
    );
    const nearest = ruled.rules.map(() => 1);
    const unchecked = verify({ ...design, vswrLimit: 99, efficiencyFloor: 0 }, (at) =>
      lookupByRule(table, design, nearest, at),
    );
    expect(unchecked.passed).toBe(false);
    expect(unchecked.maxPowerDbm).toBeLessThan(8);
  });

  it('is refused where no bias has room, and the power that the refusal names is within 0.3 dB of the most', async () => {
    const build = (powerDbm) => buildTable({ ...WIDE70, powerDbm }, { stepDeg: 30 });
    const refusal = await build(25).catch((error) => error);
    expect(refusal.code).toBe('no_room');
    const namedDbm = Number(refusal.message.match(/([\d.]+) dBm would have room/)[1]);
    expect((await build(namedDbm)).powerDbm).toBe(namedDbm);
    expect(() => solveBias({ ...WIDE70, powerDbm: namedDbm + 0.3 }, { thetaDeg: 70, phiDeg: 90 }, WIDE70.band)).toThrow(
      /No bias of wide70/,
    );
  });

  it('has a key of its own, as has one for a co-polar floor', () => {
    const changes = [{}, { powerDbm: 0 }, { powerDbm: 1 }, { coPolarFloor: 0.4 }];
    expect(new Set(changes.map((change) => tableKey({ ...WIDE70, ...change }))).size).toBe(4);
  });
});

it('a co-polar floor is read from a design, held by the tuner, and judged', () => {
  const design = loadDesign(scratchFile('d.yaml', designToYaml({ ...WIDE70, coPolarFloor: 0.43 })));
  const directions = [{ thetaDeg: 70, phiDeg: 45 }];
  const judged = (tunedFor) => verifyCone(design, (at) => solveBias(tunedFor, at, design.band), { directions });
  expect(judged(design)).toMatchObject({ passed: true, coPolarFloor: 0.43 });
  expect(judged(WIDE70).passed).toBe(false);
  expect(judged(WIDE70).minCoPolarEfficiency).toBeCloseTo(0.41, 2);
});

describe('a rig with a power', () => {
  const rigWith = (more, options?) => parseRig(JSON.stringify({ formatVersion: 1, ...more }), 'rig.yaml', options);

  it('takes it from the option, the rig or the design, in that order and in any unit', async () => {
    const design = scratchFile('d.yaml', `${designToYaml(WIDE70)}powerDbm: 2 mW\n`);
    const powerOf = async (more, options?) =>
      (await rigWith({ design, simulation: {}, ...more }, options)).design.powerDbm;
    expect(await powerOf({})).toBeCloseTo(3.0103, 4);
    expect(await powerOf({ powerDbm: '0,01W' })).toBeCloseTo(10, 9);
    expect(await powerOf({ powerDbm: '-3 dBm' }, { powerDbm: 0 })).toBe(0);
    await expect(powerOf({ powerDbm: '0W' })).rejects.toThrow(/powerDbm must be above 0 W/);
    await expect(powerOf({ powerDbm: '3dB' })).rejects.toThrow(/in dBm, mW or W/);
  });

  it("keeps room at either end of its amplifier's tolerances", async () => {
    const line = { source: 'box', gainTolerance: 0.03, offsetToleranceV: 0.6, diodesInBiasChain: 3 };
    const rig = await rigWith({
      powerDbm: 5,
      sources: [{ name: 'box', driver: 'stahl', port: 'A' }],
      channels: ['coupling', 'layer'].map((group, i) => ({ ...line, name: group, group, output: i + 1 })),
    });
    const layerAt = (thetaDeg, phiDeg) => {
      const { tuning, rf, warnings } = planOffline(rig, { thetaDeg, phiDeg }, { dataDir: scratchDir() }).plan;
      expect(warnings).toEqual([]);
      return [tuning.layer.diodeV, rf.peakVPerRootW.layer * Math.sqrt(10 ** 0.5 / 1000)];
    };
    const [highV, highSwing] = layerAt(0, 0);
    expect(15 - (1.03 * highV + 0.2 + highSwing)).toSatisfy((spareV) => spareV > 0 && spareV < 0.02);
    const [lowV, lowSwing] = layerAt(70, 45);
    expect(0.97 * lowV - 0.2 - lowSwing).toSatisfy((spareV) => spareV > 0 && spareV < 0.02);
  });

  it("keeps a released calibration in force, and keeps room inside that calibration's margins", async () => {
    const [rig, dataDir] = [await loadRig(join(V1, 'calibrated-rig.yaml'), { powerDbm: 3 }), scratchDir()];
    writeAtomically(calibrationPath(dataDir, rig, 'monday'), readFileSync(join(V1, 'calibration.json'), 'utf8'));
    writeAtomically(
      join(calibrationFolder(dataDir, rig), 'in.force.json'),
      readFileSync(join(V1, 'in.force.json'), 'utf8'),
    );
    const { name, design } = activeCalibration(dataDir, rig);
    expect([name, design.powerDbm]).toEqual(['monday', 3]);
    expect(design.biasError.layer.share).toBeGreaterThan(0);
    const { plan } = planOffline(rig, { thetaDeg: 0, phiDeg: 0 }, { dataDir });
    expect(plan.rf.maxPowerDbm).toBeGreaterThan(3.2);
  });
});
