import { describe, expect, it } from 'vitest';
import { parseRig } from '../../../../controller/config/rig/load.js';
import { scpiDriver } from '../../../../hal/sources/scpi/driver.js';
import { MODEL_NAMES } from '../../../../hal/sources/scpi/models.js';
import { emulatedBox } from '../../../support/emulated-box.js';
import { scriptedSource } from '../../../support/scripted-port.js';

const level = (output, volts) => new Map([[output, volts]]);
const CLEAN = { 'SYST:ERR?\n': '+0,"No error"\n' };
const KEITHLEY_223X = {
  replies: { ...CLEAN, 'INST:NSEL?\n': '1\n', 'MEAS:VOLT? CH1\n': '4.998\n' },
  state: ['CHAN:OUTP?\n', '1\n', '0\n'],
  acts: 'SYST:REM\nINST:NSEL 1\nVOLT 5\nINST:NSEL 1\nCHAN:OUTP 1\n',
  closing: 'SYST:LOC\n',
};

/** What each supply says, and all but the queries that it must get from connecting until output 1 gives 5 V. */
const SUPPLIES = {
  SPD3303X: {
    identity: 'Siglent Technologies,SPD3303X-E,SPD3XIDD4R0001,1.01.01.02.07R2,V3.0\n',
    replies: { 'SYST:ERR?\n': '0  No Error\n', 'MEAS:VOLT? CH1\n': '4.998\n' },
    state: ['SYST:STAT?\n', '0x0214\n', '0x0224\n'],
    acts: 'CH1:VOLT 5\nOUTP CH1,ON\n',
  },
  2230: { ...KEITHLEY_223X, identity: 'Keithley instruments, 2230-30-1, 9030001, 1.16-1.04\n' },
  '2231A': { ...KEITHLEY_223X, identity: 'Keithley instruments, 2231A-30-3, 802196010, 1.04-1.04\n' },
  'PL303-P': {
    identity: 'THURLBY THANDAR, PL303-P, 428001, 3.02-4.06\r\n',
    replies: { 'EER?\n': '0\r\n', 'V1?\n': 'V1 5.000\r\n', 'V1O?\n': '4.998V\r\n' },
    state: ['OP1?\n', '1\r\n', '0\r\n'],
    acts: 'V1 5\nOP1 1\n',
    closing: 'LOCAL\n',
  },
  KA3005P: {
    identity: 'KORADKA3005PV2.0',
    end: '',
    replies: { 'VSET1?': '05.00', 'VOUT1?': '05.00' },
    state: ['STATUS?', '\x51', '\x0d'],
    acts: 'VSET1:05.00OUT1',
  },
  2400: {
    identity: 'KEITHLEY INSTRUMENTS INC.,MODEL 2400,1234567,C30   Mar 17 2006 09:29:29/A02  /K/J\r',
    end: '\r',
    replies: {
      ':SYST:ERR?\r': '0,"No error"\n\r',
      ':READ?\r': '+4.998000E+00,+1.0E-09,+9.910000E+37,+1.2E+03,+2.1E+04\r',
    },
    state: [':OUTP:STAT?\r', '\r1\r\n', '0\r'],
    acts: ':SENS:FUNC "VOLT"\r:FORM:ELEM VOLT\r:TRIG:COUN 1\r:SOUR:VOLT:LEV 5\r:SOUR:FUNC VOLT\r:SOUR:VOLT:RANG 200\r:OUTP:STAT 1\r',
  },
  E36312A: {
    identity: 'Keysight Technologies,E36312A,MY59001234,2.1.0-1.0.4-1.12\n',
    replies: { ...CLEAN, 'MEAS:VOLT? (@1)\n': '+4.99800000E+00\n' },
    state: ['OUTP? (@1)\n', '1\n', '0\n'],
    acts: 'VOLT 5,(@1)\nOUTP 1,(@1)\n',
  },
  DP832: {
    identity: 'RIGOL TECHNOLOGIES,DP832A,DP8B000001,00.01.16\n',
    replies: { ':SYST:ERR?\n': '0,"No error"\n', ':MEAS:VOLT? CH1\n': '4.9980\n' },
    state: [':OUTP? CH1\n', 'ON\n', 'OFF\n'],
    acts: ':SOUR1:VOLT 5\n:OUTP CH1,ON\n',
  },
  HMP4040: {
    identity: 'ROHDE&SCHWARZ,HMP4040,055310003,HW50020001/SW2.41\n',
    replies: {
      'SYST:ERR?\n': '0, "No error"\n',
      'INST:NSEL?\n': '1\n',
      'MEAS:VOLT?\n': '4.998\n',
      'OUTP:GEN?\n': '1\n',
    },
    state: ['OUTP:SEL?\n', '1\n', '0\n'],
    acts: 'SYST:REM\nINST:NSEL 1\nVOLT 5\nINST:NSEL 1\nOUTP:SEL 1\nOUTP:GEN 1\n',
    closing: 'SYST:LOC\n',
  },
};

async function supply(model, script = {}, options = {}) {
  const { identity, end = '\n', replies, state } = SUPPLIES[model];
  const all = { [`*IDN?${end}`]: identity, ...replies, [state[0]]: state[1], ...script };
  const box = scriptedSource(scpiDriver, { model, pauseMs: 0, ...options }, all);
  return {
    ...box,
    info: await box.connect(),
    acts: () => box.sent.filter((request) => !request.includes('?')).join(''),
  };
}

