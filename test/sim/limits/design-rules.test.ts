import { describe, expect, it } from 'vitest';
import { loadDesign } from '../../../controller/config/design/load.js';
import { gratingOnsetHz } from '../../../sim/beam/pattern.js';
import { checkDesignRules, describeDesignRules } from '../../../sim/limits/design-rules.js';
import { guidesWaveBeyond } from '../../../sim/limits/surface-wave.js';
import { stackupOf } from '../../../sim/model/stackup.js';
import { START, variant } from '../circuit/cases.js';

const C = 299_792_458;
const sin = (deg) => Math.sin((deg * Math.PI) / 180);
const rule = (design, name) => checkDesignRules(design).find((check) => check.rule === name);

describe('surface waves of one grounded slab', () => {
  // With p across the slab and q in the air, TM needs p tan pd = εq, and TE needs −p cot pd = μq.
  it.each([
    ['TM', 1, (p, eps) => (p * Math.tan(p)) / eps],
    ['TE', 2.2, (p, _, mu) => -p / Math.tan(p) / mu],
  ])('%s has the textbook wavenumber, however the slab is split or topped with air', (mode, p, decay) => {
    const [eps, mu] = [2.55, 1.5];
    const q = decay(p, eps, mu);
    const free = Math.sqrt((p * p + q * q) / (eps * mu - 1));
    const slab = (thicknessM) => ({ thicknessM, eps, mu });
    for (const slabs of [[slab(1)], [slab(0.3), slab(0), slab(0.7), { thicknessM: 2, eps: 1, mu: 1 }]]) {
      const beyond = (share) => guidesWaveBeyond(slabs, mode, free, share * Math.hypot(free, q));
      expect([beyond(0.99999), beyond(1.00001)]).toEqual([true, false]);
    }
  });

  it('TE is cut off under a quarter wave, and TM never', () => {
    const guided = (mode, free) => guidesWaveBeyond([{ thicknessM: 1, eps: 2, mu: 1 }], mode, free, free);
    expect([guided('TE', 1.57), guided('TE', 1.572), guided('TM', 0.01)]).toEqual([false, true, true]);
  });
});

describe('the design rules', () => {
  it('put the published array at 93% of its common-mode resonance (section 6.2.1)', () => {
    expect(5e9 / rule(loadDesign('tcda-ib'), 'common-mode').frequencyHz).toBeCloseTo(0.93, 2);
  });

  it('pass wide70, whose blindness comes before its grating lobe', () => {
    const design = loadDesign('wide70');
    const [lobe, common, blind] = checkDesignRules(design);
    expect([lobe.passed, common.passed, blind.passed]).toEqual([true, true, true]);
    expect(lobe.frequencyHz).toBeCloseTo(gratingOnsetHz({ rows: 8, columns: 8, pitchM: 0.023 }, lobe.direction), 0);
    expect(blind.frequencyHz).toBeLessThan(lobe.frequencyHz);
    expect(blind.frequencyHz).toBeGreaterThan(C / 0.023 / (Math.sqrt(1.7) + sin(70)));
    expect(describeDesignRules([lobe, common, blind])).not.toMatch(/FAILS|finer/);
  });

  it('fail a coarse pitch, and give the angle that is still clear', () => {
    const checks = checkDesignRules({ ...START, pitchM: C / 5e9 / 1.5 });
    expect(checks.map(({ passed }) => passed)).toEqual([false, false, false]);
    expect(checks[0].clearToDeg).toBeCloseTo(30, 9);
    expect(checks[1].clearToDeg).toBeNull();
    expect(describeDesignRules(checks)).toMatch(
      /Grating lobe: from 3.867 GHz at θ 70°, φ 0°; FAILS. .* to θ (30|29.9)°/,
    );
  });

  it('find a dense superstrate blind in the H-plane, where its TE wave meets the Floquet mode', () => {
    const design = variant({ superstrateEps: 6 });
    const { passed, frequencyHz, direction, clearToDeg } = rule(design, 'surface-wave');
    expect({ passed, direction }).toEqual({ passed: false, direction: { thetaDeg: 70, phiDeg: 90 } });
    // Transverse resonance: the slab's phase is that of the decaying fields on its two faces.
    const { substrate, slabs } = stackupOf(design);
    for (const [hz, thetaDeg] of [
      [frequencyHz, 70],
      [5e9, clearToDeg],
    ]) {
      const k = (2 * Math.PI * hz) / C;
      const along = (2 * Math.PI) / design.pitchM - k * sin(thetaDeg);
      const [p, q] = [Math.sqrt(6 * k * k - along ** 2), Math.sqrt(along ** 2 - k * k)];
      const faces = Math.atan(q / p) + Math.atan(q / p / Math.tanh(q * substrate.thicknessM));
      expect(p * slabs[0].thicknessM).toBeCloseTo(faces, 9);
    }
  });

  it('find no surface wave in air', () => {
    const check = rule(variant({ superstrateDeg: 0 }), 'surface-wave');
    expect(check).toMatchObject({ passed: true, frequencyHz: null, direction: null, clearToDeg: 90 });
  });
});
