import { readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { modelCautions } from '../../../../controller/config/design/cautions.js';
import { exportNetwork } from '../../../../controller/config/design/export-network.js';
import { loadDesign } from '../../../../controller/config/design/load.js';
import { designToYaml } from '../../../../controller/config/design/write.js';
import { buildTable } from '../../../../controller/planning/table/build.js';
import { lookup } from '../../../../controller/planning/table/lookup.js';
import { tableKey } from '../../../../controller/planning/table/table.js';
import { tuningFor } from '../../../../sim/model/group.js';
import { scorer } from '../../../../sim/prediction/score.js';
import { sweep } from '../../../../sim/prediction/sweep.js';
import { tune } from '../../../../sim/tuning/tune.js';
import { scratchDir, scratchFile } from '../../../support/scratch.js';
import { COPPER_OHM, compare, loopFile, loopModel, radiationOhm, range } from './loop-model.js';

test('our circuit, exported at 5° steps and read back, is within 0.05 in worst VSWR between the files', async () => {
  const circuit = loadDesign('wide70-start');
  const { designFile, fileCount, ports } = exportNetwork(circuit, join(scratchDir(), 'cell'), { points: 81 });
  expect([fileCount, ports]).toEqual([15 * 19, ['feed', 'coupling', 'layer']]);
  const network = loadDesign(designFile);
  for (const thetaDeg of range(2.5, 67.5, 5)) {
    for (const phiDeg of range(2.5, 87.5, 5)) {
      const direction = { thetaDeg, phiDeg: 180 + phiDeg };
      const exact = tune(circuit, direction);
      const imported = scorer(network, direction)(exact.bias);
      expect(Math.abs(imported.worstVswr - exact.worstVswr)).toBeLessThan(0.05);
      expect(Math.abs(imported.minEfficiency - exact.minEfficiency)).toBeLessThan(0.005);
    }
  }
  const table = await buildTable(network, { stepDeg: 22.5 });
  const direction = { thetaDeg: 67.5, phiDeg: 22.5 };
  expect(scorer(circuit, direction)(lookup(table, network, direction)).worstVswr).toBeCloseTo(
    tune(circuit, direction).worstVswr,
    1,
  );
});

describe('a full-wave model', () => {
  const direction = { thetaDeg: 24, phiDeg: 52 };

  test('with Floquet ports counts only what reaches them, and invents no cross-polarisation', () => {
    const design = loopModel().load();
    const { result, powerPerOhm } = compare(design, 'quadrant', direction);
    expect(result.efficiency[0]).toBeCloseTo(powerPerOhm * radiationOhm('quadrant', direction), 3);
    expect([result.crossPol, modelCautions(design)]).toEqual([null, []]);
  });

  test('without them counts its copper loss as radiated, and says so', () => {
    const design = loopModel({ ports: ['feed', 'tips'] }).load();
    const { result, powerPerOhm } = compare(design, 'quadrant', direction);
    expect(result.efficiency[0]).toBeCloseTo(powerPerOhm * (radiationOhm('quadrant', direction) + COPPER_OHM), 3);
    expect(modelCautions(design)).toEqual([expect.stringContaining('upper bound')]);
  });

  test('counts power into a matched port as lost', () => {
    const design = loopModel({ ports: ['feed', 'tips', 'matched'] }).load();
    const { efficiency, vswr, resistanceOhm } = sweep(design, direction, tuningFor(design, { tips: 7 }), [2e9]);
    const accepted = (4 * vswr[0]) / (1 + vswr[0]) ** 2;
    expect(efficiency[0]).toBeCloseTo(accepted * (1 - (50 + 2) / resistanceOhm[0]), 3);
  });

  test.each([
    ['quadrant', range(90, 180, 15)],
    ['mirror-x', range(0, 180, 15)],
    ['mirror-y', range(-90, 90, 15)],
    ['none', range(0, 345, 15)],
  ])('with %s symmetry is right all round', (symmetry, phiDeg) => {
    const design = loopModel({ symmetry, phiDeg }).load();
    for (const azimuthDeg of range(-7, 353, 40)) compare(design, symmetry, { thetaDeg: 27, phiDeg: azimuthDeg });
  });

  test('takes negative θ as the opposite azimuth, and one file for broadside', () => {
    const model = loopModel({ symmetry: 'none', thetaDeg: range(-30, 30, 10), phiDeg: range(0, 165, 15) });
    for (const phiDeg of range(15, 165, 15)) rmSync(join(model.dir, `theta0_phi${phiDeg}.s3p`));
    compare(model.load(), 'none', { thetaDeg: 4, phiDeg: 250 });
  });

  test('is tuned to resonance with four groups, and refused with five', async () => {
    const design = loopModel({ ports: ['a', 'feed', 'b', 'c', 'floquet', 'd'] }).load();
    const table = await buildTable(design, { stepDeg: 30, band: { lowHz: 2e9, highHz: 2e9 }, threads: 1 });
    expect(table.worstVswr[0]).toBeCloseTo((70 + COPPER_OHM + 4 * 2) / 50, 3);
    expect(loopModel({ ports: ['feed', ...'abcde'] }).load).toThrow('takes 1 to 4 groups');
  });

  test('whose files all hold the same data says so', () => {
    const { dir, ports, load } = loopModel();
    for (const name of readdirSync(dir).filter((each) => each.endsWith('.s3p')))
      writeFileSync(join(dir, name), loopFile(ports, 80));
    expect(modelCautions(load())).toEqual([expect.stringContaining('same data')]);
  });

  test('is never extrapolated', () => {
    const design = loopModel().load();
    const tuning = tuningFor(design, { tips: 7 });
    expect(() => sweep(design, { thetaDeg: 31, phiDeg: 0 }, tuning, [2e9])).toThrow('covers θ from 0° to 30°');
    expect(() => sweep(design, direction, tuning, [2.15e9])).toThrow('and not 2.15 GHz');
  });

  test('keeps its table when moved or rewritten, and loses it when one file changes', () => {
    const [model, twin] = [loopModel(), loopModel()];
    const key = tableKey(model.load());
    expect(tableKey(loadDesign(scratchFile('d.yaml', designToYaml(twin.load()))))).toBe(key);
    writeFileSync(join(twin.dir, 'theta20_phi30.s3p'), loopFile(twin.ports, 71));
    expect(tableKey(twin.load())).not.toBe(key);
  });
});

describe('a folder is refused', () => {
  const FILE = 'theta20_phi45.s3p';
  const replace = (options) => (dir, ports) => writeFileSync(join(dir, FILE), loopFile(ports, 80, options));

  test.each([
    ['a non-passive file', replace({ gain: 1.01 }), /theta20_phi45\.s3p is not passive: at 1\.9 GHz .* 1\.02\d times/],
    ['a missing file', (dir) => rmSync(join(dir, FILE)), /design\.json:\d+: .*hole: no file for θ = 20°, φ = 45°\./],
    ['too narrow a band', replace({ gigahertz: [1.95, 2, 2.1] }), /theta20_phi45\.s3p covers 1\.95 GHz/],
    ['too few frequencies', replace({ gigahertz: [1, 2, 3] }), /theta20_phi45\.s3p has no point from 1 GHz to 2 GHz/],
    [
      'a file with no angle',
      (dir) => renameSync(join(dir, FILE), join(dir, 'last.s3p')),
      /last\.s3p has no scan angle/,
    ],
    [
      'another port count',
      (dir) => writeFileSync(join(dir, 'theta20_phi45.s2p'), loopFile(['feed', 'tips'], 80)),
      /has 2 ports/,
    ],
    [
      'two unlike files for one angle',
      (dir, ports) => writeFileSync(join(dir, 'b_theta20_phi45.s3p'), loopFile(ports, 200)),
      /are for one direction/,
    ],
    [
      'a cut-off file',
      (dir) => writeFileSync(join(dir, FILE), readFileSync(join(dir, FILE)).subarray(0, 900)),
      /theta20_phi45\.s3p/,
    ],
  ])('by name for %s', (_, spoil, message) => {
    const { dir, ports, load } = loopModel();
    spoil(dir, ports);
    expect(load).toThrow(message);
  });

  test.each([
    ['a missing row', { thetaDeg: [0, 5, 10, 20, 25, 30] }, 'no file has θ between 10° and 20°'],
    ['the principal planes alone', { phiDeg: [0, 90] }, 'Steps in φ may be 45° at most'],
    ['too small a cone', { thetaDeg: [0, 10, 20] }, 'reach θ = 20°, but maxScanDeg is 30°'],
    [
      'a symmetry that the files belie',
      { shape: 'mirror-x', phiDeg: range(0, 180, 30) },
      'mirror images under symmetry quadrant',
    ],
    ['no feed', { ports: ['floquet', 'tips'] }, 'must name one feed'],
  ])('for %s', (_, options, message) => {
    expect(loopModel(options).load).toThrow(message);
  });
});
