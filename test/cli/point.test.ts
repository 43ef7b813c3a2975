import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { runTcda } from '../support/command.js';
import { scratchDir } from '../support/scratch.js';

const point = (...flags) => runTcda(['point', '--design', 'wide70-start', ...flags]);
const planAt = async (...flags) => JSON.parse((await point('--json', ...flags)).stdout);

describe('tcda point', () => {
  it('prints the plan in its public shape', async () => {
    const plan = await planAt('--theta', '60', '--phi', '40');
    const number = expect.any(Number);
    const state = { diodeV: number, capacitanceF: number, resistanceOhm: number, inductanceH: number };
    expect(plan).toMatchObject({
      thetaDeg: 60,
      phiDeg: 40,
      band: { lowHz: 1e9, highHz: 5e9 },
      tuning: { coupling: state, layer: state },
    });
    expect(plan.channels).toHaveLength(16);
    expect(plan.channels).toContainEqual({ name: 'layer-1', group: 'layer', volts: plan.tuning.layer.diodeV });
    expect(plan.prediction.worstVswr).toBe(Math.max(...plan.prediction.vswr));
    expect(plan.prediction.minEfficiency).toBe(Math.min(...plan.prediction.efficiency));
  });

  it('takes a negative θ as the opposite azimuth, and any φ', async () => {
    expect(await planAt('--theta', '-60', '--phi', '580')).toEqual(await planAt('--theta', '60', '--phi', '40'));
  });

  it('writes the reflection whose VSWR it prints, for the band asked for', async () => {
    const out = join(scratchDir(), 'match.s1p');
    const { prediction } = await planAt('--theta', '70', '--phi', '90', '--band', '2.4GHz:2500 MHz', '--out', out);
    const text = readFileSync(out, 'utf8');
    expect(text).toMatch(/^# Hz S RI/im);
    const rows = text.match(/^\d.*/gm).map((row) => row.trim().split(/\s+/).map(Number));
    expect([rows[0][0], rows.at(-1)[0]]).toEqual([2.4e9, 2.5e9]);
    const vswr = rows.map(([, re, im]) => (1 + Math.hypot(re, im)) / (1 - Math.hypot(re, im)));
    expect(Math.max(...vswr)).toBeCloseTo(prediction.worstVswr, 6);
  });

  it('answers a misspelt flag in JSON too', async () => {
    const { code, stdout } = await point('--json', '--thata', '60');
    expect([code, JSON.parse(stdout).error.code]).toEqual([2, 'usage']);
  });

  it.each(['70.01', 'NaN', 'Infinity', 'sixty', ''])('refuses θ = "%s" with the allowed range', async (theta) => {
    expect(await point('--theta', theta, '--phi', '0')).toMatchObject({
      code: 2,
      stdout: '',
      stderr: expect.stringContaining('70'),
    });
  });
});
