import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadDesign } from '../../../controller/config/design/load.js';
import { predictDistortion } from '../../../sim/distortion/distortion.js';
import { capacitanceSlopes } from '../../../sim/distortion/junction.js';
import { findDiode } from '../../../sim/model/varactor/catalogue.js';
import { capacitanceAt, idealCapacitor } from '../../../sim/model/varactor/varactor.js';
import { sweep } from '../../../sim/prediction/sweep.js';
import { ROOT } from '../../support/environment.js';
import { carrier, LAWS, modelled, withLaws } from './cases.js';

const WIDE70 = withLaws('wide70');
const BIAS = { coupling: 3.9, layer: 2 };
const at = (rest = {}, design = WIDE70, hz = 1.5e9) =>
  predictDistortion(design, carrier(design, [70, 45], hz, BIAS, rest));

test('the slopes are those of the curve, and a table that samples a junction law gives the law back', () => {
  const differenced = (diode, volts) => {
    const [below, here, above] = [-1e-3, 0, 1e-3].map((step) => capacitanceAt(diode, volts + step));
    return { first: (above - below) / 2e-3, second: (above - 2 * here + below) / 1e-6 };
  };
  const sampled = (name) => {
    const { biasV } = findDiode(name).curve;
    const capacitanceF = biasV.map((volts) => capacitanceAt(modelled(name), volts));
    return { ...modelled(name), curve: { kind: 'table', biasV, capacitanceF } };
  };
  const ideal = idealCapacitor(1e-13, 2e-12);
  const pairs = Object.keys(LAWS).flatMap((name) =>
    [modelled(name), sampled(name)].map((diode) => [diode, modelled(name)]),
  );
  for (const [diode, truth] of [...pairs, [ideal, ideal]]) {
    for (const volts of [0, 0.7, 4, 9.3, 15]) {
      const [got, wanted] = [capacitanceSlopes(diode, volts), differenced(truth, volts)];
      expect(got.first / wanted.first, `${diode.name} at ${volts} V`).toBeCloseTo(1, 2);
      expect(got.second / wanted.second, `${diode.name} at ${volts} V`).toBeCloseTo(1, 2);
    }
  }
});

test("a datasheet's rounded table has a curvature that falls smoothly across its nodes", () => {
  const seconds = Array.from({ length: 60 }, (_, i) => capacitanceSlopes(findDiode('SMV1231-079'), 1 + i / 10).second);
  const steps = seconds.slice(1).map((second, i) => second / seconds[i]);
  expect(Math.min(...steps)).toBeGreaterThan(0.8);
  expect(Math.max(...steps)).toBeLessThan(1);
});

test('three times the diodes in series and in parallel take 9.5 dB off the second harmonic and 19.1 dB off the third', () => {
  const many = withLaws('wide70', { coupling: { series: 3, parallel: 3 }, layer: { series: 9, parallel: 3 } });
  const [few, more] = [at(), at({}, many)];
  const gainDb = 20 * Math.log10(3);
  expect(few.secondHarmonicDbc[0] - more.secondHarmonicDbc[0]).toBeCloseTo(gainDb, 6);
  expect(few.thirdHarmonicDbc[0] - more.thirdHarmonicDbc[0]).toBeCloseTo(2 * gainDb, 6);
  expect(more.inputIp3Dbm[0] - few.inputIp3Dbm[0]).toBeCloseTo(gainDb, 6);
});

test('unless told which way the groups face, each figure is the worst of both ways', () => {
  const [unknown, along, against] = [undefined, [], ['layer']].map((reversed) => at({ reversed }, WIDE70, 2.4e9));
  expect(Math.abs(along.thirdHarmonicDbc[0] - against.thirdHarmonicDbc[0])).toBeGreaterThan(0.5);
  expect(unknown.thirdHarmonicDbc[0]).toBe(Math.max(along.thirdHarmonicDbc[0], against.thirdHarmonicDbc[0]));
  expect(unknown.inputIp3Dbm[0]).toBe(Math.min(along.inputIp3Dbm[0], against.inputIp3Dbm[0]));
});

