import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { expect, it } from 'vitest';
import { runTcda } from '../support/command.js';
import { scratchDir, scratchFile } from '../support/scratch.js';

const C = 299_792_458;
const rad = (deg) => (deg * Math.PI) / 180;
const readCsv = (path) => parse(readFileSync(path), { columns: true, cast: true });

it('gives delays that bring the wavefronts together off both planes, and the gain of that aperture', async () => {
  const rig = scratchFile(
    'rig.yaml',
    'formatVersion: 1\ndesign: wide70-start\nsimulation: {}\narray: { rows: 5, columns: 8 }\n',
  );
  const [cut, delays] = ['cut.csv', 'delays.csv'].map((name) => join(scratchDir(), name));
  const args = 'pattern --theta 60 --phi 140 --frequency 4GHz --json'.split(' ');
  const { code, stdout } = await runTcda([...args, '--rig', rig, '--out', cut, '--delays', delays]);
  expect(code).toBe(0);
  const pattern = JSON.parse(stdout);

  // Each element fires after its delay; all must be heard at one instant 100 km away.
  const far = [Math.sin(rad(60)) * Math.cos(rad(140)), Math.sin(rad(60)) * Math.sin(rad(140)), 0.5].map((c) => 1e5 * c);
  const elements = readCsv(delays);
  const arrivalsS = elements.map(
    ({ row, column, delayS }) => delayS + Math.hypot(far[0] - 0.023 * column, far[1] - 0.023 * row, far[2]) / C,
  );
  expect(elements).toHaveLength(40);
  expect(Math.max(...arrivalsS) - Math.min(...arrivalsS)).toBeLessThan(1e-14);
  expect(pattern.delaysS.flat()).toEqual(elements.map(({ delayS }) => delayS));

  expect(pattern.apertureLimitDbi).toBeCloseTo(10 * Math.log10((2 * Math.PI * 40 * 0.023 ** 2) / (C / 4e9) ** 2), 6);
  expect(pattern.realisedGainDbi).toBeLessThan(pattern.apertureLimitDbi);
  const steered = readCsv(cut).find(({ thetaDeg }) => Math.abs(thetaDeg - 60) < 1e-9);
  expect(steered.predictedCoDbi).toBeCloseTo(pattern.realisedGainDbi, 6);
});

it('prints the delays as the array is seen from in front, at the middle of the band asked for', async () => {
  const { stdout } = await runTcda('pattern --design wide70-start --theta 30 --phi 90 --band 2GHz:3GHz'.split(' '));
  expect(stdout).toContain('2.5 GHz');
  expect(stdout).toMatch(/row 8( +268\.5){8}\n(.*\n){6}row 1( +0\.0){8}\n/);
});

it.each([
  ['--frequency 60GHz', /60 GHz is outside the design's band/],
  ['--frequency high', /--frequency must be a number in Hz/],
  ['--polarisation y', /has no y polarisation/],
])('refuses %s', async (args, message) => {
  expect(await runTcda(`pattern --theta 10 --phi 0 ${args}`.split(' '))).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(message),
  });
});
