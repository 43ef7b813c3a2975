import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { quantise, setCommand } from '../../../../hal/sources/opendacs/codec.js';
import { opendacsDriver } from '../../../../hal/sources/opendacs/driver.js';
import { opendacsEmulator } from '../../../../hal/sources/opendacs/emulator.js';
import { opendacsOptions } from '../../../../hal/sources/opendacs/options.js';
import { talkTo } from '../../../support/emulated-box.js';
import { scriptedPort, scriptedSource } from '../../../support/scripted-port.js';

const box = (identity, script = {}, options = {}) =>
  scriptedSource(opendacsDriver, { bootMs: 0, ...options }, { '*IDN?\r\n': `${identity}\r\n`, ...script });
const GIGA = 'DAC-ADC_AD7734-AD5791';
const FOUR_OUTPUTS = { 'GET_DAC,15\r\n': 'FAILURE: Invalid channel index 15\r\n' };

describe('the OpenDACs driver, on literal bytes', () => {
  it.each([
    ['DAC-ADC_AD7734-AD5764', {}, 4, 'acknowledged'],
    ['DAC-ADC_AD7734-AD5780', {}, 4, 'setpoint'],
    ['DCBOX_DUAL_AD5764', {}, 8, 'setpoint'],
    ['DCBOX_QUAD_AD5780(DOGWOOD)', {}, 4, 'setpoint'],
    [GIGA, FOUR_OUTPUTS, 4, 'setpoint'],
    [GIGA, { 'GET_DAC,15\r\n': '0.000000\r\n' }, 16, 'setpoint'],
  ])('identifies %s without a command that moves an output', async (identity, script, count, readBack) => {
    const { connect, source, sent } = box(identity, script);
    const info = await connect();
    await source.check();
    expect([info.outputs[0], info.outputs.length, info.readBack]).toEqual([0, count, readBack]);
    expect(sent.filter((request) => !/^(\*IDN\?|GET_DAC,15)\r\n$/.test(request))).toEqual([]);
  });

  it('keeps asking a board that is rebooting', async () => {
    const replies = ['', '', '\x00\xff', 'NOP\r\n', 'DCBOX_DUAL_AD5764\r\n'];
    const { connect } = box('', { '*IDN?\r\n': replies }, { bootMs: 30_000 });
    expect((await connect()).identity).toBe('DCBOX_DUAL_AD5764');
  });

  it('knows of an AD5764 output only what the sketch acknowledged on this connection', async () => {
    const { connect, source } = box('DAC-ADC_AD7734-AD5764', {
      'SET,0,-1.500168\r\n': 'DAC 0 UPDATED TO -1.5002V\r\n',
    });
    await connect();
    await source.write(new Map([[0, -1.5002]]));
    expect(await source.read([0, 1])).toEqual(new Map([[0, -1.5002]]));
    await connect();
    expect(await source.read([0, 1])).toEqual(new Map());
  });

  it('measures on a looped-back ADC', async () => {
    const { connect, source } = box('DAC-ADC_AD7734-AD5764', { 'GET_ADC,0\r\n': '1.4999\r\n' }, { readBack: 'adc' });
    expect((await connect()).readBack).toBe('measured');
    expect(await source.read([0])).toEqual(new Map([[0, 1.4999]]));
  });

  it.each([
    ['VOLTAGE_OVERRANGE', 'rejected'],
    ['NOP', 'rejected'],
    ['FAILURE: Voltage out of bounds for DAC 0', 'rejected'],
    ['DAC 0 UPDATED TO 0.1000V', 'rejected'],
    ['DAC 1 UPDATED TO 0.0000V', 'garbled'],
  ])('fails on the reply %s', async (reply, code) => {
    const { connect, source } = box('DCBOX_DUAL_AD5764', { 'SET,0,0.000000\r\n': `${reply}\r\n` });
    await connect();
    await expect(source.write(new Map([[0, 0]]))).rejects.toMatchObject({ code });
  });

  it.each([
    ['0.000000', true],
    ['2.500000', false],
  ])('initialises a Giga only if that moves nothing: last output at %s V', async (last, initialises) => {
    const zeros = Object.fromEntries([0, 1, 2].map((output) => [`GET_DAC,${output}\r\n`, '0.000000\r\n']));
    const { connect, source, sent } = box(GIGA, {
      ...FOUR_OUTPUTS,
      ...zeros,
      'GET_DAC,3\r\n': `${last}\r\n`,
      'INITIALIZE\r\n': 'INITIALIZATION COMPLETE\r\n',
      'SET,0,1.500004\r\n': 'DAC 0 UPDATED TO 1.500000 V\r\n',
    });
    await connect();
    await source.write(new Map([[0, 1.5]]));
    expect(sent.includes('INITIALIZE\r\n')).toBe(initialises);
  });

  it.each([
    ['DCBOX_DUAL_AD5764', { model: 'giga' }],
    ['DCBOX_DUAL_AD5764', { readBack: 'adc' }],
    ['ERROR01', {}],
  ])('refuses %s with options %j', async (identity, options) => {
    await expect(box(identity, {}, options).connect()).rejects.toMatchObject({ code: 'wrong-device' });
  });

  it('does not open a port at the rate that erases the board', async () => {
    const { port, sent } = scriptedPort();
    const source = opendacsDriver.create({ name: 'box', port, baud: 1200 }, opendacsOptions.parse({}));
    await expect(source.connect(() => {})).rejects.toThrow('erases');
    expect(sent).toEqual([]);
  });
});

