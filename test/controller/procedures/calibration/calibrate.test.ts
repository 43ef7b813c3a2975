import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { calibrate, rollBackStation, sweepFolder } from '../../../../controller/procedures/calibration/calibrate.js';
import { listCalibrations } from '../../../../controller/procedures/calibration/catalogue.js';
import { measureOnce } from '../../../../controller/station/analyser/analyser.js';
import { flawedBench, stationOn } from './bench.js';

const BROADSIDE = { thetaDeg: 0, phiDeg: 0 };

/** Runs until a report of progress passes `isTime`, and then does `act`: by default, aborts. Gives what was seen. */
async function interrupted(station, isTime, { act = undefined, ...options } = {}) {
  const aborter = new AbortController();
  const messages = [];
  const onProgress = (progress) => {
    messages.push(progress.message);
    if (isTime(progress)) void (act ? act() : aborter.abort(new Error('Enough.')));
  };
  const error = await calibrate(station, { ...options, onProgress, signal: aborter.signal }).catch((reason) => reason);
  return { error, messages };
}
const afterSweep = (count) => (progress) => progress.done >= count;

describe('calibrating a station', () => {
  it('puts a good fit in force, keeps it when the next is refused, and rolls back', async () => {
    const bench = await flawedBench();
    const station = await stationOn(bench);
    const { controller, simulation } = station;
    const predictionError = async () => {
      await controller.scan(BROADSIDE);
      return (await measureOnce(station)).predictionError;
    };
    const uncalibrated = await controller.scan(BROADSIDE);
    expect(await predictionError()).toBeGreaterThan(0.2);

    const [steps, permits] = [[], new Set()];
    const unsubscribe = controller.subscribe(({ transmitPermit }) => permits.add(transmitPermit));
    const record = await calibrate(station, {
      name: 'first',
      onProgress: ({ done, total }) => steps.push([done, total]),
    });
    unsubscribe();
    expect([...permits]).toEqual([false]);
    expect(steps.map(([done]) => done)).toEqual([...Array.from({ length: 40 }, (_, i) => i + 1), 40, 41]);
    expect(steps[0][1]).toBe(42);
    expect(record).toMatchObject({ name: 'first', sweepCount: 40, simulated: true });
    expect(controller.state).toMatchObject({ state: 'parked', calibration: 'first' });
    expect(readdirSync(sweepFolder(bench, 'first'))).toHaveLength(41);
    expect(await predictionError()).toBeLessThan(0.04);
    const calibrated = controller.state.plan;
    expect(calibrated.channels).not.toEqual(uncalibrated.channels);

    simulation.array.inject('coupling-6', 'dead-channel');
    await expect(calibrate(station)).rejects.toMatchObject({
      code: 'dead_channel',
      message: expect.stringMatching(/Channel coupling-6 .* Calibration first stays in force\. .*last\.refused/),
    });
    expect(controller.state).toMatchObject({ state: 'parked', calibration: 'first' });
    expect(listCalibrations(bench).calibrations).toHaveLength(1);
    expect((await (await stationOn(bench)).controller.scan(BROADSIDE)).channels).toEqual(calibrated.channels);

    expect(await rollBackStation(station)).toEqual({ from: 'first', to: null });
    expect((await controller.scan(BROADSIDE)).channels).toEqual(uncalibrated.channels);
    await expect(rollBackStation(station)).rejects.toMatchObject({ code: 'no_calibration' });
  });

  it('parks when it is aborted, changes nothing, and goes on from the sweeps that it saved', async () => {
    const bench = await flawedBench();
    const station = await stationOn(bench);
    expect((await interrupted(station, afterSweep(10))).error.message).toBe('Enough.');
    expect(station.controller.state).toMatchObject({ state: 'parked', calibration: null });

    writeFileSync(join(sweepFolder(bench, 'in.progress'), 'state-09.s1p'), 'damaged');
    const second = await interrupted(station, ({ stage }) => stage === 'fitting');
    expect(second.messages.slice(0, 2)).toEqual(['Resuming with 8 saved sweeps.', 'Swept state-09.']);
    expect(second.error.message).toBe('Enough.');

    const third = await interrupted(station, ({ stage }) => stage === 'building');
    expect([third.messages[0], third.error.message]).toEqual(['Resuming with 40 saved sweeps.', 'Enough.']);
    expect(listCalibrations(bench)).toEqual({ active: null, calibrations: [], problems: [] });
  });

  it.each([
    ['it is told to', { restart: true }, () => {}],
    ['the band is another', { band: '1GHz:4GHz' }, () => {}],
    ['the bench has changed', {}, (array) => [1, 2, 3].map((row) => array.inject(`coupling-${row}`, 'dead-channel'))],
  ])('starts again if %s', async (_, options, change) => {
    const station = await stationOn(await flawedBench());
    await interrupted(station, afterSweep(3));
    change(station.simulation.array);
    const { messages } = await interrupted(station, afterSweep(1), options);
    expect(messages.at(-1)).toBe('Swept state-01.');
    expect(readdirSync(sweepFolder(station, 'in.progress'))).toEqual(['state-01.s1p', 'states.json']);
  });

  it('ends at an emergency stop, and leaves it latched', async () => {
    const station = await stationOn(await flawedBench());
    const { error } = await interrupted(station, afterSweep(2), { act: () => station.controller.stop() });
    expect([error.code, station.controller.state.state]).toEqual(['stopped', 'stopped']);
  });

  it.each([
    [{}, /past the reach of NanoVNA-H 4.*2\.7 GHz.*1GHz:2\.7GHz/],
    [{ band: '0.5GHz:2GHz' }, /not inside the design's/],
    [{ band: '2GHz:2GHz' }, /One frequency/],
    [{ name: '../up' }, /cannot be used/],
    [{ maxMisfit: Number.NaN }, /misfit limit/],
  ])('refuses %j before it moves the bias', async (options, message) => {
    const station = await stationOn(await flawedBench({ driver: 'nanovna-h', port: 'emulator' }));
    const requests = [];
    station.controller.observe((event) => event.type === 'request' && requests.push(event.action));
    await expect(calibrate(station, options)).rejects.toMatchObject({
      name: 'InputError',
      message: expect.stringMatching(message),
    });
    expect(requests).toEqual([]);
  });
});