test.each(['wide70', 'wide70-stub', 'wide70-two-layer', 'switched-ground', 'movable-ground'])(
  'across the band of %s the small-signal VSWR is that of the sweep, and every figure is a number',
  (name) => {
    const design = { ...loadDesign(name), powerDbm: -5 };
    const bias = Object.fromEntries(design.groups.map((group) => [group.name, 0.7 * group.maxV]));
    const request = carrier(design, [40, 30], 0, bias, { band: undefined, powerDbm: undefined });
    const result = predictDistortion(design, request);
    const { vswr } = sweep(design, request, request.tuning, result.frequencyHz);
    result.vswr.forEach((value, i) => void expect(value / vswr[i]).toBeCloseTo(1, 6));
    for (const figure of Object.keys(result.worst)) expect(result[figure].every(Number.isFinite), figure).toBe(true);
    expect([result.powerDbm, result.worst.secondHarmonicDbc.value]).toEqual([
      -5,
      Math.max(...result.secondHarmonicDbc),
    ]);
  },
);

test("it says which harmonics are outside the circuit's band", () => {
  expect(at().warnings).toEqual([]);
  expect(at({}, WIDE70, 2e9).warnings).toEqual([
    expect.stringMatching(/outside the circuit's band.*above 1.667 GHz\.$/),
  ]);
  expect(at({}, WIDE70, 3e9).warnings).toEqual([expect.stringContaining('every figure of one above 2.5 GHz')]);
});

test('far beyond the expansion the figures stay finite, and are marked', () => {
  const result = at({ powerDbm: 70 });
  expect(JSON.stringify(result)).not.toContain('null');
  expect([result.valid, result.warnings[0]]).toEqual([
    false,
    expect.stringContaining('70 dBm is beyond the expansion'),
  ]);
});

test('what cannot be answered is refused', () => {
  const curve = { kind: 'table', biasV: [0, 5, 15], capacitanceF: [2e-12, 1e-12, 5e-13] };
  const sparse = withLaws('wide70', { coupling: { diode: { ...findDiode('SMV1231-079'), curve } } });
  expect(() => at({}, sparse)).toThrow(/"SMV1231-079" has only 3 points/);
  expect(() => at({}, loadDesign('tcda'))).toThrow(/has no varactors/);
  expect(() => at({ powerDbm: undefined })).toThrow(/needs the RF power/);
  expect(() => at({ powerDbm: Number.NaN })).toThrow(/from -100 to 70 dBm/);
  expect(() => at({ spacingHz: 1e9 })).toThrow(/half the lowest carrier, 750 MHz/);
  expect(() => at({ reversed: ['tips'] })).toThrow(/"tips" cannot be reversed/);
  expect(() => at({ polarisation: 'y' })).toThrow(/no "y" polarisation/);
  expect(() => at({}, WIDE70, 6e9)).toThrow(/not inside the design's/);
  expect(() => at({ tuning: { coupling: { diodeV: 16 }, layer: { diodeV: 2 } } })).toThrow(/its rating, 15 V; got 16/);
});

test("a geometry is solved at its harmonics, at the sweep's own VSWR, and joined halves draw a warning off the H-plane", () => {
  const design = loadDesign(join(ROOT, 'test/fixtures/post-and-layer.yaml'));
  const result = at({}, design, 4e9);
  const { tuning } = carrier(design, [70, 45], 4e9, BIAS);
  expect(result.vswr[0] / sweep(design, result, tuning, [4e9]).vswr[0]).toBeCloseTo(1, 2);
  expect([Object.values(result.worst).includes(null), result.warnings]).toEqual([false, []]);
  const joined = { ...design, halves: 'joined' };
  expect(at({}, joined, 4e9).warnings).toEqual([expect.stringContaining('joined halves are driven unequally')]);
  expect(at({ phiDeg: 90 }, joined, 4e9).warnings).toEqual([]);
});
