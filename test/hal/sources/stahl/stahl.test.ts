import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { decodeLevel, encodeLevel, parseReading } from '../../../../hal/sources/stahl/codec.js';
import { stahlDriver } from '../../../../hal/sources/stahl/driver.js';
import { stahlEmulator } from '../../../../hal/sources/stahl/emulator.js';
import { stahlOptions } from '../../../../hal/sources/stahl/options.js';
import { talkTo } from '../../../support/emulated-box.js';
import { scriptedSource } from '../../../support/scripted-port.js';

const box = (script, options = {}) => scriptedSource(stahlDriver, options, { 'IDN\r': 'BS123 005 16 b\r', ...script });

describe('the Stahl driver, on literal bytes', () => {
  it.each([
    ['BS123 005 16 b', { minV: -5, maxV: 5, stepV: 1e-5 }, 16],
    ['HV100 500 8 b', { minV: -500, maxV: 500, stepV: 1e-3 }, 8],
    ['HV014 400 08 u', { minV: 0, maxV: 400, stepV: 4e-4 }, 8],
  ])('reads the identity %s, and sends nothing else', async (identity, range, count) => {
    const { connect, sent } = box({ 'IDN\r': `${identity}\r` });
    const info = await connect();
    expect(info).toMatchObject({ identity, ...range, readBack: 'measured' });
    expect([info.outputs[0], info.outputs.length]).toEqual([1, count]);
    expect(sent).toEqual(['IDN\r']);
  });

  it('sends 0 V as 0.500000 to a bipolar unit, and takes an ACK or an echo', async () => {
    const { connect, source, sent } = box({
      'BS123 CH01 0.620000\r': '\x06\r',
      'BS123 CH12 0.500000\r': 'CH12 0.500000\r',
    });
    await connect();
    await source.write(
      new Map([
        [1, 1.2],
        [12, 0],
      ]),
    );
    expect(sent).toEqual(['IDN\r', 'BS123 CH01 0.620000\r', 'BS123 CH12 0.500000\r']);
  });

  it('sends 0 V as 0.00000 to a unipolar unit, with the unconfirmed settings changed', async () => {
    const script = { 'IDN\r': 'HV014 400 08 u\r', 'HV014 CH00 0.00000\r': '\x06\r', 'HV014 CH07 0.25000\r': '\x06\r' };
    const { connect, source, sent } = box(script, { firstOutput: 0, decimals: 5 });
    await connect();
    await source.write(
      new Map([
        [0, 0],
        [7, 100],
      ]),
    );
    expect(sent).toEqual(Object.keys(script));
  });

  it.each([
    ['CH02 0.620000\r', {}, 'garbled'],
    ['CH01 0.620000\r', { acknowledge: 'ack' }, 'garbled'],
    ['ERROR02\r', {}, 'rejected'],
  ])('fails on the acknowledgement %j with options %j', async (reply, options, code) => {
    const { connect, source } = box({ 'BS123 CH01 0.620000\r': reply }, options);
    await connect();
    await expect(source.write(new Map([[1, 1.2]]))).rejects.toMatchObject({ code });
  });

  it.each([
    [2, 5.1],
    [2, Number.NaN],
    [17, 1],
  ])('sends no part of a write that holds output %d at %d V', async (output, volts) => {
    const { connect, source, sent } = box({});
    await connect();
    await expect(
      source.write(
        new Map([
          [1, 1],
          [output, volts],
        ]),
      ),
    ).rejects.toMatchObject({ code: 'rejected' });
    expect(sent).toEqual(['IDN\r']);
  });

  it.each([
    ['BS123 005 16 m\r', {}],
    ['HV123 500 08 q\r', {}],
    ['HV123 500 08 s\r', {}],
    ['BS123 005 16 b\r', { polarity: 'unipolar' }],
    ['BS123 005 16 b\r', { fullScaleV: '40 V' }],
    ['BS123 005 16 b\r', { identity: 'BS124' }],
    ['NOP\r\n', {}],
  ])('refuses %j with options %j, and then writes nothing', async (identity, options) => {
    const { connect, source, sent } = box({ 'IDN\r': identity }, options);
    await expect(connect()).rejects.toMatchObject({ code: 'wrong-device' });
    await expect(source.write(new Map([[1, 1]]))).rejects.toMatchObject({ code: 'disconnected' });
    expect(new Set(sent)).toEqual(new Set(['IDN\r']));
  });

  it('reads with Q, or with U', async () => {
    const script = { 'BS123 Q01\r': '+22,000 V 1.0 mA\r', 'BS123 U01\r': '-1,2 V\r' };
    for (const [readCommand, volts] of [
      ['Q', 22],
      ['U', -1.2],
    ]) {
      const { connect, source } = box(script, { readCommand });
      await connect();
      expect(await source.read([1])).toEqual(new Map([[1, volts]]));
    }
  });

  it('takes any flag in either bit order for an overload', async () => {
    const flags = ['\x10\x10\x10\x10\r', '\x18\x10\x10\x10\r', '\x10\x10\x10\x11\r', '\x10\x10\r'];
    const { connect, source } = box({ 'BS123 LOCK\r': flags });
    await connect();
    await source.check();
    await expect(source.check()).rejects.toThrow(
      'on output 1, or if its flags run the other way on output 16 ("\\x18\\x10\\x10\\x10")',
    );
    await expect(source.check()).rejects.toMatchObject({ code: 'overload' });
    await expect(source.check()).rejects.toMatchObject({ code: 'garbled' });
  });

  it.each([
    ['BS123 005 16 b', { flagOrder: 'msb-first' }, '\x10\x1c\x10\x10', [5, 6]],
    ['BS123 005 16 b', { flagOrder: 'lsb-first' }, '\x10\x10\x10\x13', [1, 2]],
    ['BS123 005 08 b', {}, '\x10\x10\x10\x14', [3]],
    ['BS123 005 04 b', {}, '\x10\x11\x10\x10', []],
  ])('names the overloaded outputs of %s with %j', async (identity, options, flags, outputs) => {
    const { connect, source } = box({ 'IDN\r': `${identity}\r`, 'BS123 LOCK\r': `${flags}\r` }, options);
    await connect();
    await expect(source.check()).rejects.toMatchObject({ code: 'overload', outputs });
  });
});

