import { describe, expect, test } from 'vitest';
import { loadDesign } from '../../../controller/config/design/load.js';
import { predictDistortion } from '../../../sim/distortion/distortion.js';
import { tuningFor } from '../../../sim/model/group.js';
import { findDiode } from '../../../sim/model/varactor/catalogue.js';
import { solveBias } from '../../../sim/tuning/tune.js';
import { NGSPICE } from '../circuit/ngspice.js';
import { carrier, LAWS, modelled, withLaws } from './cases.js';
import { compare, decibels, transient } from './transient.js';

const WIDE70 = withLaws('wide70');
const STRINGS = withLaws('wide70', {
  coupling: { diode: modelled('SMV1413-079'), series: 3 },
  layer: { series: 6, parallel: 2 },
});
const CALIBRATED = withLaws('wide60', {
  coupling: { capacitanceScale: 1.15, biasGain: 0.9, biasOffsetV: 0.3, parasiticF: 2e-13 },
  layer: { parasiticF: 1e-14 },
});
const PAIRS = withLaws('wide70', { coupling: { diode: modelled('SMV1405-079'), series: 2, parallel: 2 } });
const TABLE = withLaws('wide70', { coupling: { diode: findDiode('SMV1413-079'), series: 3 } });
const TABLE_LAW = { laws: { coupling: LAWS['SMV1413-079'] } };
const DUAL = withLaws('wide70-dual');
const dualBias = Object.fromEntries(DUAL.groups.map(({ name }, i) => [name, 2 + i]));

/** Design, direction, carrier, bias, and whatever else the case changes. */
const ONE_TONE = {
  'broadside, foot of the band': [WIDE70, [0, 0], 1e9, { coupling: 2, layer: 14 }],
  'H-plane edge': [WIDE70, [70, 90], 1.1e9, { coupling: 5, layer: 0.4 }],
  'diagonal, the layer at 0 V': [WIDE70, [70, 45], 2.4e9, { coupling: 3.9, layer: 0 }],
  'the same, the layer turned round': [WIDE70, [70, 45], 2.4e9, { coupling: 3.9, layer: 0 }, { reversed: ['layer'] }],
  'E-plane, top of the band': [WIDE70, [45, 0], 4.5e9, { coupling: 2.5, layer: 6 }],
  'strings of 3 and of 6 × 2': [STRINGS, [60, 70], 1.5e9, { coupling: 8, layer: 2 }],
  '2 × 2 abrupt junctions': [PAIRS, [30, 20], 2e9, { coupling: 3, layer: 5 }],
  'a datasheet table, against its SPICE model': [TABLE, [50, 60], 1.3e9, { coupling: 4, layer: 3 }, TABLE_LAW],
  'pads and a calibration': [CALIBRATED, [55, 35], 1.8e9, { coupling: 3, layer: 1.5 }],
  'two layers': [withLaws('wide70-two-layer'), [60, 80], 2.2e9, { coupling: 4, layer: 2, layer2: 3 }],
  'a varactor in the balun': [withLaws('wide70-stub'), [40, 50], 1.6e9, { coupling: 3, layer: 5, stub: 2 }],
  'a moving ground plane': [withLaws('movable-ground'), [30, 90], 1.4e9, { coupling: 6, ground: 2 }],
  'y dipoles': [DUAL, [60, 20], 2e9, dualBias, { polarisation: 'y' }],
};

/** After the bias: the tones' spacing in ngspice, that in the prediction, and a frequency that divides both tones. */
const TWO_TONES = {
  'a tenth apart': [WIDE70, [70, 90], 1e9, { coupling: 5, layer: 0.4 }, 1e8, 1e8],
  'close tones, against 2% apart': [WIDE70, [20, 30], 2e9, { coupling: 2.2, layer: 9 }, 4e7, 0],
  'so far apart that the beat is in band': [WIDE70, [50, 45], 3.5e9, { coupling: 3, layer: 2 }, 1e9, 1e9, 5e8],
  'strings of 3 and of 6 × 2': [STRINGS, [60, 70], 1.5e9, { coupling: 8, layer: 2 }, 1.5e8, 1.5e8],
};

describe.skipIf(!NGSPICE)('ngspice transients with non-linear junctions (needs ngspice)', { timeout: 120_000 }, () => {
  test.each(Object.keys(ONE_TONE))('harmonics agree within 1 dB at low drive: %s', (name) => {
    expect(compare(ONE_TONE[name], 8).errorDb).toBeLessThan(1);
  });

  test.each(Object.keys(TWO_TONES))('the intercept agrees within 0.5 dB, or 1 dB in the product: %s', (name) => {
    const [design, angles, hz, bias, apartHz, spacingHz, gridHz = apartHz] = TWO_TONES[name];
    const request = carrier(design, angles, hz, bias, { reversed: [], spacingHz });
    const predicted = predictDistortion(design, request);
    const powerDbm = predicted.validToDbm[0] - 14;
    const line = transient(design, { ...request, direction: request, tonesHz: [hz, hz + apartHz], gridHz, powerDbm });
    const sidebands = [
      line(hz - apartHz).radiated / line(hz).radiated,
      line(hz + 2 * apartHz).radiated / line(hz + apartHz).radiated,
    ];
    const errorDb = powerDbm - decibels(Math.max(...sidebands)) / 2 - predicted.inputIp3Dbm[0];
    expect(Math.abs(errorDb)).toBeLessThan(0.5);
  });

  test.each(['broadside, foot of the band', 'H-plane edge'])('the shift in VSWR agrees within 1 dB: %s', (name) => {
    const [driven, quiet] = [0.01, 40].map((belowDb) => compare(ONE_TONE[name], belowDb));
    const ratio = (driven.vswr - quiet.vswr) / driven.predicted.vswrShift[0];
    expect(Math.abs(decibels(ratio))).toBeLessThan(1);
    expect([driven.predicted.valid, driven.errorDb < 1]).toEqual([true, true]);
  });

  test.each([
    ['efficiency is least', 70, 90, 5e9],
    ['the coupling swings most', 70, 90, 0.9615e9],
    ['VSWR is worst', 70, 90, 1.28e9],
    ['the second harmonic is strongest', 52.5, 90, 5e9],
  ])('wide70-20dbm holds its limits at +20 dBm where %s', (_, thetaDeg, phiDeg, hz) => {
    const design = loadDesign('wide70-20dbm');
    const direction = { thetaDeg, phiDeg };
    const tuning = tuningFor(design, solveBias(design, direction, design.band));
    const line = transient(design, { direction, tuning, tonesHz: [hz], powerDbm: 20 });
    const { reflected, radiated } = line(hz);
    expect((1 + reflected) / (1 - reflected)).toBeLessThanOrEqual(2.5);
    expect(radiated).toBeGreaterThanOrEqual(0.7);
    expect(decibels(line(2 * hz).radiated / radiated)).toBeLessThan(-14);
  });

  test.each(['broadside, foot of the band', 'H-plane edge'])('past its limit it is wrong, and says so: %s', (name) => {
    const { predicted, errorDb } = compare(ONE_TONE[name], -8);
    expect(errorDb).toBeGreaterThan(1);
    expect(predicted.valid).toBe(false);
    expect(predicted.warnings[0]).toMatch(/is beyond the expansion: at 1(\.1)? GHz it holds to/);
  });
});
