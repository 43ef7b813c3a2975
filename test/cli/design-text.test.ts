import { expect, it } from 'vitest';
import { describeDesign } from '../../cli/text/design.js';
import { describeFigures } from '../../cli/text/prediction.js';
import { exportNetwork } from '../../controller/config/design/export-network.js';
import { loadDesign } from '../../controller/config/design/load.js';
import { summariseDesign } from '../../controller/config/design/summary.js';
import { beamPattern } from '../../sim/beam/beam.js';
import { tuningFor } from '../../sim/model/group.js';
import { predict } from '../../sim/prediction/sweep.js';
import { scratchDir } from '../support/scratch.js';

const CIRCUIT = loadDesign('wide70');
const imported = () => loadDesign(exportNetwork(CIRCUIT, scratchDir(), { stepDeg: 15, points: 21 }).designFile);

it('says how the halves of an imported model are fed', () => {
  const half = imported();
  const whole = { ...half, model: { ...half.model, network: { ...half.model.network, cell: undefined } } };
  const designs = [half, whole, { ...whole, halves: 'separate' }, { ...half, halves: 'joined' }];
  const words = designs.map((design) => /^Halves +(\w+)/m.exec(describeDesign(summariseDesign(design)))?.[1]);
  expect(words).toEqual(['separate', 'none', 'none', 'joined']);
});

it('says that the gain and efficiency of an imported model count both polarisations', () => {
  const design = imported();
  const tuning = tuningFor(design, { coupling: 4, layer: 1 });
  const beamOf = (each, thetaDeg, phiDeg) =>
    beamPattern(each, { rows: 8, columns: 8, pitchM: 0.023 }, { thetaDeg, phiDeg, tuning, frequencyHz: 5e9 });
  const [total, coPolar] = [design, CIRCUIT].map((each) => beamOf(each, 70, -135));
  expect(total.realisedGainDbi - coPolar.realisedGainDbi).toBeGreaterThan(1);
  expect([total.warnings, coPolar.warnings]).toEqual([[expect.stringContaining('counts both polarisations')], []]);
  expect([beamOf(design, 70, 270).warnings, beamOf(design, 0, 45).warnings]).toEqual([[], []]);
  const predicted = predict(design, { thetaDeg: 70, phiDeg: 45 }, tuning);
  expect(describeFigures(predicted, predicted.rf)[0]).toContain('no co-polar figure');
});