describe('the Stahl codec', () => {
  it('reads the number forms that units give, and no others', () => {
    expect(['+22,000 V', '1.5V', '-1,2e-3 V', ',5 V'].map(parseReading)).toEqual([22, 1.5, -0.0012, 0.5]);
    expect(['', ' V', '1,2,3 V', '+0,001 mA', '\x06'].map(parseReading)).toEqual(Array(5).fill(undefined));
  });

  it('rounds to the nearest code, and a rounded level stays put', () => {
    const scales = fc.record({
      fullScaleV: fc.integer({ min: 1, max: 999 }),
      polarity: fc.constantFrom('bipolar', 'unipolar'),
      decimals: fc.integer({ min: 5, max: 7 }),
    });
    fc.assert(
      fc.property(scales, fc.double({ min: 0, max: 1, noNaN: true }), (scale, part) => {
        const levelV = decodeLevel(scale, encodeLevel(scale, part * scale.fullScaleV));
        expect(Math.abs(levelV - part * scale.fullScaleV)).toBeLessThan(
          (1.001 * scale.fullScaleV) / 10 ** scale.decimals,
        );
        expect(decodeLevel(scale, encodeLevel(scale, levelV))).toBe(levelV);
      }),
    );
  });
});

describe('the Stahl emulator, on literal bytes', () => {
  it('speaks as a bipolar BS unit', () => {
    const { ask, terminalsV, device } = talkTo(stahlEmulator, stahlOptions.parse({ fullScaleV: 5 }));
    expect(ask('IDN\r')).toBe('BS123 005 16 b\r');
    expect(ask('BS123 CH01 0.620000\rBS123 CH02 0.00000\r')).toBe('\x06\r\x06\r');
    expect([terminalsV.get(1), terminalsV.get(2)]).toEqual([1.2, -5]);
    expect(ask('BS123 U02\rBS123 Q01\r')).toBe('-5,000 V\r+1,200 V +0,000 mA\r');
    expect(ask('BS123 TEMP\r')).toBe('TEMP 27\xb0C\r');
    expect(ask('BS124 U01\rBS123 U17\rBS123 CH01 1.000001\r')).toBe('ERROR01\rERROR02\rERROR03\r');
    expect(ask('BS123 LOCK\r')).toBe('\x10\x10\x10\x10\r');
    device.inject('overload', { output: 5 });
    expect(ask('BS123 LOCK\r')).toBe('\x10\x18\x10\x10\r');
  });

  it('speaks as a unipolar HV unit that echoes', () => {
    const options = stahlOptions.parse({ fullScaleV: 400, polarity: 'unipolar', outputs: 8, acknowledge: 'echo' });
    const { ask } = talkTo(stahlEmulator, options);
    expect(ask('IDN\rHV123 CH08 0.500000\rHV123 Q08\r')).toBe('HV123 400 08 u\rCH08 0.500000\r+200,000 V\r');
  });
});
