import { afterEach, beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { swapPorts } from '../../../hal/emulation/emulator.js';
import { memoryPorts } from '../../../hal/link/transport.js';
import { findDriver } from '../../../hal/sources/drivers.js';
import { emulateSource } from '../../../hal/sources/emulators.js';
import { HMP4040 } from '../../../hal/sources/scpi/options.js';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

/** An emulator that is sent literal bytes. `told` has the set commands and readings that its load hears of. */
async function bench(driver, given) {
  const told = [];
  const terminalsV = new Map();
  const load = {
    isOverloaded: () => false,
    set: () => told.push('set'),
    read: (_output, volts) => told.push(volts),
    drive: (output, volts) => terminalsV.set(output, volts),
  };
  const options = (await findDriver(driver)).options.parse(given);
  const emulator = await emulateSource({ driver, options, load, on: 'memory' });
  onTestFinished(() => emulator.close());
  const ask = async (request, port = emulator.port) => {
    let heard = '';
    const transport = memoryPorts.get(port)({ onData: (bytes) => (heard += bytes.toString('latin1')), onLost() {} });
    await transport.write(Buffer.from(request));
    await vi.advanceTimersByTimeAsync(20);
    await transport.close();
    return heard;
  };
  return { emulator, ask, told, terminalsV };
}

describe.for([
  { driver: 'stahl', given: { fullScaleV: 10 }, set: 'BS123 CH02 0.750000\r', get: 'BS123 U0#\r', errors: '' },
  { driver: 'qdac2', given: {}, set: 'sour2:volt 5\n', get: 'sour#:volt?\n', errors: 'syst:err?\n' },
  { driver: 'opendacs', given: { model: 'ad5780' }, set: 'SET,2,5\r', get: 'GET_DAC,#\r', errors: '' },
  {
    driver: 'scpi',
    given: HMP4040,
    set: 'INST:NSEL 2\nVOLT 5\n',
    get: 'INST:NSEL #\nMEAS:VOLT?\n',
    errors: 'SYST:ERR?\n',
  },
])('one output of the $driver emulator', ({ driver, given, set, get, errors }) => {
  const ERROR = /^(ERROR02|NOP|-240)/;
  async function faulty(fault, options = {}) {
    const box = await bench(driver, given);
    await box.emulator.inject(fault, { output: 2, ...options });
    const query = (output) => get.replace('#', output);
    const readV = async (output) => Number.parseFloat((await box.ask(query(output))).replace(',', '.'));
    return { ...box, query, readV };
  }

  it('is misread so many times, and tells its load of commands and readings', async () => {
    const { ask, readV, told } = await faulty('misread', { volts: 7, count: 2 });
    expect([await readV(1), await readV(2), await readV(2), await readV(2)]).toEqual([0, 7, 7, 0]);
    await ask(set + set);
    expect(told).toEqual([0, 7, 7, 0, 'set', 'set']);
  });

  it('is noisy', async () => {
    const { readV } = await faulty('noise', { volts: 0.5 });
    const readingsV = [await readV(2), await readV(2), await readV(2)];
    expect(new Set(readingsV).size).toBe(3);
    expect(Math.max(...readingsV.map(Math.abs))).toBeLessThanOrEqual(0.5);
  });

  it('is unreadable in three ways', async () => {
    const { emulator, ask, query, readV } = await faulty('unreadable');
    expect(await ask(query(2) + errors)).toMatch(ERROR);
    await emulator.inject('unreadable', { output: 2, reply: 'garbage' });
    expect(await ask(query(2))).toMatch(/^\D+[\r\n]$/);
    await emulator.inject('unreadable', { output: 2, reply: 'none' });
    expect([await ask(query(2)), await readV(1)]).toEqual(['', 0]);
  });

  it('refuses a level', async () => {
    const { ask, readV } = await faulty('refuse');
    expect(await ask(set + errors)).toMatch(ERROR);
    expect(await readV(2)).toBe(0);
  });

  it('is stuck until cleared', async () => {
    const { emulator, ask, terminalsV } = await faulty('stuck');
    expect(await ask(set + errors)).not.toMatch(ERROR);
    expect(terminalsV.get(2)).toBe(0);
    await emulator.inject('clear');
    expect(terminalsV.get(2)).toBeCloseTo(5, 3);
  });

  it('is slow', async () => {
    const { ask, terminalsV } = await faulty('slow', { voltsPerS: 2 });
    await ask(set);
    await vi.advanceTimersByTimeAsync(980);
    expect(terminalsV.get(2)).toBeCloseTo(2, 1);
    await vi.advanceTimersByTimeAsync(2000);
    expect(terminalsV.get(2)).toBeCloseTo(5, 3);
    expect(vi.getTimerCount()).toBe(0);
  });

  it('stays off through a clear, if it can be off', async () => {
    if (driver === 'stahl' || driver === 'qdac2')
      return expect(faulty('off')).rejects.toThrow('cannot be switched off');
    const { emulator, ask, terminalsV } = await faulty('off');
    await emulator.inject('clear');
    await ask(set);
    expect(terminalsV.get(2)).toBe(0);
  });
});

it('repeats one reply', async () => {
  const { emulator, ask } = await bench('stahl', {});
  await emulator.inject('repeat');
  expect([await ask('IDN\r'), await ask('IDN\r')]).toEqual(['HV123 500 16 b\r'.repeat(2), 'HV123 500 16 b\r']);
});

it('swaps the ports of two boxes, which give their own serial numbers', async () => {
  const a = await bench('scpi', { ...HMP4040, identity: 'HMP4040,111' });
  const b = await bench('scpi', { ...HMP4040, identity: '222' });
  const onLost = vi.fn();
  memoryPorts.get(a.emulator.port)({ onData() {}, onLost });
  swapPorts(a.emulator, b.emulator);
  expect(onLost).toHaveBeenCalledOnce();
  expect([await a.ask('*IDN?\n'), await b.ask('*IDN?\n')].map((line) => line.split(',')[2])).toEqual(['222', '111']);
  await a.emulator.inject('unplug');
  expect([memoryPorts.has(a.emulator.port), memoryPorts.has(b.emulator.port)]).toEqual([true, false]);
});
