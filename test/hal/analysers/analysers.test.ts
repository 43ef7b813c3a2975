// Every analyser driver against its emulator, through the real serialport binding and through a socket.
import { describe, expect, it, onTestFinished } from 'vitest';
import { analyserDevice, createVna } from '../../../hal/analysers/analysers.js';
import { serveDevice } from '../../../hal/emulation/emulator.js';
import { correctOnePort } from '../../../sim/calibration/one-port.js';
import { testLoad } from '../../support/emulated-analyser.js';
import { findTool } from '../../support/environment.js';

const BAND = { lowHz: 1e9, highHz: 2.5e9 };
const POINTS = 151;

async function bench(driver, on, timeoutMs = 10_000) {
  const load = testLoad();
  const emulator = await serveDevice(analyserDevice(driver, load), { on });
  const vna = createVna(driver, { port: emulator.port, timeoutMs });
  onTestFinished(async () => {
    await vna.close();
    await emulator.close();
  });
  return { load, emulator, vna };
}

/** The test load at sizes 1, −1 and 0 stands in for the standards, so a corrected reading is the size alone. */
async function sizeReader({ load, vna }) {
  const read = (size) => {
    load.size = size;
    return vna.sweep(BAND, POINTS);
  };
  if ((await vna.connect()).correctedBy === 'host') {
    const standards = { open: await read(1), short: await read(-1), load: await read(0) };
    return async (size) => correctOnePort(await read(size), standards).re;
  }
  return async (size) => {
    const { frequencyHz, re, im } = await read(size);
    return frequencyHz.map((hz, i) => re[i] * Math.cos((hz * Math.PI) / 5e9) - im[i] * Math.sin((hz * Math.PI) / 5e9));
  };
}

describe.for([
  ['litevna', 'pty'],
  ['nanovna-v2', 'pty'],
  ['nanovna-h', 'pty'],
  ['litevna', 'tcp'],
  ['nanovna-h', 'tcp'],
  ['scpi', 'tcp'],
])('%s on %s', ([driver, on]) => {
  const name = `holds no point from before a change, and comes back after an unplug${on === 'pty' ? ' (needs socat)' : ''}`;
  it.skipIf(on === 'pty' && !findTool('socat'))(name, async () => {
    const parts = await bench(driver, on);
    const read = await sizeReader(parts);
    const errorAt = async (size) => {
      const sizes = await read(size);
      expect(sizes).toHaveLength(POINTS);
      return Math.max(...sizes.map((value) => Math.abs(value - size)));
    };
    for (const size of [0.7, -0.3, 0.2]) expect(await errorAt(size)).toBeLessThan(1e-6);

    await parts.emulator.inject('unplug');
    await expect(read(0.9)).rejects.toMatchObject({ name: 'DeviceError' });
    await parts.emulator.inject('clear');
    expect(await errorAt(0.4)).toBeLessThan(1e-6);
  });
});

describe.for(['litevna', 'nanovna-h', 'scpi'])('%s', (driver) => {
  it('reads the same when replies come a byte at a time', async () => {
    const { vna, emulator } = await bench(driver, 'memory');
    const whole = await vna.sweep(BAND, 3);
    await emulator.inject('split');
    expect(await vna.sweep(BAND, 3)).toEqual(whole);
  });

  it('follows S21 and S11 in turn', async () => {
    const { vna, load } = await bench(driver, 'memory');
    const path = testLoad(0.02);
    load.transmission = path.read;
    const sizes = ({ re, im }) => re.map((part, point) => Math.hypot(part, im[point]));
    const [s11, before] = [await vna.sweep(BAND, 5), sizes(await vna.sweepTransmission(BAND, 5))];
    path.size = 0.01;
    const ratios = sizes(await vna.sweepTransmission(BAND, 5)).map((size, point) => size / before[point]);
    expect(ratios).toEqual(new Array(5).fill(expect.closeTo(0.5, 5)));
    expect(await vna.sweep(BAND, 5)).toEqual(s11);
  });

  it('takes a fresh sweep after one that was aborted', async () => {
    const { vna, load } = await bench(driver, 'memory');
    const wanted = await vna.sweep(BAND, POINTS);
    load.size = 0.1;
    const aborter = new AbortController();
    const { read } = load;
    load.read = (frequencyHz) => {
      aborter.abort(new Error('Enough.'));
      return read(frequencyHz);
    };
    await expect(vna.sweep(BAND, POINTS, aborter.signal)).rejects.toThrow('Enough.');
    load.size = 0.5;
    expect(await vna.sweep(BAND, POINTS)).toEqual(wanted);
  });

  it.each(['silence', 'garbage'])('gives an error, not data, on %s', async (fault) => {
    const { vna, emulator } = await bench(driver, 'memory', 300);
    await vna.connect();
    await emulator.inject(fault);
    await expect(vna.sweep(BAND, 11)).rejects.toMatchObject({ code: expect.stringMatching(/timeout|garbled/) });
  });
});
