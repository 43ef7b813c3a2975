import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { exportNetwork } from '../../../controller/config/design/export-network.js';
import { NO_ERRORS, TYPICAL_ERRORS } from '../../../hal/simulated/settings.js';
import { correctDesign } from '../../../sim/calibration/correction.js';
import { addFixture, NO_FIXTURE } from '../../../sim/calibration/fixture.js';
import { solveCalibration } from '../../../sim/calibration/solve.js';
import { commandRange, tuningFor } from '../../../sim/model/group.js';
import { scratchDir } from '../../support/scratch.js';
import { quickRig, sweptProblem } from '../../support/simulated-bench.js';

async function swept({ errors = {}, faults = [], band = undefined, points = 61, ...more } = {}) {
  const simulation = { seed: 2, hiddenErrors: errors, faults };
  return sweptProblem(await quickRig({ simulation, analyser: { points }, ...more }), band);
}

/** The largest error in any group's capacitance, against the mean of the true rows, as a fraction. */
function capacitanceError(array, design) {
  const errors = [0.5, 2, 6, 13].flatMap((volts) => {
    const bias = { coupling: volts, layer: volts };
    const rows = Array.from({ length: 8 }, (_, row) => array.tuningAt(8 * row, bias));
    return Object.entries(tuningFor(design, bias)).map(([name, { capacitanceF }]) =>
      Math.abs((8 * capacitanceF) / rows.reduce((sum, row) => sum + row[name].capacitanceF, 0) - 1),
    );
  });
  return Math.max(...errors);
}

const errorAfter = ({ array, problem }, solved) =>
  capacitanceError(array, correctDesign(problem.design, solved.groups));

describe('the calibration fit', () => {
  it('recovers diodes and fixture when every error is one that it fits', async () => {
    const { capacitance, parasiticF, resistance, fixtureLossDb, fixtureDelayS } = TYPICAL_ERRORS;
    const bench = await swept({
      errors: { ...NO_ERRORS, capacitance, parasiticF, resistance, fixtureLossDb, fixtureDelayS },
    });
    const solved = solveCalibration(bench.problem);
    const { hiddenFixture } = bench.array;
    expect(errorAfter(bench, solved)).toBeLessThan(0.002);
    expect(solved.fixture.delayS * 1e9).toBeCloseTo(hiddenFixture.delayS * 1e9, 3);
    expect(solved.fixture.cableLossDb).toBeCloseTo(hiddenFixture.cableLossDb, 2);
    const trueOhm = bench.array.tuningAt(0, { coupling: 1, layer: 1 }).layer.resistanceOhm;
    expect(3 * solved.groups.layer.resistanceOhm).toBeCloseTo(trueOhm, 0);
  });

  it.each(['wide70-start', 'wide70'])('fits %s despite errors outside its model, in 40 sweeps', async (design) => {
    const bench = await swept({ design, points: 201 });
    const solved = solveCalibration(bench.problem);
    expect(bench.problem.states).toHaveLength(40);
    expect(capacitanceError(bench.array, bench.problem.design)).toBeGreaterThan(0.06);
    expect(errorAfter(bench, solved)).toBeLessThan(2 * Math.max(...Object.values(solved.fit.capacitanceSigma)));
    expect(errorAfter(bench, solved)).toBeLessThan(0.03);
    expect(20 * Math.log10(solved.fit.noise)).toBeCloseTo(-50, 0);
    expect(solved.fit.residual).toBeLessThan(solved.fit.nominalResidual / 5);
    expect(solved.predicted.uncalibratedVswr).toBeGreaterThan(solved.predicted.worstVswr + 0.2);
  });

  it('keeps every true diode voltage within its range, while it sweeps and afterwards', async () => {
    const { array, problem } = await swept({ errors: { gain: 0.04, offsetV: 0.1 } });
    const [coupling, layer] = correctDesign(problem.design, solveCalibration(problem).groups).groups.map(commandRange);
    const ends = ['minV', 'maxV'].map((end) => ({ coupling: coupling[end], layer: layer[end] }));
    const trueV = (biases) =>
      biases
        .flatMap((bias) => [0, 1, 2, 3, 4, 5, 6, 7].flatMap((row) => Object.values(array.tuningAt(8 * row, bias))))
        .map(({ diodeV }) => diodeV);
    const isInside = (volts) => volts >= 0 && volts <= 15;
    expect(trueV([...problem.states.map(({ bias }) => bias), ...ends]).filter((volts) => !isInside(volts))).toEqual([]);
    expect(trueV([0, 15].map((volts) => ({ coupling: volts, layer: volts }))).every(isInside)).toBe(false);
  });

  it('fits a full-wave model', async () => {
    const { design } = await quickRig();
    const { designFile } = exportNetwork({ ...design, maxScanDeg: 15 }, join(scratchDir(), 'model'), {
      stepDeg: 15,
      points: 81,
    });
    const bench = await swept({ design: designFile });
    expect(bench.problem.design.model.kind).toBe('network');
    expect(errorAfter(bench, solveCalibration(bench.problem))).toBeLessThan(0.03);
  });

  it('says what a narrow sweep leaves unsure', async () => {
    const { problem } = await swept({ band: { lowHz: 1e9, highHz: 2.7e9 }, points: 201 });
    expect(solveCalibration(problem).warnings).toEqual([
      expect.stringMatching(/^Efficiency is known only to ±0\.0\d/),
      expect.stringMatching(/^Only 1 GHz to 2\.7 GHz was swept/),
    ]);
  });
});

describe('a fit is refused', () => {
  const refusal = (code, message) => ({ code, message: expect.stringMatching(message) });

  it.each([
    [{ faults: [{ channel: 'layer-3', fault: 'dead-channel' }] }, 'dead_channel', /^Channel layer-3 moves[^.]*\. Look/],
    [
      { band: { lowHz: 1e9, highHz: 1.5e9 }, points: 201 },
      'not_identifiable',
      /"layer" to ±\d\d%.*efficiency uncertain/,
    ],
    [{ errors: { mismatchDb: -6 } }, 'poor_fit', /unexplained, and the limit is 10%/],
    [{ errors: { noiseDb: -6 } }, 'no_response', /too little to fit/],
  ])('for %j', async (options, code, message) => {
    expect(solveCalibration((await swept(options)).problem)).toEqual(refusal(code, message));
  });

  it.each([
    ['one sweep is stale', (readings) => readings.with(9, readings[8]), 'poor_fit', /state-10 fits worst/],
    ['bias moves nothing', (readings) => readings.map(() => readings[0]), 'no_response', /bias reaches it/],
    [
      'a cable moved',
      (readings) => readings.map((each, i) => (i < 20 ? each : addFixture(each, { ...NO_FIXTURE, delayS: 20e-12 }))),
      'drifted',
      /first and last sweeps/,
    ],
  ])('when %s', async (_, spoil, code, message) => {
    const { problem } = await swept();
    expect(solveCalibration({ ...problem, readings: spoil(problem.readings) })).toEqual(refusal(code, message));
  });

  it('when the groups are wired to each other’s channels', async () => {
    const { problem } = await swept();
    const states = problem.states.map((state) => ({
      ...state,
      bias: { coupling: state.bias.layer, layer: state.bias.coupling },
    }));
    expect(solveCalibration({ ...problem, states }).code).toMatch(/poor_fit|dead_channel/);
  });
});
