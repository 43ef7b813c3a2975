import { execFileSync } from 'node:child_process';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { seededRandom } from '../../../sim/base/random.js';
import { tuningFor } from '../../../sim/model/group.js';
import { sweep } from '../../../sim/prediction/sweep.js';
import { findPython, sharedFile } from '../../support/environment.js';
import { distance, randomDesign } from './cells.js';

const python = findPython('numpy', 'scipy');
const reference = sharedFile('reference/mom.py');
const CELLS = Number(process.env.TCDA_RANDOM_CELLS ?? 6);

it.skipIf(!python || !reference)(
  'random cells, after all interpolation, are within 0.005 of the NumPy reference (needs SciPy and ../shared)',
  () => {
    const random = seededRandom(CELLS);
    const cases = Array.from({ length: CELLS }, (_, cell) => {
      const design = { ...randomDesign(random), halves: cell % 3 === 2 ? 'joined' : undefined };
      return Array.from({ length: 4 }, () => {
        const direction = { thetaDeg: 70 * Math.sqrt(random()), phiDeg: 360 * random() };
        const tuning = tuningFor(design, { coupling: 15 * random(), layer: 15 * random() });
        const hz = design.band.lowHz + random() * (design.band.highHz - design.band.lowHz);
        const { pitchM, halves, model } = design;
        const asked = { ...direction, hz, tuning, pitchM, halves, geometry: model.geometry };
        return { asked, found: sweep(design, direction, tuning, [hz]) };
      });
    }).flat();
    const script = [join(import.meta.dirname, 'mom-reference.py'), dirname(reference)];
    const input = JSON.stringify(cases.map(({ asked }) => asked));
    const env = { ...process.env, OPENBLAS_NUM_THREADS: '1' };
    const expected = JSON.parse(execFileSync(python, script, { input, env, encoding: 'utf8' }));
    const gamma = cases.map(({ found }, i) => distance(found, expected[i], 0));
    const efficiency = cases.map(({ found }, i) => Math.abs(found.efficiency[0] - expected[i].efficiency[0]));
    expect(Math.max(...gamma), JSON.stringify(cases[gamma.indexOf(Math.max(...gamma))]?.asked)).toBeLessThan(0.005);
    expect(Math.max(...efficiency)).toBeLessThan(0.005);
    if (process.env.TCDA_RANDOM_CELLS) console.log('Largest errors:', Math.max(...gamma), Math.max(...efficiency));
  },
  600_000,
);
