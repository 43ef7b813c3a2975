import { describe, expect, it } from 'vitest';
import { scriptedAnalyser, talkToAnalyser, testLoad } from '../../../support/emulated-analyser.js';

const CLEAN = '+0,"No error"\n';
const BAND = { lowHz: 1e9, highHz: 2e9 };
const setUp = (parameter) =>
  `*CLS\n:CALC1:PAR1:DEF ${parameter}\n:CALC1:PAR1:SEL\n:SENS1:SWE:TYPE LIN\n:SENS1:FREQ:STAR 1000000000\n` +
  ':SENS1:FREQ:STOP 2000000000\n:SENS1:SWE:POIN 2\n:SENS1:AVER OFF\n:FORM:DATA ASC\n:TRIG:SOUR BUS\n' +
  ':INIT1:CONT ON\n:ABOR\n:SYST:ERR?\n';
const AS_FOUND = {
  ':CALC1:PAR1:DEF': 'S12',
  ':SENS1:FREQ:STAR': '+3.00000000000E+005',
  ':SENS1:FREQ:STOP': '+8.50000000000E+009',
  ':SENS1:SWE:POIN': '+401',
  ':SENS1:SWE:TYPE': 'LOG',
  ':FORM:DATA': 'REAL',
  ':SENS1:AVER': '1',
  ':INIT1:CONT': '0',
  ':TRIG:SOUR': 'EXT',
};
const SAVE = Object.keys(AS_FOUND).map((header) => `${header}?\n`);
const RESTORE = `:ABOR\n${Object.entries(AS_FOUND)
  .map((setting) => `${setting.join(' ')}\n`)
  .join('')}*CLS\n:SYST:ERR?\n`;
const TYPE = ':SENS1:CORR:TYPE1?\n';

const analyser = (script = {}, settings = {}) =>
  scriptedAnalyser(
    'scpi',
    {
      '*IDN?\n': 'Agilent Technologies,E5071C,MY46100001,A.09.10\n',
      ':SERV:SWE:FREQ:MAX?\n:SYST:ERR?\n': `+8.50000000000E+009\n${CLEAN}`,
      ':SERV:SWE:FREQ:MIN?\n': '+1.00000000000E+005\n',
      ':SERV:SWE:POIN?\n': '+1601\n',
      ...Object.fromEntries(Object.entries(AS_FOUND).map(([header, value]) => [`${header}?\n`, `${value}\n`])),
      [TYPE]: 'SOLT2,1,2,0,0\n',
      [setUp('S11')]: CLEAN,
      ':SENS1:CORR:STAT?\n': '1\n',
      ':TRIG:SING\n*OPC?\n': '+1\n',
      ':SYST:ERR?\n': CLEAN,
      ':SENS1:FREQ:DATA?\n': '+1.00000000000E+009,+2.00000000000E+009\n',
      ':CALC1:DATA:SDAT?\n': '+5.00000000000E-001,-2.50000000000E-001,-1.25000000000E-001,+0.00000000000E+000\n',
      [RESTORE]: CLEAN,
      ...script,
    },
    settings,
  );

