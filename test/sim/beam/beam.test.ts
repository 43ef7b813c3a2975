import { describe, expect, it } from 'vitest';
import { beamPattern, FLOOR_DB } from '../../../sim/beam/beam.js';
import { arrayFactor } from '../../../sim/beam/pattern.js';
import { START, VECTORS } from '../circuit/cases.js';

const C = 299_792_458;
const dB = (ratio) => 10 * Math.log10(ratio);
const SQUARE = { rows: 8, columns: 8, pitchM: 0.023 };

/** A reference case of the tunable circuit, as a request at one of its frequencies. */
function reference(thetaDeg, phiDeg, frequencyHz = 3e9) {
  const found = VECTORS.cases.find((c) => c.circuit === 'tunable' && c.thetaDeg === thetaDeg && c.phiDeg === phiDeg);
  const point = VECTORS.frequencyHz.indexOf(frequencyHz);
  return {
    request: { thetaDeg, phiDeg, tuning: found.tuning, frequencyHz },
    efficiency: found.efficiency[point],
    crossPol: found.crossPol[point],
  };
}

describe('beam', () => {
  it('has the gain of a 576 cm² aperture at broadside, less its efficiency', () => {
    const { request, efficiency } = reference(0, 0);
    const beam = beamPattern(START, { rows: 8, columns: 8, pitchM: 0.03 }, request);
    expect(beam.apertureLimitDbi).toBeCloseTo(18.6, 2);
    expect(beam.realisedGainDbi - beam.apertureLimitDbi).toBeCloseTo(dB(efficiency), 5);
    expect(beam.crossPolDb).toBe(FLOOR_DB);
  });

  it('loses projected area, efficiency and the cross-polar share off both planes', () => {
    const { request, efficiency, crossPol } = reference(60, 40);
    const beam = beamPattern(START, SQUARE, request);
    const limit = (4 * Math.PI * 64 * 0.023 ** 2 * 0.5) / (C / 3e9) ** 2;
    expect(beam.realisedGainDbi).toBeCloseTo(dB((limit * efficiency) / (1 + crossPol)), 5);
    expect(beam.crossPolDb).toBeCloseTo(dB(crossPol), 4);

    const at = beam.cut.thetaDeg.findIndex((angleDeg) => Math.abs(angleDeg - 60) < 1e-9);
    expect(beam.cut.coDbi[at]).toBeCloseTo(beam.realisedGainDbi, 6);
    expect(beam.cut.crossDbi[at]).toBeCloseTo(beam.realisedGainDbi + dB(crossPol), 4);
    expect(beam.cut.coDbi.at(-1 - at)).toBeLessThan(beam.realisedGainDbi - 15);
    expect(beam.peakThetaDeg).toBeGreaterThan(45);
    expect(beam.peakThetaDeg).toBeLessThan(60);
  });

  it('has the width and the first sidelobe of a uniform aperture', () => {
    const { request } = reference(0, 0, 5e9);
    const beam = beamPattern(START, { ...SQUARE, columns: 64 }, request);
    const nullDeg = ((C / 5e9 / (64 * 0.023)) * 180) / Math.PI;
    expect(beam.beamwidthDeg).toBeCloseTo(0.886 * nullDeg, 1);
    const sidelobes = beam.cut.coDbi.filter((_, at) => Math.abs(beam.cut.thetaDeg[at]) > nullDeg);
    expect(Math.max(...sidelobes) - beam.realisedGainDbi).toBeCloseTo(-13.26, 0);
  });

  it('radiates a little less than the power it is given, over the half-space', () => {
    const { request, efficiency } = reference(0, 0, 4e9);
    const geometry = { rows: 16, columns: 16, pitchM: 0.023 };
    const { envelope } = beamPattern(START, geometry, request);
    const factor = arrayFactor(geometry, request, 4e9);
    const step = Math.PI / 360;
    let share = 0;
    for (let theta = step / 2; theta < Math.PI / 2; theta += step) {
      const ring = envelope.gain[Math.round((theta * 180) / Math.PI / envelope.thetaDeg[1])];
      for (let phiDeg = 0.5; phiDeg < 360; phiDeg++) {
        const gain = ring[Math.round(phiDeg / 15)] * factor({ thetaDeg: (theta * 180) / Math.PI, phiDeg });
        share += (gain * Math.sin(theta) * step * 2 * step) / (4 * Math.PI);
      }
    }
    expect(share).toBeLessThan(1);
    expect(share).toBeGreaterThan(0.9 * efficiency);
  });

  it('warns where the infinite array of the design is a poor stand-in', () => {
    const warningsOf = (geometry, frequencyHz) =>
      beamPattern(START, geometry, reference(0, 0, frequencyHz).request).warnings;
    expect(warningsOf(SQUARE, 1e9)).toEqual([expect.stringContaining('under a wavelength across')]);
    expect(warningsOf({ ...SQUARE, rows: 2 }, 3e9)).toEqual([expect.stringContaining('under a wavelength across')]);
    expect(warningsOf({ ...SQUARE, pitchM: 0.03 }, 3e9)).toEqual([expect.stringMatching(/30 mm.* 23 mm cell/)]);
  });

  it('warns of a grating lobe, and says where it is', () => {
    const { request } = reference(70, 0, 5e9);
    expect(beamPattern(START, SQUARE, request).warnings).toEqual([]);
    // sin θ = λ / d − sin 70° = 0.5593
    const [warning] = beamPattern(START, { ...SQUARE, pitchM: 0.04 }, request).warnings;
    expect(warning).toMatch(/θ = 34\.0°, φ = 180\.0°.*3\.864 GHz/);
  });

  it('refuses a frequency outside the band', () => {
    const { request } = reference(0, 0, 5e8);
    expect(() => beamPattern(START, SQUARE, request)).toThrow("500 MHz is outside the design's band, 1 GHz to 5 GHz.");
  });
});
