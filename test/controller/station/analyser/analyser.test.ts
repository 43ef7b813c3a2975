import { describe, expect, it, onTestFinished } from 'vitest';
import { measureOnce, openAnalyser } from '../../../../controller/station/analyser/analyser.js';
import { measurementToTouchstone, originOf } from '../../../../controller/station/analyser/measurement.js';
import { takeStandards } from '../../../../controller/station/analyser/standards.js';
import { analyserDevice } from '../../../../hal/analysers/analysers.js';
import { serveDevice } from '../../../../hal/emulation/emulator.js';
import { reflectionOf } from '../../../../sim/calibration/reflection.js';
import { scratchDir } from '../../../support/scratch.js';
import { quickRig } from '../../../support/simulated-bench.js';
import { stationOn } from '../../procedures/calibration/bench.js';

const BROADSIDE = { thetaDeg: 0, phiDeg: 0 };
const SCANNED = { thetaDeg: 60, phiDeg: 40 };
const LOW_BAND = '1GHz:2.5GHz';

const stationWith = async (analyser) => stationOn({ rig: await quickRig({ analyser }), dataDir: scratchDir() });

describe('measuring the array', () => {
  it.each(['litevna', 'nanovna-h', 'scpi'])(
    'with %s follows each change of bias, with the fixture removed',
    async (driver) => {
      const fixture = { lossDb: 3, cableLossDb: 1, delayS: '5ns' };
      const station = await stationWith({ driver, port: 'emulator', attachment: 'coupler', points: 41, fixture });
      const analyser = await openAnalyser(station);
      onTestFinished(() => analyser.close());
      const worst = [];
      for (const coupling of [1, 12, 1]) {
        await station.controller.setBias({ bias: { coupling, layer: 3 } });
        const { predictionError, worstVswr, label } = await analyser.measure({ band: LOW_BAND });
        expect(predictionError).toBeLessThan(1e-3);
        expect(label).toMatch(/^Simulated, not measured/);
        worst.push(worstVswr);
      }
      expect(Math.abs(worst[1] - worst[0])).toBeGreaterThan(0.5);
    },
  );

  it('through a divider gives a VSWR at broadside, and none when scanned', async () => {
    const station = await stationWith({ attachment: 'divider' });
    const { prediction } = await station.controller.scan(BROADSIDE);
    expect(await measureOnce(station)).toMatchObject({
      validFor: 'array',
      worstVswr: expect.closeTo(prediction.worstVswr, 9),
    });
    for (const direction of [SCANNED, { thetaDeg: -0.5, phiDeg: 0 }]) {
      await station.controller.scan(direction);
      const scanned = await measureOnce(station);
      expect(scanned).toMatchObject({ validFor: 'nothing', vswr: null, worstVswr: null, predictionError: null });
      expect(measurementToTouchstone(scanned, 'corrected')).toContain("Not the array's VSWR");
    }
  });

  it('through a coupler gives one element’s VSWR when scanned', async () => {
    const station = await stationWith({ attachment: 'coupler' });
    const { prediction } = await station.controller.scan(SCANNED);
    expect(await measureOnce(station)).toMatchObject({
      validFor: 'element',
      worstVswr: expect.closeTo(prediction.worstVswr, 9),
    });
  });

  it('is refused unless one bias holds from start to end, and past the analyser’s reach', async () => {
    const station = await stationWith({ maxHz: '3GHz' });
    const analyser = await openAnalyser(station);
    await expect(analyser.measure({ band: LOW_BAND })).rejects.toMatchObject({ code: 'not_holding' });
    await station.controller.scan(BROADSIDE);
    await expect(analyser.measure()).rejects.toThrow(/1 GHz to 5 GHz is past the reach/);
    const measuring = analyser.measure({ band: LOW_BAND }).catch((error) => error);
    await station.controller.scan(SCANNED);
    expect(await measuring).toMatchObject({ code: 'bias_moved' });
  });
});

describe('an analyser that corrects past its calibrated band with no sign', () => {
  async function measureWith(settings, band) {
    const probe = { read: (frequencyHz) => reflectionOf(frequencyHz, () => ({ re: 0.2, im: 0 })) };
    const emulator = await serveDevice(analyserDevice('nanovna-h', probe), { on: 'memory' });
    onTestFinished(() => emulator.close());
    const station = await stationWith({ driver: 'nanovna-h', port: emulator.port, timeoutMs: 10_000, ...settings });
    await station.controller.scan(BROADSIDE);
    return measureOnce({ ...station, simulation: undefined }, { band });
  }

  it('is called simulated all the same, when it is', () => {
    expect(originOf({ identity: 'ENA', calibratedBand: 'unknown' }, true)).toBe('Simulated, not measured (ENA).');
  });

  it('gives a measurement only inside the band that the rig states', async () => {
    const stated = { calibratedBand: '1GHz:2GHz' };
    expect((await measureWith({}, LOW_BAND)).label).toMatch(/^Unverified reading.*"calibratedBand"/);
    expect((await measureWith(stated, '1GHz:2GHz')).label).toMatch(/^Measured with NanoVNA/);
    await expect(measureWith(stated, LOW_BAND)).rejects.toThrow(/calibrated over 1 GHz to 2 GHz/);
  });
});

describe('an analyser that is corrected on the host', () => {
  /** The rig names the emulator's port, so the controller takes it for a real instrument. */
  async function liteVnaBench() {
    const cable = { gamma: 0 };
    const probe = { read: (frequencyHz) => reflectionOf(frequencyHz, () => ({ re: cable.gamma, im: 0 })) };
    const emulator = await serveDevice(analyserDevice('litevna', probe), { on: 'memory' });
    onTestFinished(() => emulator.close());
    const rig = await quickRig({ analyser: { driver: 'litevna', port: emulator.port, timeoutMs: 10_000, points: 37 } });
    const station = await stationOn({ rig, dataDir: scratchDir() });
    await station.controller.scan(BROADSIDE);
    const connect = (gammas) => (name) => void Object.assign(cable, { gamma: gammas[name] });
    return { station, asHardware: { ...station, simulation: undefined }, cable, connect };
  }

  it('needs standards that cover the band, and keeps good ones when bad ones are taken', async () => {
    const { asHardware, cable, connect } = await liteVnaBench();
    await expect(measureOnce(asHardware)).rejects.toThrow(/no open, short and load yet.*tcda calibrate standards/);
    await takeStandards(asHardware, connect({ open: 1, short: -1, load: 0 }), { band: { lowHz: 1e9, highHz: 3e9 } });
    await expect(takeStandards(asHardware, connect({ open: 1, short: 1, load: 0 }))).rejects.toThrow(
      /not those of an open/,
    );
    await expect(measureOnce(asHardware)).rejects.toThrow(/standards span 1 GHz to 3 GHz/);
    cable.gamma = 1 / 3;
    const { vswr, label } = await measureOnce(asHardware, { band: LOW_BAND });
    expect(vswr).toEqual(new Array(37).fill(expect.closeTo(2, 5)));
    expect(label).toMatch(/^Measured with LiteVNA.*No fixture loss was removed/);
  });

  it('is not paired with the simulated array', async () => {
    await expect(openAnalyser((await liteVnaBench()).station)).rejects.toThrow(/cannot see the simulated array/);
  });
});
