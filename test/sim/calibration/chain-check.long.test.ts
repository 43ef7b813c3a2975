import { describe, expect, it } from 'vitest';
import { gaussian, seededRandom } from '../../../sim/base/random.js';
import { checkChainsForStage } from '../../../sim/calibration/chain-check.js';
import { correctDesign } from '../../../sim/calibration/correction.js';
import { mapReflection } from '../../../sim/calibration/reflection.js';
import { solveCalibration } from '../../../sim/calibration/solve.js';
import { stageOf } from '../../../sim/calibration/states.js';
import { commandRange } from '../../../sim/model/group.js';
import { chainedRig, miswiredSweeps } from '../../support/miswired-array.js';

async function swept(truth, hiddenErrors = {}, seed = 2) {
  const rig = await chainedRig({ design: 'wide70', simulation: { seed, hiddenErrors }, analyser: { points: 61 } });
  return miswiredSweeps(rig, truth);
}

/** The highest true bias that the accepted calibration lets any diode have. */
function highestAfter({ problem, highestV }, solved) {
  const { groups } = correctDesign(problem.design, solved.groups);
  return highestV({ bias: Object.fromEntries(groups.map((group) => [group.name, commandRange(group).maxV])) });
}

describe('the bias states', () => {
  it('climb in stages, with every probe under a third of the range', async () => {
    const { problem, trueV } = await swept({}, false);
    const stages = problem.states.slice(0, -1).map((state) => stageOf(problem.design.groups, state));
    expect(stages).toEqual(stages.toSorted());
    const peakOf = (stage) => Math.max(...trueV.filter((_, index) => stages[index] === stage));
    expect([0, 1, 2, 3, 4].map((stage) => peakOf(stage) <= [2.1, 4.7, 7.7, 11.4, 13.3][stage])).not.toContain(false);
    expect(problem.states.filter(({ probe }) => probe?.diodeV < 5)).toHaveLength(16);
  });

  it('go no higher while the analyser reads only noise', async () => {
    const { problem } = await swept({});
    const random = seededRandom(1);
    const noisy = () => ({ re: 0.003 * gaussian(random), im: 0.003 * gaussian(random) });
    const readings = problem.readings.slice(0, 7).map((reading) => mapReflection(reading, noisy));
    expect(checkChainsForStage({ ...problem, states: problem.states.slice(0, 7), readings }, 1).code).toBe(
      'no_response',
    );
  });
});

describe('a whole set of sweeps', () => {
  it.each([
    [{ layer: { diodesInBiasChain: 18 } }, /group "layer" .* likely has 1[789] diodes .*not 24.*Do not steer/],
    [{ layer: { diodesInBiasChain: 32 } }, /group "layer" get 0\.7\d .* likely has 3[1-4] diodes/],
    [{ coupling: { amplifierGain: 1.2 } }, /group "coupling" [^"]*: the amplifier's gain is about 1\.[12]\d*, not 1\./],
  ])('is refused for %j', async (truth, message) => {
    const { problem } = await swept(truth);
    expect(solveCalibration(problem)).toEqual({ code: 'poor_fit', message: expect.stringMatching(message) });
  });

  it.each([
    ['a chain one diode short', { layer: { diodesInBiasChain: 23 } }, {}, 1],
    ['a wrong C–V shape', {}, { curveShape: 0.05 }, 3],
  ])('leaves no diode past its rating with %s', async (_, truth, errors, seed) => {
    const bench = await swept(truth, errors, seed);
    expect(Math.max(...bench.trueV, highestAfter(bench, solveCalibration(bench.problem)))).toBeLessThan(15);
  });

  it.each([1, 2])('is fitted through a −20 dB connector, on array %i', async (seed) => {
    const [plain, mismatched] = await Promise.all([{}, { mismatchDb: -20 }].map((errors) => swept({}, errors, seed)));
    const [wanted, { fit, groups }] = [plain, mismatched].map(({ problem }) => solveCalibration(problem));
    const fitted = (name) => fit.estimates.find(({ parameter }) => parameter === name).value;
    expect(Math.hypot(fitted('mismatchRe'), fitted('mismatchIm'))).toBeCloseTo(0.1, 2);
    expect(fit.misfit).toBeLessThan(0.02);
    expect(groups.layer.capacitanceScale / wanted.groups.layer.capacitanceScale).toBeCloseTo(1, 1);
  });
});
