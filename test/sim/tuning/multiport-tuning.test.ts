import { expect, test } from 'vitest';
import { circuitMultiport } from '../../../sim/circuit/scattering.js';
import { scorer } from '../../../sim/prediction/score.js';
import { frequencyGrid } from '../../../sim/scan/band.js';
import { createTuner } from '../../../sim/tuning/tune.js';
import { START, SYSTEMS } from '../circuit/cases.js';

const GRID = frequencyGrid(START.band, 51);

/** A full-wave model that holds the design's circuit, as it is at `direction`, at every angle. */
function asNetwork(design, direction) {
  const { elements, referenceOhm, sRe, sIm } = circuitMultiport(design, direction, GRID);
  const nodes = Array(4).fill({ s: { re: [...sRe], im: [...sIm] } });
  const angles = { symmetry: 'quadrant', thetaDeg: [0, 70], phiDeg: [0, 90] };
  const network = { ...angles, cell: 'half', feedOhm: referenceOhm, elements, frequencyHz: [...GRID], nodes };
  return { ...design, model: { kind: 'network', network } };
}

test.each(['coupling alone', 'layer alone', 'two varactors', 'two layers', 'loaded shorted stub', 'four varactors'])(
  'the general search on S-parameters tunes as well as the search that knows the circuit: %s',
  (name) => {
    for (const [thetaDeg, phiDeg, efficiencyFloor] of [
      [20, 10, 0.7],
      [68, 57, 0.75],
      [70, 88, 0.99],
    ]) {
      const direction = { thetaDeg, phiDeg };
      const design = { ...SYSTEMS[name], efficiencyFloor };
      const wanted = createTuner(design, GRID)(direction);
      const got = createTuner(asNetwork(design, direction), GRID)(direction);
      expect(got.floorHeld).toBe(wanted.floorHeld);
      if (wanted.floorHeld) expect(got.worstVswr).toBeCloseTo(wanted.worstVswr, 2);
      else expect(got.minEfficiency).toBeCloseTo(wanted.minEfficiency, 3);
      expect(scorer(design, direction, GRID)(got.bias).worstVswr).toBeCloseTo(got.worstVswr, 6);
    }
  },
);

test.each(['two varactors', 'loaded open stub'])('with a power, too: %s', (name) => {
  const direction = { thetaDeg: 70, phiDeg: 90 };
  const design = { ...SYSTEMS[name], powerDbm: 13 };
  const wanted = createTuner(design, GRID)(direction);
  const got = createTuner(asNetwork(design, direction), GRID)(direction);
  expect(got.roomHeld).toBe(true);
  expect(got.safePowerDbm).toBeCloseTo(13, 1);
  expect(got.worstVswr).toBeCloseTo(wanted.worstVswr, 2);
});
