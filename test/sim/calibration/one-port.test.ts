import { execFileSync } from 'node:child_process';
import { describe, expect, it } from 'vitest';
import { checkStandards, correctOnePort, withErrors } from '../../../sim/calibration/one-port.js';
import { delayed, reflectionOf } from '../../../sim/calibration/reflection.js';
import { frequencyGrid } from '../../../sim/scan/band.js';
import { findPython } from '../../support/environment.js';

const BAND = { lowHz: 1e9, highHz: 5e9 };
const python = findPython('skrf');

const antenna = (hz) => delayed(0.4, hz, 0.7e-9);
const bridge = (hz) => ({
  directivity: delayed(0.1, hz, 1e-9),
  sourceMatch: delayed(0.2, hz, 3e-9),
  tracking: delayed(0.7, hz, 12e-9),
});
const reading = (gamma, points) => reflectionOf(frequencyGrid(BAND, points), (hz) => withErrors(gamma(hz), bridge(hz)));
const standardsOn = (points) => {
  const [open, short, load] = [1, -1, 0].map((re) => reading(() => ({ re, im: 0 }), points));
  return { open, short, load };
};

const SKRF = `
import json, sys, numpy as np, skrf
given = json.load(sys.stdin)
f = skrf.Frequency.from_f(given[0]['frequencyHz'], unit='Hz')
*measured, raw = [skrf.Network(frequency=f, s=np.array(r['re']) + 1j * np.array(r['im'])) for r in given]
ideals = [skrf.Network(frequency=f, s=np.full(len(f), g, complex)) for g in (1, -1, 0)]
s = skrf.calibration.OnePort(measured=measured, ideals=ideals).apply_cal(raw).s.ravel()
print(json.dumps([*s.real, *s.imag]))`;

describe('open-short-load correction', () => {
  it.skipIf(!python)('agrees with scikit-rf (needs scikit-rf)', () => {
    const standards = standardsOn(11);
    const raw = reflectionOf(frequencyGrid(BAND, 11), antenna);
    const input = JSON.stringify([...Object.values(standards), raw]);
    const theirs = JSON.parse(
      execFileSync(python, ['-c', SKRF], { input, encoding: 'utf8' }).trim().split('\n').at(-1),
    );
    const { re, im } = correctOnePort(raw, standards);
    expect([...re, ...im]).toEqual(theirs.map((value) => expect.closeTo(value, 9)));
  });

  it('holds between the frequencies of the standards, through 12 ns of cable', () => {
    const { frequencyHz, re, im } = correctOnePort(reading(antenna, 138), standardsOn(801));
    const errors = frequencyHz.map((hz, i) => Math.hypot(re[i] - antenna(hz).re, im[i] - antenna(hz).im));
    expect(Math.max(...errors)).toBeLessThan(1e-9);
  });

  it('refuses a standard that was taken twice, or a load in the place of the open', () => {
    const { open, short, load } = standardsOn(11);
    expect(() => checkStandards({ open, short, load })).not.toThrow();
    expect(() => checkStandards({ open, short: open, load })).toThrow(/not those of an open, a short and a load/);
    expect(() => checkStandards({ open: load, short, load: open })).toThrow(/At 1 GHz/);
  });
});
