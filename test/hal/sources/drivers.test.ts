import { expect, it, onTestFinished, vi } from 'vitest';
import { parseRig } from '../../../controller/config/rig/load.js';
import { openStation } from '../../../controller/station/station.js';
import { findDriver, registerDriver } from '../../../hal/sources/drivers.js';
import { FakeSource } from '../../controller/station/statechart/fake-bench.js';

async function stationWith(driver, source) {
  registerDriver(driver, { create: () => source });
  const channels = ['layer', 'coupling'].map((group, i) => ({ name: group, group, source: 'box', output: i + 1 }));
  const sources = [{ name: 'box', driver: driver.toUpperCase(), port: 'anywhere', timeoutMs: 5000 }];
  const file = { formatVersion: 1, design: 'wide70-start', sources, channels };
  const station = await openStation({ rig: await parseRig(JSON.stringify(file), 'bench.json') });
  onTestFinished(() => station.close().catch(() => {}));
  return station;
}

it("scans through a script's own driver, and drops the permit when that hangs", async () => {
  vi.useFakeTimers({ shouldAdvanceTime: true });
  onTestFinished(() => void vi.useRealTimers());
  const source = new FakeSource();
  const { controller } = await stationWith('my-dac', source);
  const { channels } = await controller.scan({ thetaDeg: 60, phiDeg: 40 });
  expect([...source.levels.values()]).toEqual(channels.map(({ volts }) => volts));

  let given: AbortSignal | undefined;
  vi.spyOn(source, 'check').mockImplementationOnce((signal) => new Promise(() => (given = signal)));
  await vi.advanceTimersByTimeAsync(21_000);
  expect(given.aborted).toBe(true);
  expect(controller.state).toMatchObject({ transmitPermit: false, fault: { code: 'timeout' } });
  expect([...source.levels.values()]).toEqual([0, 0]);
});

it('writes nothing through a driver that describes its device in part', async () => {
  const source = new FakeSource();
  source.info.stepV = undefined;
  const { controller } = await stationWith('vague-dac', source);
  expect(controller.state.fault.message).toContain('no usable stepV');
  expect(source.writes).toEqual([]);
});

it('keeps the built-in names', async () => {
  expect(() => registerDriver('stahl', { create: () => expect.unreachable() })).toThrow('already');
  await expect(findDriver('stal')).rejects.toThrow('Did you mean "stahl"?');
});
