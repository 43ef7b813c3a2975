import { execFileSync } from 'node:child_process';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { loadDesign } from '../../../controller/config/design/load.js';
import { seededRandom } from '../../../sim/base/random.js';
import { tuningFor } from '../../../sim/model/group.js';
import { sweep } from '../../../sim/prediction/sweep.js';
import { tune } from '../../../sim/tuning/tune.js';
import { findPython, sharedFile } from '../../support/environment.js';
import { distance, randomDesign } from './cells.js';

const python = findPython('numpy', 'scipy');
const reference = sharedFile('reference/mom.py');
const CELLS = Number(process.env.TCDA_RANDOM_CELLS ?? 3);

/** The largest differences from the reference, in Γ and in efficiency. */
function errorsOf(cases) {
  const asked = cases.map(({ design: { pitchM, halves, model }, direction, tuning, hz }) => ({
    ...direction,
    hz,
    tuning,
    pitchM,
    halves,
    geometry: model.geometry,
  }));
  const script = [join(import.meta.dirname, 'mom-reference.py'), dirname(reference)];
  const env = { ...process.env, OPENBLAS_NUM_THREADS: '1' };
  const expected = JSON.parse(execFileSync(python, script, { input: JSON.stringify(asked), env, encoding: 'utf8' }));
  const found = cases.map(({ design, direction, tuning, hz }) => sweep(design, direction, tuning, [hz]));
  const errors = [
    Math.max(...found.map((each, i) => distance(each, expected[i], 0))),
    Math.max(...found.map((each, i) => Math.abs(each.efficiency[0] - expected[i].efficiency[0]))),
  ];
  if (process.env.TCDA_RANDOM_CELLS) console.log('Largest errors:', ...errors);
  return errors;
}

describe.skipIf(!python || !reference)(
  'against the NumPy reference (needs SciPy and ../shared)',
  { timeout: 600_000 },
  () => {
    it('random cells are within 0.005, after all interpolation', () => {
      const random = seededRandom(CELLS);
      const cases = Array.from({ length: CELLS }, (_, cell) => {
        const design = { ...randomDesign(random), halves: cell % 3 === 2 ? 'joined' : undefined };
        return Array.from({ length: 4 }, () => {
          const direction = { thetaDeg: 70 * Math.sqrt(random()), phiDeg: 360 * random() };
          const tuning = tuningFor(design, { coupling: 15 * random(), layer: 15 * random() });
          const hz = design.band.lowHz + random() * (design.band.highHz - design.band.lowHz);
          return { design, direction, tuning, hz };
        });
      });
      expect(Math.max(...errorsOf(cases.flat()))).toBeLessThan(0.005);
    });

    // A search would make use of any error in the solver.
    it.each(['etched70', 'etched60'])('%s is within 0.002 at the corners of its cone and band', (name) => {
      const design = loadDesign(name);
      const cases = [0, 90].flatMap((phiDeg) => {
        const direction = { thetaDeg: design.maxScanDeg, phiDeg };
        const tuning = tuningFor(design, tune(design, direction).bias);
        return [design.band.lowHz, design.band.highHz].map((hz) => ({ design, direction, tuning, hz }));
      });
      expect(Math.max(...errorsOf(cases))).toBeLessThan(0.002);
    });
  },
);