describe('the SCPI analyser driver, on literal bytes', () => {
  it('triggers one sweep, waits for it, reads it, and puts back all that it changed', async () => {
    const { vna, sent } = analyser();
    expect(await vna.connect()).toMatchObject({ minHz: 1e5, maxHz: 8.5e9, maxPoints: 1601, correctedBy: 'instrument' });
    sent.length = 0;
    expect(await vna.sweep(BAND, 2)).toEqual({ frequencyHz: [1e9, 2e9], re: [0.5, -0.125], im: [-0.25, 0] });
    await vna.close();
    expect(sent).toEqual([
      ...SAVE,
      setUp('S11'),
      ':SENS1:CORR:STAT?\n',
      TYPE,
      ':TRIG:SING\n*OPC?\n',
      ':SYST:ERR?\n',
      ':SENS1:FREQ:DATA?\n',
      ':CALC1:DATA:SDAT?\n',
      RESTORE,
    ]);
  });

  it.each([0, 1])('puts back what it first found, after a timeout and %i sweeps more', async (more) => {
    const { vna, sent, script } = analyser({ ':TRIG:SING\n*OPC?\n': ['', '+1\n'] });
    await expect(vna.sweep(BAND, 2)).rejects.toMatchObject({ code: 'timeout' });
    Object.assign(script, { ':TRIG:SOUR?\n': 'BUS\n', ':SENS1:AVER?\n': '0\n' });
    if (more) await vna.sweep(BAND, 2);
    await vna.close();
    expect(sent.at(-1)).toBe(RESTORE);
  });

  it('sets nothing on an instrument that it did not sweep', async () => {
    const { vna, sent } = analyser();
    await vna.connect();
    await vna.close();
    expect(sent.filter((request) => !request.endsWith('?\n'))).toEqual([]);
  });

  it('takes S21 only with a calibration between both ports, and works without the type query', async () => {
    const withType = (type) => analyser({ [setUp('S21')]: CLEAN, [TYPE]: type }).vna.sweepTransmission(BAND, 2);
    await expect(withType('SOLT1,1,0\n')).rejects.toThrow(/SOLT1.*does not correct S21/);
    for (const type of ['RESPT,2,1\n', '']) expect((await withType(type)).re).toEqual([0.5, -0.125]);
  });

  it('measures the test port that the rig names', async () => {
    const { vna, sent } = analyser({ [setUp('S22')]: CLEAN }, { testPort: 2 });
    await vna.sweep(BAND, 2);
    expect(sent).toContain(setUp('S22'));
  });

  it.each([
    ['a trigger that was ignored', { ':SYST:ERR?\n': '-211,"Trigger ignored"\n' }, 'rejected', /Trigger ignored/],
    ['correction that is off', { ':SENS1:CORR:STAT?\n': '0\n' }, 'rejected', /error correction is off/],
    ['the calibration of another port', { [TYPE]: 'SOLT1,2,0\n' }, 'rejected', /does not correct S11/],
    ['a calibration by an open alone', { [TYPE]: 'RESPO,1,0\n' }, 'rejected', /does not correct S11/],
    ['a point that was not measured', { ':CALC1:DATA:SDAT?\n': '0.5,0.5,9.91E37,0\n' }, 'garbled', /9.91E37/],
    ['a band that was clamped', { ':SENS1:FREQ:DATA?\n': '1E9,1.5E9\n' }, 'rejected', /swept 1000000000 to 1500000000/],
    ['a short trace', { ':CALC1:DATA:SDAT?\n': '0.5,0.5\n' }, 'garbled', /makes no sense/],
    ['another family', { ':SERV:SWE:FREQ:MAX?\n:SYST:ERR?\n': '-113,"Undefined header"\n' }, 'wrong-device', /"files"/],
  ])('fails on %s', async (_, script, code, message) => {
    const sweeping = analyser(script).vna.sweep(BAND, 2);
    await expect(sweeping).rejects.toMatchObject({ code, message: expect.stringMatching(message) });
  });

  it('refuses a band or a number of points past the limits that the instrument states', async () => {
    const { vna, sent } = analyser();
    await expect(vna.sweep({ lowHz: 1e9, highHz: 9e9 }, 2)).rejects.toThrow(/past the reach.*8\.5 GHz/);
    await expect(vna.sweep(BAND, 1602)).rejects.toThrow(/2 to 1601 points/);
    expect(sent.join()).not.toContain('STAR');
  });
});

describe('the SCPI analyser emulator, on literal bytes', () => {
  const secondValue = (ask) => Number(ask(':CALCulate1:SELected:DATA:SDATa?\n').split(',')[1]);

  it('holds its trace between bus triggers, and blends sweeps while it averages', () => {
    const load = testLoad(0.5);
    const ask = talkToAnalyser('scpi', load);
    expect(ask(':TRIG:SING\n:SYST:ERR?\n')).toMatch(/^-211, ?"Trigger ignored"\n$/);
    expect(ask(':trig:sour bus\n:SENS1:FREQ:STAR 2.5E9\n:TRIG:SING\n*OPC?\n')).toMatch(/^\+?1\n$/);
    load.size = 0.1;
    expect(secondValue(ask)).toBeCloseTo(-0.5, 9);
    ask(':TRIG:SING\n');
    expect(secondValue(ask)).toBeCloseTo(-0.475, 9);
    ask(':SENS1:AVER OFF\n:TRIG:SING\n');
    expect(secondValue(ask)).toBeCloseTo(-0.1, 9);
  });

  it('clamps a frequency past its limit without an error', () => {
    const ask = talkToAnalyser('scpi');
    expect(ask(':SENS1:FREQ:STOP 20E9\n:SENS1:FREQ:STOP?\n:SYST:ERR?\n')).toMatch(/^8500000000\n\+?0,/);
  });
});
