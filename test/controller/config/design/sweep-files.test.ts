import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { modelCautions } from '../../../../controller/config/design/cautions.js';
import { loadDesign } from '../../../../controller/config/design/load.js';
import { findSweepFiles, readSweep } from '../../../../controller/procedures/calibration/sweep-files.js';
import { tuningFor } from '../../../../sim/model/group.js';
import { sweep } from '../../../../sim/prediction/sweep.js';
import { scratchDir, scratchFile } from '../../../support/scratch.js';
import { COPPER_OHM, compare, loopModel, loopScattering, radiationOhm, range } from './loop-model.js';

const GIGAHERTZ = range(38, 42, 1).map((n) => n / 20);
const BROADSIDE = { thetaDeg: 0, phiDeg: 0 };

/** One broadside file of the series loop. `stated` are the port impedances in its comments. */
function broadsideModel(ports, matrixAt, stated) {
  const impedances = stated ? `! Port Impedance ${stated}\n` : '';
  const points = GIGAHERTZ.map(
    (f) =>
      `${f} ${matrixAt(f)
        .map((row) => row.flat().join(' '))
        .join('\n')}\n${impedances}`,
  );
  const dir = scratchDir();
  writeFileSync(
    join(dir, `theta0_phi0.s${ports.length}p`),
    `! Exported from HFSS\n# GHZ S RI R 50\n${points.join('')}`,
  );
  const groups = [{ name: 'tips', diode: { ideal: { minF: '0.5pF', maxF: '8pF' }, resistanceOhm: 2 } }];
  const network = { folder: '.', symmetry: 'quadrant', ports };
  writeFileSync(
    join(dir, 'd.json'),
    JSON.stringify({ band: '1.9GHz:2.1GHz', maxScanDeg: 0, pitchM: 0.05, network, groups }),
  );
  return () => loadDesign(join(dir, 'd.json'));
}
const at2GHz = (design) => sweep(design, BROADSIDE, tuningFor(design, { tips: 7 }), [2e9]);

describe('Floquet modes', () => {
  const ports = ['feed', 'tips', 'floquet'];
  const loop = (f) => loopScattering([50, 50, 377], 0, f);

  test('that are cut off carry no power', () => {
    const withMode = (f) => [...loop(f).map((row) => [...row, [0.6, 0]]), Array(4).fill([0.6, 0])];
    const design = broadsideModel([...ports, 'floquet'], withMode, '50 0 50 0 377 0 0.001 210')();
    const plain = broadsideModel(ports, loop, '50 0 50 0 377 0')();
    expect(at2GHz(design).efficiency[0]).toBeCloseTo(at2GHz(plain).efficiency[0], 12);
    expect(modelCautions(design)).toEqual([]);
  });

  test.each([undefined, '100 0 50 0 50 0', '50 0 50 0 75 0'])('that were renormalised are refused (%s)', (stated) => {
    expect(broadsideModel(ports, loop, stated)).toThrow(/Floquet ports renormalised to (50|75) Ω/);
  });
});

describe('two diodes on one bias', () => {
  const ports = ['tips', 'feed', 'tips'];

  test('add in a series loop, whatever the polarity of their ports', () => {
    const signs = [1, 1, -1];
    const loop = (f) =>
      loopScattering([50, 50, 50], 70, f).map((row, i) =>
        row.map((pair, j) => pair.map((x) => x * signs[i] * signs[j])),
      );
    const design = broadsideModel(ports, loop)();
    const omega = 2 * Math.PI * 2e9;
    const { resistanceOhm, reactanceOhm } = at2GHz(design);
    expect(resistanceOhm[0]).toBeCloseTo(70 + COPPER_OHM + 2 * 2, 6);
    expect(reactanceOhm[0]).toBeCloseTo(
      omega * 8e-9 - 2 / (omega * tuningFor(design, { tips: 7 }).tips.capacitanceF),
      6,
    );
  });

  test('are refused where one port cannot stand for both', () => {
    const chain = () =>
      [
        [0, 0.5, 0.5],
        [0.5, 0, 0],
        [0.5, 0, 0],
      ].map((row) => row.map((re) => [re, 0]));
    expect(broadsideModel(ports, chain)).toThrow('the ports of tips do not act as one');
  });
});

test('three planes are enough for a smooth cell, with a caution', () => {
  const design = loopModel({ phiDeg: [0, 45, 90] }).load();
  compare(design, 'quadrant', { thetaDeg: 30, phiDeg: 160 });
  expect(modelCautions(design)).toEqual([expect.stringContaining('only the planes φ = 0°, 45°, 90°')]);
});

