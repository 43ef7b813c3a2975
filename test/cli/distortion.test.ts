import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { expect, it } from 'vitest';
import { runTcda } from '../support/command.js';
import { scratchDir } from '../support/scratch.js';

const distortion = (flags: string, ...more: string[]) =>
  runTcda(['distortion', '--design', 'wide70-start', '--theta', '70', '--phi', '90', ...flags.split(' '), ...more]);

it('prints the worst of the figures that it saves, at the power asked for', async () => {
  const path = join(scratchDir(), 'distortion.csv');
  const { code, stdout } = await distortion('--power 1mW', '--out', path);
  const rows = parse(readFileSync(path), { columns: true, cast: true });
  const worst = Math.max(...rows.map((row) => row.predictedSecondHarmonicDbc));
  expect([code, rows.length, rows[0].powerDbm]).toEqual([0, 201, 0]);
  expect(stdout).toMatch(new RegExp(`Second harmonic +${worst.toFixed(1)} dBc +at `));
  expect(stdout).toContain("outside the circuit's band");
});

it('asks for a power where none is stated', async () => {
  const { code, stderr } = await distortion('--frequency 2GHz');
  expect([code, stderr]).toEqual([2, expect.stringContaining('Give --power')]);
});