describe.for(MODEL_NAMES)('model %s', (model) => {
  it('is set, switched on, measured and watched, on literal bytes', async () => {
    const { identity, state, closing } = SUPPLIES[model];
    const { source, info, script, sent, acts } = await supply(model);
    expect(info).toMatchObject({ identity: identity.trim(), readBack: 'measured' });
    await source.write(level(1, 5));
    expect(acts()).toBe(SUPPLIES[model].acts);
    expect((await source.read([1])).get(1)).toBeCloseTo(5, 2);
    await source.check();
    script[state[0]] = state[2];
    await expect(source.check()).rejects.toMatchObject({ code: 'output-off', outputs: [1] });
    expect(await source.read([1])).toEqual(level(1, 0));
    sent.length = 0;
    await source.close();
    expect(sent).toEqual(closing ? [closing] : []);
  });

  it('drives its emulator, and does not switch on an output that refused its level', async () => {
    const { emulator, terminalsV, sourceFor } = await emulatedBox('scpi', { model, pauseMs: 0 });
    const source = sourceFor();
    const { outputs } = await source.connect(() => {});
    const levels = new Map(outputs.map((output) => [output, 1 + output / 2]));
    await source.write(levels);
    expect([await source.read(outputs), terminalsV]).toEqual([levels, levels]);
    await emulator.inject('off');
    await expect(source.check()).rejects.toMatchObject({ code: 'output-off' });
    await emulator.inject('refuse', { output: 1 });
    await source.connect(() => {});
    await expect(source.write(level(1, 0))).rejects.toMatchObject({ code: 'rejected' });
    expect(new Set(terminalsV.values())).toEqual(new Set([0]));
  });
});

describe('a model', () => {
  const rigWith = (keys, output = 2) =>
    parseRig(
      `formatVersion: 1\ndesign: wide70\nsources:\n  - { name: psu, driver: scpi, port: emulator, ${keys} }\nchannels:\n` +
        `  - { name: a, group: layer, source: psu, output: ${output}, maxV: 15 }\n` +
        '  - { name: b, group: coupling, source: psu, output: 3, maxV: 15 }',
      'rig.yaml',
    );

  it.each([
    ['model: keysight-e36312a', 1, /rig.yaml:6: a needs 15 V, but output 1 of source "psu" reaches 6 V/],
    ['model: 2230', 1, /b needs 15 V, but output 3 of source "psu" reaches 6 V/],
    ['model: E36312A, maxV: 30', 2, /maxV must be at most 25 V for model E36312A/],
    ['model: E36312A, outputMaxV: [25, 25, 25]', 1, /at most 6, 25, 25 V/],
    ['model: KA3005P, outputs: 3', 2, /outputs must be at most 1/],
    ['model: DP823', 2, /^rig.yaml:4: \S+model must be one of .*Did you mean "DP832"\?$/],
    ['model: HMP4040, commands: { connect: ["OUTP:GEN 1"] }', 2, /must not act on an output/],
    ['model: HMP4040, commands: { errors: false }', 2, /cannot be false without "setPoint"/],
  ])('refuses the rig %s', async (keys, output, message) => {
    await expect(rigWith(keys, output)).rejects.toThrow(message);
  });

  it('sends no level past the range of one output', async () => {
    const { source, acts } = await supply('E36312A');
    await expect(source.write(level(1, 6.01))).rejects.toThrow('Output 1 gives 0 to 6 V');
    expect(acts()).toBe('');
  });

  it('is checked even where the rig names a serial number', async () => {
    const other = { '*IDN?\n': 'RIGOL TECHNOLOGIES,DP811,DP8B000001,00.01.16\n' };
    await expect(supply('DP832', other, { identity: 'DP8B000001' })).rejects.toMatchObject({ code: 'wrong-device' });
  });

  it('with no error query is still asked something at each check', async () => {
    const { source, script } = await supply('KA3005P');
    await source.check();
    script['VSET1?'] = '05';
    await expect(source.check()).rejects.toMatchObject({ code: 'timeout' });
  });

  it('does not connect if a set-up command is refused, but does after an old error', async () => {
    const refusal = '-113,"Undefined header"\r';
    await supply('2400', { ':SYST:ERR?\r': [refusal, '0,"No error"\r'] });
    await expect(supply('2400', { ':SYST:ERR?\r': refusal })).rejects.toThrow(/commands.connect.*-113/);
  });

  it.each(['4,998\n', 'V2 4.998\n', '4.998mV\n', '4.998A\n'])('takes %j for no level', async (reply) => {
    const { source } = await supply('PL303-P', { 'V1O?\n': reply });
    await expect(source.read([1])).rejects.toMatchObject({ code: 'garbled' });
  });

  it('leaves the general switch of an HMP off while it would bring on an output outside the rig', async () => {
    const { emulator, terminalsV, sourceFor } = await emulatedBox('scpi', { model: 'HMP4040' });
    const [earlier, source] = [sourceFor(), sourceFor()];
    await earlier.connect(() => {});
    await earlier.write(level(3, 24));
    await earlier.close();
    await emulator.inject('off');
    await source.connect(() => {});
    await source.write(level(1, 2));
    await expect(source.check()).rejects.toThrow(/output 1 switched off.*also bring on output 3/);
    expect(terminalsV.get(3)).toBe(0);
    await emulator.inject('off', { output: 3 });
    await source.write(level(1, 2));
    expect([terminalsV.get(1), terminalsV.get(3)]).toEqual([2, 0]);
  });
});
