import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import {
  calibrateFromFiles,
  holdStates,
  writeBiasStates,
} from '../../../../controller/procedures/calibration/by-files.js';
import { calibrate } from '../../../../controller/procedures/calibration/calibrate.js';
import { reflectionToTouchstone } from '../../../../controller/station/analyser/measurement.js';
import { chainedRig, miswiredSweeps } from '../../../support/miswired-array.js';
import { scratchDir } from '../../../support/scratch.js';
import { narrowDesign } from '../../../support/simulated-bench.js';
import { stationOn } from './bench.js';

async function chainedBench(analyser = {}) {
  const dataDir = scratchDir();
  const simulation = { seed: 2, hiddenErrors: true };
  const rig = await chainedRig({ design: narrowDesign(dataDir), simulation, analyser: { points: 61, ...analyser } });
  return { rig, dataDir };
}

/** Gives the array's own copy of some channels another count, behind the controller's back, and watches the true bias. */
function miscount({ simulation: { array }, controller, rig }, names, count) {
  const reflection = array.reflection.bind(array);
  const seen = { peakV: 0 };
  array.reflection = (...args) => {
    const wrong = rig.channels.filter(({ name }) => names.test(name));
    const drive = (factor) => {
      for (const { name, source, output } of wrong) {
        const { volts } = controller.state.plan.channels.find((each) => each.name === name);
        array.loadOf(source).drive(output, volts * factor);
      }
    };
    drive(24 / count);
    seen.peakV = Math.max(seen.peakV, ...rig.channels.map(({ name }) => array.diodeV(name)));
    const reading = reflection(...args);
    drive(1);
    return reading;
  };
  return seen;
}

describe('a miscounted chain', () => {
  it.each([
    [/layer/, 18, /group "layer" .* likely has 1[789] diodes/],
    [/layer/, 12, /group "layer" .* likely has 1[123] diodes/],
    [/layer/, 4, /group "layer" .* likely has 4 diodes/],
    [/layer-3/, 12, /^The calibration is refused\. The diodes of channel layer-3 .* likely has 1[0-4] diodes/],
  ])('of %s with %i diodes for 24 is refused before any diode passes its rating', async (names, count, message) => {
    const station = await stationOn(await chainedBench());
    const seen = miscount(station, names, count);
    await expect(calibrate(station)).rejects.toMatchObject({
      code: 'poor_fit',
      message: expect.stringMatching(message),
    });
    expect(seen.peakV).toBeLessThan(15);
    expect(station.controller.state).toMatchObject({ state: 'parked', calibration: null });
  });

  it('is found with a calibration in force, and when a run is resumed', async () => {
    const station = await stationOn(await chainedBench());
    await calibrate(station, { name: 'first' });
    const seen = miscount(station, /layer/, 16);
    const aborter = new AbortController();
    const onProgress = ({ message }) => /state-33/.test(message) && aborter.abort(new Error('Enough.'));
    await expect(calibrate(station, { onProgress, signal: aborter.signal })).rejects.toThrow('Enough.');
    await expect(calibrate(station)).rejects.toThrow(/likely has 1[567] diodes.*Calibration first stays in force/);
    expect(seen.peakV).toBeLessThan(12);
  });

  async function byFiles(count) {
    const bench = await chainedBench({ driver: 'files' });
    const folder = join(bench.dataDir, 'sweeps');
    const { states } = writeBiasStates(bench, folder);
    const { problem, trueV } = miswiredSweeps(bench.rig, { layer: { diodesInBiasChain: count } });
    const save = ({ name }) => {
      const reading = problem.readings[states.findIndex((each) => each.name === name)];
      writeFileSync(join(folder, `${name}.s1p`), reflectionToTouchstone(reading, []));
    };
    return { bench, folder, states, trueV, save };
  }

  it('ends the steps of a calibration by files, whose folder is then refused alike', async () => {
    const { bench, folder, states, trueV, save } = await byFiles(16);
    const steps = holdStates(await stationOn(bench), states, async (state) => save(state), { folder });
    await expect(steps).rejects.toThrow(/likely has 1[567] diodes/);
    const taken = readdirSync(folder).filter((file) => file.endsWith('.s1p')).length;
    expect(Math.max(...trueV.slice(0, taken))).toBeLessThan(12);
    await expect(calibrateFromFiles(bench, folder)).rejects.toThrow(/likely has 1[567] diodes/);
  });

  it('is said to be unchecked while sweeps are saved elsewhere, and checked in a part of a folder', async () => {
    const { bench, folder, states, save } = await byFiles(24);
    const notices = [];
    await holdStates(await stationOn(bench), states, async () => {}, {
      folder,
      onUnchecked: (text) => notices.push(text),
    });
    expect(notices.map((text) => /up to (\d+)%.*NOT checked/.exec(text)[1])).toEqual(['30', '50', '75', '88']);
    states.slice(0, 7).forEach(save);
    await expect(calibrateFromFiles(bench, folder)).rejects.toThrow(/lacks 33 .*no wrong bias chain.*before state-29/s);
  });
});
