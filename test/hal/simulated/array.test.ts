import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { SimulatedArray } from '../../../hal/simulated/array.js';
import { NO_ERRORS } from '../../../hal/simulated/settings.js';
import { SimulatedSource } from '../../../hal/simulated/source.js';
import { TestPort } from '../../../hal/simulated/test-port.js';
import { NO_FIXTURE } from '../../../sim/calibration/fixture.js';
import { vswrOf } from '../../../sim/calibration/reflection.js';
import { tuningFor } from '../../../sim/model/group.js';
import { sweep } from '../../../sim/prediction/sweep.js';
import { frequencyGrid } from '../../../sim/scan/band.js';
import { applyBias, quickRig } from '../../support/simulated-bench.js';

const BIAS = { coupling: 4, layer: 2.4 };
const GRID = frequencyGrid({ lowHz: 1e9, highHz: 5e9 }, 41);
const DIVIDER = { attachment: 'divider', polarisation: 'x' };
const COUPLER = { attachment: 'coupler', polarisation: 'x' };
const CHAINED = {
  sources: [{ name: 'box', driver: 'simulated', maxV: 200 }],
  channels: [
    { name: 'layer', group: 'layer', source: 'box', output: 1, diodesInBiasChain: 24, amplifierGain: 2, maxV: 360 },
    { name: 'tips', group: 'coupling', source: 'box', output: 2, maxV: 15 },
  ],
};

async function biasedArray(options = {}) {
  const array = new SimulatedArray(await quickRig(options));
  applyBias(array, { bias: BIAS });
  return array;
}

const distance = (a, b) => Math.max(...a.re.map((re, i) => Math.hypot(re - b.re[i], a.im[i] - b.im[i])));
const modelOf = ({ rig: { design }, direction }) => {
  const { gammaRe, gammaIm } = sweep(design, direction, tuningFor(design, BIAS), GRID);
  return { re: [...gammaRe], im: [...gammaIm] };
};