describe('a scan sweep in one file', () => {
  const [thetas, phis] = [range(0, 30, 10), range(0, 90, 15)];
  const angles = thetas.flatMap((thetaDeg) => phis.map((phiDeg) => ({ thetaDeg, phiDeg })));
  const pairs = (angle, f) => loopScattering([50, 50], radiationOhm('quadrant', angle), f).flat();
  const list = (values) => `VAR_LIST_BEGIN\n${values.join('\n')}\nVAR_LIST_END\n`;
  const titles = ['tips,tips', 'tips,feed', 'feed,tips', 'feed,feed'].map(
    (entry) => `"re(S(${entry}))","im(S(${entry}))"`,
  );
  const FILES = {
    'a.csv': [
      `"Freq [GHz]","scan_phi [rad]","scan_theta [deg]",${titles}`,
      ...GIGAHERTZ.flatMap((f) => angles.map((a) => [f, (a.phiDeg * Math.PI) / 180, a.thetaDeg, pairs(a, f)].join())),
    ].join('\n'),
    'a.mdf': angles
      .map((a) => {
        const rows = GIGAHERTZ.map((f) => `${f * 1e9} ${pairs(a, f).flat().join(' ')}`).join('\n');
        const columns = ['1,1', '1,2', '2,1', '2,2'].map((entry) => `S[${entry}](complex)`).join(' ');
        return `VAR Theta(real) = ${a.thetaDeg}\nVAR Phi(real) = ${a.phiDeg}\nBEGIN s\n% freq(real) ${columns}\n${rows}\nEND\n`;
      })
      .join(''),
    'a.cti': [
      'CITIFILE A.01.00\nVAR theta MAG 4\nVAR phi MAG 7\nVAR freq MAG 5\n',
      ...['1,1', '1,2', '2,1', '2,2'].map((entry) => `DATA S[${entry}] RI\n`),
      ...[thetas, phis, GIGAHERTZ.map((f) => f * 1e9)].map(list),
      ...range(0, 3, 1).map(
        (k) => `BEGIN\n${angles.flatMap((a) => GIGAHERTZ.map((f) => pairs(a, f)[k])).join('\n')}\nEND\n`,
      ),
    ].join(''),
  };
  function load(name, text) {
    const model = loopModel({ ports: ['tips', 'feed'], thetaDeg: [] });
    writeFileSync(join(model.dir, name), text);
    writeFileSync(join(model.dir, 'notes.txt'), 'Solved overnight.');
    return model.load();
  }

  test.each(Object.keys(FILES))('is read from %s', (name) => {
    const design = load(name, FILES[name]);
    compare(design, 'quadrant', { thetaDeg: 24, phiDeg: 52 });
    expect(modelCautions(design)[0]).toMatch(/50 Ω.*portOhm/);
  });

  test('is refused if it sweeps something else too, or lacks an entry', () => {
    const text = FILES['a.mdf'];
    expect(() => load('a.mdf', `VAR w = 1\n${text}VAR w = 2\n${text}`)).toThrow(/w = 1.*w = 2.*Sweep only the scan/);
    expect(() => load('a.mdf', text.replaceAll('S[1,2]', 'other'))).toThrow('lacks S(1,2)');
  });
});

test("a design passes on what was left out of a diode's file", () => {
  const spice = scratchFile('v.lib', '.model V D(CJO=2p RS=1 LS=1n)');
  const network = { folder: loopModel().dir, symmetry: 'quadrant', ports: ['floquet', 'tips', 'feed'] };
  const groups = [{ name: 'tips', diode: { spice, ratedV: 10 } }];
  const path = scratchFile(
    'd.json',
    JSON.stringify({ band: '2GHz:2.1GHz', maxScanDeg: 30, pitchM: 0.05, network, groups }),
  );
  expect(modelCautions(loadDesign(path))).toContain('V: "LS" on the card V was left out.');
});

test("calibration takes an analyser's CSV, and prefers Touchstone beside it", () => {
  const dir = scratchDir();
  const rows = range(1, 50, 1).map((n) => `${n}e8,0.1,0,0.2,0`);
  for (const name of ['state-01.csv', 'state-02.csv', 'state-02.s1p']) {
    writeFileSync(join(dir, name), `Freq(Hz),S11(REAL),S11(IMAG),S22(REAL),S22(IMAG)\n${rows.join('\n')}`);
  }
  const found = findSweepFiles(dir, [{ name: 'state-01' }, { name: 'state-02' }]);
  expect(found).toEqual([join(dir, 'state-01.csv'), join(dir, 'state-02.s1p')]);
  expect(readSweep(found[0], { lowHz: 1e8, highHz: 5e9 }, 2).re).toEqual(rows.map(() => 0.2));
});
