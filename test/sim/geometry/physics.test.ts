import { describe, expect, it } from 'vitest';
import { loadDesign } from '../../../controller/config/design/load.js';
import { FREE_SPACE_OHM, SPEED_OF_LIGHT_M_PER_S } from '../../../sim/base/units.js';
import { besselJ } from '../../../sim/geometry/bessel.js';
import { findBlindSpots, scanCautions } from '../../../sim/limits/blindness.js';
import { tuningFor } from '../../../sim/model/group.js';
import { createCell } from '../../../sim/prediction/create-cell.js';
import { predict, sweep } from '../../../sim/prediction/sweep.js';
import { frequencyGrid } from '../../../sim/scan/band.js';
import { tune } from '../../../sim/tuning/tune.js';
import { refusalOf } from '../../support/refusal.js';
import { distance, tipsOnly, variant, withLayer } from './cells.js';

const capacitor = (capacitanceF) => ({ diodeV: 0, capacitanceF, resistanceOhm: 0, inductanceH: 0 });
const LOSSLESS = { coupling: capacitor(1e-12), layer: capacitor(2e-14) };

/** Every point solved, with no grid. */
function solved(design, direction, frequencyHz, parts = LOSSLESS) {
  const cell = createCell(design, frequencyHz, true);
  cell.aim(direction);
  return cell.sweep(parts);
}

it.each([
  [0, [1, 0, 0]],
  [1, [0.7651976866, 0.4400505857, 0.1149034849]],
  [-10, [-0.2459357645, -0.0434727462, 0.2546303137]],
  [50, [0.0558123277, -0.0975118281, -0.0597128008]],
])('has the tabulated Bessel functions of %d', (s, expected) => {
  const values = new Float64Array(3);
  besselJ(s, values);
  for (const [order, value] of expected.entries()) expect(values[order]).toBeCloseTo(value, 5);
});

describe('the field solution', () => {
  const band = frequencyGrid(withLayer.band, 9);
  const aside = variant({ layer: { ...withLayer.model.geometry.layer, offsetM: 5e-3 } });

  it.each([0, 30, -60, 90])('radiates all that a lossless cell accepts, at φ = %d°', (phiDeg) => {
    const { gammaRe, gammaIm, efficiency } = solved(aside, { thetaDeg: 65, phiDeg }, band);
    for (const [i, share] of efficiency.entries()) expect(share + gammaRe[i] ** 2 + gammaIm[i] ** 2).toBeCloseTo(1, 9);
  });

  it('is reciprocal: a wire to one side leaves Γ the same in opposite directions, though not the loss', () => {
    const parts = tuningFor(aside, { coupling: 3, layer: 1 });
    const [there, back] = [50, 230].map((phiDeg) => solved(aside, { thetaDeg: 60, phiDeg }, band, parts));
    for (let i = 0; i < band.length; i++) expect(distance(there, back, i)).toBeLessThan(1e-4);
    expect(Math.abs(there.efficiency[8] - back.efficiency[8])).toBeGreaterThan(1e-3);
  });

  it("is Wheeler's current sheet when the cell is small, in impedance and cross-polarisation", () => {
    const [hz, heightM, pitchM] = [1e9, 0.06, 0.006];
    const dipole = { widthM: 1e-3, feedGapM: 2e-4, tipGapM: 2e-4 };
    const bare = { heightM, slab: { thicknessM: 0, eps: 1 }, dipole, layer: null, feed: 'none', balun: null };
    const design = variant(bare, { pitchM });
    const [cos, k] = [Math.cos(Math.PI / 3), (2 * Math.PI * hz) / SPEED_OF_LIGHT_M_PER_S];
    const sheetOhm = (FREE_SPACE_OHM / 2) * Math.sin(k * heightM * cos) ** 2;
    const at = (phiDeg) => solved(design, { thetaDeg: 60, phiDeg }, [hz], { coupling: capacitor(1) });
    expect(at(0).resistanceOhm[0] / (sheetOhm * cos)).toBeCloseTo(1, 1);
    expect(at(90).resistanceOhm[0] / (sheetOhm / cos)).toBeCloseTo(1, 1);
    expect(at(45).crossPol[0]).toBeCloseTo(((1 - cos) / (1 + cos)) ** 2, 3);
    expect(at(90).crossPol[0]).toBeLessThan(1e-12);
  });

  it('is smooth through the frequency at which the post is half a wave long, and finite at the horizon', () => {
    const hz = SPEED_OF_LIGHT_M_PER_S / (2 * withLayer.model.geometry.heightM) / Math.cos(Math.PI / 18);
    const around = solved(withLayer, { thetaDeg: 10, phiDeg: 60 }, [hz * (1 - 1e-4), hz, hz * (1 + 1e-4)]);
    expect(around.gammaRe[1]).toBeCloseTo((around.gammaRe[0] + around.gammaRe[2]) / 2, 3);
    const grazing = solved(withLayer, { thetaDeg: 90, phiDeg: 30 }, band);
    for (const share of grazing.efficiency) expect(share).toBeLessThan(0.01);
  });

  it('names the frequencies that it can solve', () => {
    expect(refusalOf(() => sweep(tipsOnly, { thetaDeg: 0, phiDeg: 0 }, LOSSLESS, [1e11]))).toMatch(
      /solved from 1.303 MHz to 39.99 GHz, and not at 100 GHz/,
    );
  });
});

