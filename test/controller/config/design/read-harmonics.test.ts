import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { exportNetwork } from '../../../../controller/config/design/export-network.js';
import { loadDesign } from '../../../../controller/config/design/load.js';
import { readHarmonics } from '../../../../controller/config/design/read-harmonics.js';
import { predictDistortion } from '../../../../sim/distortion/distortion.js';
import { carrier } from '../../../sim/distortion/cases.js';
import { scratchDir } from '../../../support/scratch.js';
import { loopFile, loopModel, range } from './loop-model.js';

const CIRCUIT = { ...loadDesign('wide70-start'), maxScanDeg: 15, band: { lowHz: 1e9, highHz: 2e9 } };
const BIAS = { coupling: 3, layer: 2 };

/** The circuit as files that reach `highHz`, under a design with the circuit's own band. */
function imported(highHz) {
  const wide = { ...CIRCUIT, band: { lowHz: 1e9, highHz } };
  const { designFile, folder } = exportNetwork(wide, scratchDir(), { stepDeg: 15, points: 101 });
  writeFileSync(designFile, readFileSync(designFile, 'utf8').replace(/highHz: .*/, 'highHz: 2GHz'));
  return { design: loadDesign(designFile), folder };
}

const predict = (design, hz, rest = {}) => predictDistortion(design, carrier(design, [15, 30], hz, BIAS, rest));

test('files that reach the harmonics give the figures of the circuit that they came from', () => {
  const { design } = imported(7e9);
  const [got, wanted] = [readHarmonics(design), CIRCUIT].map((each) => predict(each, 1.93e9));
  for (const figure of Object.keys(wanted.worst)) expect(got[figure][0], figure).toBeCloseTo(wanted[figure][0], 1);
  expect(predict(design, 1.93e9).worst.secondHarmonicDbc).toBeNull();
  expect(readHarmonics(CIRCUIT)).toBe(CIRCUIT);
});

test('shorter files give what they can, and say what is missing', () => {
  const design = readHarmonics(imported(3.6e9).design);
  const known = (hz) => Object.values(predict(design, hz).worst).map((figure) => figure !== null);
  expect(known(1.1e9)).toEqual([true, true, true, true, true]);
  expect(known(1.5e9)).toEqual([true, false, true, true, true]);
  expect(known(1.9e9)).toEqual([false, false, false, false, false]);
  expect(predict(design, 1.9e9).valid).toBe(false);
  expect(predict(design, 0, { band: undefined }).warnings).toContain(
    'The model covers 1 GHz to 3.6 GHz, so there is no figure for a carrier above 1.8 GHz, and no third ' +
      'harmonic for a carrier above 1.2 GHz. Export the files up to 6 GHz.',
  );
  expect(predict(design, 1.4e9, { spacingHz: 2e8 }).warnings.join()).toMatch(/does not reach down to the tones' beat/);
});

test('files that are too coarse at the third harmonic still serve the second', () => {
  const gigahertz = [...range(36, 90, 1).map((n) => n / 20), 7];
  const { load } = loopModel({ text: (ports) => loopFile(ports, 70, { gigahertz }) });
  const design = readHarmonics(load());
  const { worst, warnings } = predictDistortion(design, carrier(design, [0, 0], 2e9, { tips: 5 }));
  expect([worst.secondHarmonicDbc === null, worst.thirdHarmonicDbc === null]).toEqual([false, true]);
  expect(warnings.join()).toMatch(/could not be used up to 6.3 GHz: .* has no point from 4.5 GHz to 7 GHz/);
});

test('files that have changed since the design was loaded are not mixed with it', () => {
  const gigahertz = range(18, 65, 1).map((n) => n / 10);
  const { load, dir, ports } = loopModel({ text: (each) => loopFile(each, 70, { gigahertz }) });
  const design = load();
  for (const name of readdirSync(dir).filter((each) => each.endsWith('.s3p'))) {
    writeFileSync(join(dir, name), loopFile(ports, 90, { gigahertz }));
  }
  const { network } = readHarmonics(design).model;
  expect(network.frequencyHz.at(-1)).toBe(2.1e9);
  expect(network.cautions[0]).toMatch(/have changed since the design was loaded/);
});
