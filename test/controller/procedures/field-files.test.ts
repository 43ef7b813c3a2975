// Files in the layouts of other programs, with values that were worked out elsewhere.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { modelCautions } from '../../../controller/config/design/cautions.js';
import { loadDesign } from '../../../controller/config/design/load.js';
import { inspectFile } from '../../../controller/procedures/inspect/inspect.js';
import { tuningFor } from '../../../sim/model/group.js';
import { capacitanceAt } from '../../../sim/model/varactor/varactor.js';
import { sweep } from '../../../sim/prediction/sweep.js';
import { sharedFile } from '../../support/environment.js';
import { refusalOf } from '../../support/refusal.js';

const folder = sharedFile('field/files');
const cases = folder ? JSON.parse(readFileSync(join(folder, 'expected.json'), 'utf8')).files : [];

const within = (found, wanted, share) => expect(Math.abs(found - wanted)).toBeLessThanOrEqual(share * Math.abs(wanted));

const CHECKS = {
  trace({ frequencyHz, s11Re, s11Im, referenceOhm }, right) {
    expect(frequencyHz).toEqual(right.frequencyHz);
    right.impedanceOhm.forEach(([re, im], i) => {
      const scale = referenceOhm / ((1 - s11Re[i]) ** 2 + s11Im[i] ** 2);
      within((1 - s11Re[i] ** 2 - s11Im[i] ** 2) * scale, re, 0.001);
      within(2 * s11Im[i] * scale, im, 0.001);
    });
  },
  diode({ diodes }, right) {
    const diode = diodes.find(({ name }) => name === right.name);
    for (const [i, biasV] of right.biasV.entries()) within(capacitanceAt(diode, biasV), right.capacitanceF[i], 0.01);
    within(diode.resistanceOhm, right.resistanceOhm, 0.02);
    within(diode.inductanceH, right.inductanceH, 0.01);
  },
  curve({ curves }, { law, tolerance, spanV, leastPoints }) {
    const [{ biasV, capacitanceF }] = curves;
    expect([curves.length, biasV[0] <= spanV[0], biasV.at(-1) >= spanV[1]]).toEqual([1, true, true]);
    expect(biasV.length).toBeGreaterThanOrEqual(leastPoints);
    expect(capacitanceF).toEqual(capacitanceF.toSorted((a, b) => b - a));
    for (const [i, volts] of biasV.entries()) {
      within(capacitanceF[i], law.cjoF / (1 + volts / law.vjV) ** law.m + law.cpF, tolerance);
    }
  },
  track({ startsAt, points }, right) {
    expect(startsAt).toBe(right.startsAt);
    expect(points).toEqual(right.points.map((point) => ({ ...point, timeS: expect.closeTo(point.timeS, 2) })));
  },
  orNoteNaming: ({ notes }, pattern) => expect(notes.join()).toMatch(new RegExp(pattern, 'i')),
};

function checkPrediction(design, direction, { frequencyHz, vswr, efficiency, tolerance = 0.001 }) {
  const found = sweep(design, direction, tuningFor(design, { coupling: 4 }), frequencyHz);
  for (const i of [0, 1]) {
    within(found.vswr[i], vswr[i], tolerance);
    within(found.efficiency[i], efficiency[i], tolerance);
  }
}

function checkModel(path, option, { refuseNaming, prediction, betweenPlanes }) {
  if (refuseNaming) return expect(refusalOf(() => loadDesign(path))).toMatch(new RegExp(refuseNaming, 'i'));
  const design = loadDesign(path);
  checkPrediction(design, { thetaDeg: Number(option('theta')), phiDeg: Number(option('phi')) }, prediction);
  if (betweenPlanes) checkPrediction(design, betweenPlanes, betweenPlanes);
  expect(modelCautions(design).join()).not.toContain('same data');
}

test.skipIf(!folder)('every field file gives its right values (needs ../shared)', async () => {
  expect(cases.length).toBeGreaterThan(0);
  const failures: string[] = [];
  for (const { file, command, right } of cases) {
    const path = join(folder, file);
    const option = (name) => new RegExp(`--${name} (\\S+)`).exec(command)?.[1];
    const kind = Object.keys(CHECKS).find((key) => key in right);
    try {
      if (kind) CHECKS[kind](await inspectFile(path, { part: option('part') }), right[kind]);
      else checkModel(path, option, right);
    } catch (error) {
      failures.push(`${file}: ${error}`);
    }
  }
  expect(failures).toEqual([]);
});