describe('a pitch that is too wide', () => {
  const wide = variant({ ...tipsOnly.model.geometry }, { pitchM: 0.033 });
  const tuning = tuningFor(wide, { coupling: 3 });

  it('is interpolated as closely round its resonances as anywhere', () => {
    const frequencyHz = frequencyGrid(wide.band, 301);
    for (const direction of [3, 37, 68].flatMap((thetaDeg) => [4, 88].map((phiDeg) => ({ thetaDeg, phiDeg })))) {
      const [exact, found] = [
        solved(wide, direction, frequencyHz, tuning),
        sweep(wide, direction, tuning, frequencyHz),
      ];
      expect(Math.max(...frequencyHz.map((_, i) => distance(exact, found, i)))).toBeLessThan(0.002);
    }
  });

  it('reports its grating lobe and its blindness', () => {
    const cautions = scanCautions(wide).join('\n');
    expect(cautions).toMatch(/grating lobe appears from 4.68\d GHz at θ 70°/);
    expect(cautions).toMatch(/scan blindness inside its band/);
    expect(scanCautions(tipsOnly)).toEqual([]);
  });

  it('counts a blind spot that lies between two frequencies of a prediction', () => {
    const direction = { thetaDeg: 1, phiDeg: 0 };
    const { efficiency, minEfficiency, worstVswr } = predict(wide, direction, tuning);
    expect(Math.min(...efficiency)).toBeGreaterThan(0.4);
    expect(minEfficiency).toBeLessThan(0.02);
    expect(worstVswr).toBeGreaterThan(20);
    const [spot] = findBlindSpots(wide);
    expect(solved(wide, spot, [spot.frequencyHz], tuning).efficiency[0]).toBeLessThan(0.25);
  });
});

it('finds that wide70, drawn in copper, is far from the match of its circuit', () => {
  const circuit = loadDesign('wide70');
  const drawn = variant({
    heightM: 24.3e-3,
    slab: { thicknessM: 22.58e-3, eps: 1.7 },
    dipole: { widthM: 5.38e-3, feedGapM: 1e-3, tipGapM: 1e-3 },
    layer: { depthM: 3e-3, widthM: 0.69e-3, offsetM: 5.75e-3, gapM: 2.4e-3 },
    balun: circuit.model.circuit.balun,
  });
  const vswr = [0, 45, 90].flatMap((phiDeg) => {
    const direction = { thetaDeg: 70, phiDeg };
    const tuning = tuningFor(circuit, tune(circuit, direction).bias);
    return solved(drawn, direction, frequencyGrid(circuit.band, 41), tuning).vswr;
  });
  expect(Math.max(...vswr)).toBeCloseTo(3.8, 1);
});
