import { describe, expect, it } from 'vitest';
import { qdac2Driver } from '../../../../hal/sources/qdac2/driver.js';
import { qdac2Emulator } from '../../../../hal/sources/qdac2/emulator.js';
import { qdac2Options } from '../../../../hal/sources/qdac2/options.js';
import { talkTo } from '../../../support/emulated-box.js';
import { scriptedSource } from '../../../support/scripted-port.js';

const CLEAN = '0, "No error"\n';

async function connected(script = {}, options = {}) {
  const box = scriptedSource(qdac2Driver, options, {
    '*IDN?\n': 'QDevil, QDAC-II, 3, 10-1.4\n',
    'syst:err:all?\n': ['-113, "Undefined header"\n', '0,"No error"\n'],
    'sour1:rang:high:min?\n': '-9.99\n',
    'sour1:rang:high:max?\n': '1.0021E+01\n',
    'sour1:rang?\n': 'HIGH\n',
    'sour2:rang?\n': 'HIGH\n',
    'sour3:rang?\n': 'HIGH\n',
    'sour4:rang?\n': 'LOW\n',
    ...script,
  });
  return { ...box, info: await box.connect() };
}

describe('the QDAC-II driver, on literal bytes', () => {
  it('connects with queries alone, and does not take an old error for its own', async () => {
    const { info, sent, source } = await connected();
    expect(info).toMatchObject({ identity: 'QDevil, QDAC-II, 3, 10-1.4', minV: -9.99, maxV: 10, readBack: 'setpoint' });
    expect(sent.filter((request) => !request.endsWith('?\n'))).toEqual([]);
    await source.check();
  });

  it('sets fixed mode once, sends a command a line, and ends each batch with the error query', async () => {
    const first = 'sour2:volt:mode fix\nsour2:volt 0.1\nsyst:err:all?\n';
    const second = 'sour2:volt -0.00002\nsour3:volt:mode fix\nsour3:volt 0\nsyst:err:all?\n';
    const { source, sent } = await connected({ [first]: CLEAN, [second]: CLEAN });
    await source.write(new Map([[2, 0.1]]));
    await source.write(
      new Map([
        [2, -0.000021],
        [3, -1e-9],
      ]),
    );
    expect(sent.slice(4)).toEqual(['sour2:rang?\n', first, 'sour3:rang?\n', second]);
  });

  it('fails a write that leaves an error', async () => {
    const batch = 'sour1:volt:mode fix\nsour1:volt:slew 10\nsour1:volt 1\nsyst:err:all?\n';
    const { source } = await connected({ [batch]: '-113, "Undefined header"\n' }, { deviceSlewVPerS: 10 });
    await expect(source.write(new Map([[1, 1]]))).rejects.toMatchObject({ code: 'rejected' });
  });

  it('reads many outputs in one query, and refuses a reply of the wrong length', async () => {
    const { source } = await connected({ 'sour:volt? (@1:3)\n': '0.1, -2,3e-1\n', 'sour:volt? (@3,1)\n': '0.3,\n' });
    expect([...(await source.read([1, 2, 3])).values()]).toEqual([0.1, -2, 0.3]);
    await expect(source.read([3, 1])).rejects.toMatchObject({ code: 'garbled' });
  });

  it('neither writes to an output in another range nor changes the range', async () => {
    const { source, sent } = await connected();
    await expect(source.write(new Map([[4, 1]]))).rejects.toThrow('Output 4 is in its low range');
    expect(sent.slice(4)).toEqual(['sour4:rang?\n']);
  });

  it('finds an overload by its current, if the rig sets a limit', async () => {
    const script = { 'sour:volt:last? (@1,2)\n': '1,1\n', 'read? (@1,2)\n': ['1e-9,2e-9\n', '1e-9,-0.002\n'] };
    const { source } = await connected(script, { maxCurrentA: 1e-4, readQuery: 'last' });
    await source.read([1, 2]);
    await source.check();
    await expect(source.check()).rejects.toMatchObject({
      code: 'overload',
      message: expect.stringMatching(/^Output 2/),
    });
  });

  it('refuses another instrument', async () => {
    await expect(connected({ '*IDN?\n': 'HAMEG,HMP4040,1,HW5\n' })).rejects.toMatchObject({ code: 'wrong-device' });
  });
});

describe('the QDAC-II emulator, on literal bytes', () => {
  const start = () => talkTo(qdac2Emulator, qdac2Options.parse({}));

  it('takes short and long keywords in any case, and channel lists', () => {
    const { ask } = start();
    expect(ask('*IDN?\n')).toBe('QDevil, QDAC-II, 3, 10-1.4\n');
    expect(ask('sour:volt:mode fix,(@1:24)\nsour:volt 0.5,(@1:24)\nSOURCE2:Voltage 0.1\n')).toBe('');
    expect(ask('sour:volt? (@1:3,24)\nsour2:volt:last?\nread2?\n')).toBe('0.5,0.1,0.5,0.5\n0.1\n0\n');
    expect(ask('sour2:volt:slew 10\nsour2:volt:slew?\nsyst:err:all?\n')).toBe(`10\n${CLEAN}`);
    expect(ask('*rst\nsour2:volt?\n')).toBe('0\n');
  });

  it('queues errors, and leaves the output alone', () => {
    const { ask } = start();
    ask('nonsense\nsour1:rang low\nsour1:volt 2.5\nsour25:volt 1\n');
    expect(ask('*stb?\nsyst:err:coun?\nsyst:err?\nsour1:volt?\n')).toBe('4\n3\n-113, "Undefined header"\n0\n');
    expect(ask('*cls\n*stb?\n')).toBe('0\n');
  });

  it('holds a list until its trigger', () => {
    const { ask, terminalsV } = start();
    const arm = ['dc:trig:sour hold', 'volt:mode list', 'list:volt 0.32', 'list:tmod auto', 'list:dwel 0.001'];
    arm.push('dc:del 0', 'list:dir up', 'list:coun 1', 'dc:trig:sour bus', 'dc:init:cont on');
    ask(arm.map((command) => `sour1:${command}\n`).join(''));
    expect(terminalsV.get(1)).toBeUndefined();
    expect(ask('*trg\nsyst:err:all?\n')).toBe(CLEAN);
    expect(terminalsV.get(1)).toBe(0.32);
  });
});