it('lands on the intended code, through the single-precision truncation of the firmware', () => {
  fc.assert(
    fc.property(fc.constantFrom(16, 18, 20), fc.double({ min: -10, max: 10, noNaN: true }), (bits, volts) => {
      const half = 2 ** (bits - 1);
      const sentV = Math.fround(Number(setCommand(bits, 0, volts).split(',')[2]));
      const scaled = Math.fround(Math.fround(sentV * (sentV >= 0 ? half - 1 : half)) / 10);
      const code = Math.trunc(sentV >= 0 ? scaled : Math.fround(scaled + 2 * half));
      const levelV = code < half ? (code * 10) / (half - 1) : (-(2 * half - code) * 10) / half;
      expect(quantise(bits, volts)).toBeCloseTo(levelV, 9);
      expect(quantise(bits, quantise(bits, volts))).toBe(quantise(bits, volts));
    }),
    { numRuns: 2000 },
  );
});

describe('the OpenDACs emulator, on literal bytes', () => {
  const start = (model) => talkTo(opendacsEmulator, opendacsOptions.parse({ model }));

  it.each([
    ['*RDY?', 'READY'],
    ['SET,0,-1.5', 'DAC 0 UPDATED TO -1.5002V'],
    ['SET, 9, text', 'DAC 9 UPDATED TO 0.0000V'],
    ['SET,0,10.1', 'VOLTAGE_OVERRANGE'],
    ['GET_DAC,0', 'GET DAC NOT IMPLEMENTED'],
    ['RAMP1,0,0,5,100,1000', 'RAMP_FINISHED'],
    ['INITIALIZE', 'NOP'],
    ['constructor', 'NOP'],
  ])('answers %s as the AD5764 sketch does', (request, reply) => {
    expect(start('ad5764').ask(`${request}\r`)).toBe(`${reply}\r\n`);
  });

  it('as a Giga waits for LF, checks its arguments, and is clamped until initialised', () => {
    const { ask, terminalsV } = start('giga');
    expect(ask('SET,0,10\r')).toBe('');
    expect(ask('\nGET_DAC,0\n')).toBe('DAC 0 UPDATED TO 10.000000 V\r\n10.000000\r\n');
    expect(terminalsV.get(0)).toBe(0);
    expect(ask('INITIALIZE\nGET_DAC,0\n')).toBe('INITIALIZATION COMPLETE\r\n0.000000\r\n');
    ask('SET,0,10\nSET_UPPER_LIMIT,1,2\n');
    expect(terminalsV.get(0)).toBe(10);
    expect(ask('SET,1,3\nSET,16,0\nSET,0\nNOTHING\n').split('\r\n')).toEqual([
      'FAILURE: Voltage out of bounds for DAC 1',
      'FAILURE: Invalid channel index 16',
      'FAILURE: Argument error',
      'FAILURE: Function not found',
      '',
    ]);
  });
});