describe('the simulated array', () => {
  it('equals its model when it has no hidden errors: at a coupler anywhere, and at a divider at broadside', async () => {
    const array = await biasedArray();
    expect(array.rig.channels).toHaveLength(16);
    expect(distance(array.reflection(DIVIDER, GRID), modelOf(array))).toBeLessThan(1e-12);
    array.direction = { thetaDeg: 60, phiDeg: 40 };
    expect(distance(array.reflection(COUPLER, GRID), modelOf(array))).toBeLessThan(1e-12);
  });

  it('is falsely good through a divider when scanned, by the array factor of twice the steering delay', async () => {
    const array = await biasedArray();
    array.direction = { thetaDeg: 60, phiDeg: 0 };
    const [{ re, im }, model] = [array.reflection(DIVIDER, GRID), modelOf(array)];
    GRID.forEach((hz, i) => {
      const half = ((2 * Math.PI * hz) / 299_792_458) * 0.023 * Math.sin(Math.PI / 3);
      const factor = Math.abs(Math.sin(8 * half) / (8 * Math.sin(half)));
      expect(Math.hypot(re[i], im[i])).toBeCloseTo(factor * Math.hypot(model.re[i], model.im[i]), 9);
    });
    expect(Math.max(...vswrOf({ re, im }))).toBeLessThan(1.5);
    expect(Math.max(...vswrOf(model))).toBeGreaterThan(2);
  });

  it('draws the same errors from the same seed, and keeps each within its size', async () => {
    const rig = await quickRig({ simulation: { hiddenErrors: true } });
    const withOnly = (errors, seed) =>
      new SimulatedArray({
        ...rig,
        simulation: { ...rig.simulation, seed, hiddenErrors: { ...NO_ERRORS, ...errors } },
      });
    const nominal = tuningFor(rig.design, BIAS);
    const reach = (errors, pick) => {
      const values = Array.from({ length: 200 }, (_, seed) => pick(withOnly(errors, seed).tuningAt(0, BIAS)));
      return [Math.min(...values), Math.max(...values)];
    };
    const expectSpan = ([least, most], low, high) => {
      const slack = 0.05 * (high - low);
      expect(least >= low - 1e-12 && least < low + slack && most <= high + 1e-12 && most > high - slack).toBe(true);
    };
    const scale = ({ coupling }) => coupling.capacitanceF / nominal.coupling.capacitanceF;
    const { capacitance, parasiticF, gain, offsetV } = rig.simulation.hiddenErrors;
    expectSpan(reach({ capacitance }, scale), 0.85, 1.15);
    expectSpan(
      reach({ parasiticF }, ({ layer }) => (layer.capacitanceF - nominal.layer.capacitanceF) * 1e15),
      0,
      5,
    );
    expectSpan(
      reach({ gain }, ({ layer }) => layer.diodeV / BIAS.layer),
      0.97,
      1.03,
    );
    expectSpan(
      reach({ offsetV }, ({ layer }) => layer.diodeV - BIAS.layer),
      -0.05,
      0.05,
    );

    const [first, again] = [7, 7].map((seed) => withOnly({ rowSpread: 0.02 }, seed));
    expect(first.tuningAt(0, BIAS)).toEqual(again.tuningAt(7, BIAS));
    expect(scale(first.tuningAt(8, BIAS))).not.toBe(scale(first.tuningAt(0, BIAS)));
  });

  it('adds noise at −50 dB, and the fixture that the rig states', async () => {
    const array = await biasedArray({ simulation: { hiddenErrors: { ...NO_ERRORS, noiseDb: -50 } } });
    const port = new TestPort(array, { ...DIVIDER, fixture: { ...NO_FIXTURE, lossDb: 20, delayS: 0.25e-9 } });
    const { re, im } = port.read(new Array(4000).fill(1e9));
    const model = modelOf(array);
    // A tenth, and a quarter turn late.
    const power = re.reduce((sum, _, i) => sum + (re[i] - model.im[0] / 10) ** 2 + (im[i] + model.re[0] / 10) ** 2, 0);
    expect(10 * Math.log10(power / re.length)).toBeCloseTo(-50, 0);
  });

  it('settles to 0.1% of a step in its settling time', async () => {
    let nowMs = 0;
    const clock = vi.spyOn(performance, 'now').mockImplementation(() => nowMs);
    onTestFinished(() => clock.mockRestore());
    const array = await biasedArray({ simulation: { settleMs: 30 } });
    const at = (ms) => {
      nowMs = ms;
      return array.diodeV('coupling-1');
    };
    expect([0, 10, 30].map(at)).toEqual([0, 3.6, 3.996].map((volts) => expect.closeTo(volts, 9)));
  });

  it.each([
    ['layer', 'dead-channel', 0],
    ['layer', 'open-diode', 0],
    ['layer', 'shorted-diode', (2.4 * 24) / 23],
    ['tips', 'open-diode', 4],
    ['tips', 'shorted-diode', 0],
  ])('with %s: %s, leaves the other diodes %f V, and mends', async (channel, fault, volts) => {
    const array = await biasedArray(CHAINED);
    const healthy = array.reflection(DIVIDER, GRID);
    array.inject(channel, fault);
    expect(array.diodeV(channel)).toBeCloseTo(volts, 9);
    expect(distance(array.reflection(DIVIDER, GRID), healthy)).toBeGreaterThan(0.002);
    expect(array.loadOf('box').isOverloaded(2)).toBe(channel === 'tips' && fault === 'shorted-diode');
    array.clear();
    expect(array.reflection(DIVIDER, GRID)).toEqual(healthy);
  });

  it('refuses a channel or a fault that it does not have', async () => {
    const array = await biasedArray(CHAINED);
    expect(() => array.inject('tip', 'open-diode')).toThrow(/no channel "tip".*"tips"/);
    expect(() => array.inject('tips', 'open')).toThrow(/no fault "open"/);
  });
});

describe('the simulated source', () => {
  it('rounds to 16 bits, refuses a batch whole, holds across connections and names a short', async () => {
    const array = new SimulatedArray(await quickRig());
    const source = new SimulatedSource({ outputs: 16, minV: 0, maxV: 15 }, array.loadOf('simulated'));
    await expect(source.write(new Map([[1, 1]]))).rejects.toMatchObject({ code: 'disconnected' });
    await source.connect(() => {});
    await source.write(new Map([[1, 1.00005]]));
    await expect(
      source.write(
        new Map([
          [1, 2],
          [2, 15.1],
        ]),
      ),
    ).rejects.toMatchObject({ code: 'rejected' });
    await source.close();
    await source.connect(() => {});
    expect((await source.read([1])).get(1)).toBeCloseTo((4369 * 15) / 65_535, 12);
    expect(array.diodeV('coupling-1')).toBeCloseTo((4369 * 15) / 65_535, 12);
    array.inject('coupling-1', 'shorted-diode');
    await expect(source.check()).rejects.toMatchObject({ code: 'overload', outputs: [1] });
  });
});
