import { describe, expect, it } from 'vitest';
import { scriptedAnalyser, talkToAnalyser, testLoad } from '../../../support/emulated-analyser.js';

const CLEAN = '+0,"No error"\n';
const BAND = { lowHz: 1e9, highHz: 2e9 };
const setUp = (parameter) =>
  `*CLS\n:CALC1:PAR1:DEF ${parameter}\n:CALC1:PAR1:SEL\n:SENS1:SWE:TYPE LIN\n:SENS1:FREQ:STAR 1000000000\n` +
  ':SENS1:FREQ:STOP 2000000000\n:SENS1:SWE:POIN 2\n:SENS1:AVER OFF\n:FORM:DATA ASC\n:TRIG:SOUR BUS\n' +
  ':INIT1:CONT ON\n:ABOR\n:SYST:ERR?\n';
const RESTORE = ':TRIG:SOUR INT\n:SENS1:AVER 1\n:SYST:ERR?\n';

const analyser = (script = {}, settings = {}) =>
  scriptedAnalyser(
    'scpi',
    {
      '*IDN?\n': 'Agilent Technologies,E5071C,MY46100001,A.09.10\n',
      ':SERV:SWE:FREQ:MAX?\n:SYST:ERR?\n': `+8.50000000000E+009\n${CLEAN}`,
      ':SERV:SWE:FREQ:MIN?\n': '+1.00000000000E+005\n',
      ':SERV:SWE:POIN?\n': '+1601\n',
      ':TRIG:SOUR?\n': 'INT\n',
      ':SENS1:AVER?\n': '1\n',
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
  it('triggers one sweep, waits for it, reads it, and restores the trigger and averaging', async () => {
    const { vna, sent } = analyser();
    expect(await vna.connect()).toMatchObject({ minHz: 1e5, maxHz: 8.5e9, maxPoints: 1601, correctedBy: 'instrument' });
    sent.length = 0;
    expect(await vna.sweep(BAND, 2)).toEqual({ frequencyHz: [1e9, 2e9], re: [0.5, -0.125], im: [-0.25, 0] });
    await vna.close();
    expect(sent).toEqual([
      setUp('S11'),
      ':SENS1:CORR:STAT?\n',
      ':TRIG:SING\n*OPC?\n',
      ':SYST:ERR?\n',
      ':SENS1:FREQ:DATA?\n',
      ':CALC1:DATA:SDAT?\n',
      RESTORE,
    ]);
  });

  it('measures the test port that the rig names', async () => {
    const { vna, sent } = analyser({ [setUp('S22')]: CLEAN }, { testPort: 2 });
    await vna.sweep(BAND, 2);
    expect(sent).toContain(setUp('S22'));
  });

  it.each([
    ['a trigger that was ignored', { ':SYST:ERR?\n': '-211,"Trigger ignored"\n' }, 'rejected', /Trigger ignored/],
    ['correction that is off', { ':SENS1:CORR:STAT?\n': '0\n' }, 'rejected', /error correction is off/],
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
