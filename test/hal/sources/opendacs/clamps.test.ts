import { describe, expect, it } from 'vitest';
import { opendacsDriver } from '../../../../hal/sources/opendacs/driver.js';
import { emulatedBox } from '../../../support/emulated-box.js';
import { scriptedSource } from '../../../support/scripted-port.js';

const levels = (byOutput) =>
  new Map(Object.entries(byOutput).map(([output, volts]) => [Number(output), volts as number]));
const INITIALIZE = 'INITIALIZE\r\n';

describe('a Giga of four outputs, on literal bytes', () => {
  const OSG = [
    '0.01000000',
    '-0.00500000',
    '0.00000000',
    '0.02000000',
    '1.00100000',
    '0.99900000',
    '1.00000000',
    '1.00000000',
  ];
  async function giga(readings, more = {}) {
    const box = scriptedSource(
      opendacsDriver,
      { bootMs: 0 },
      {
        '*IDN?\r\n': 'DAC-ADC_AD7734-AD5791\r\n',
        'GET_DAC,15\r\n': 'FAILURE: Invalid channel index 15\r\n',
        ...Object.fromEntries(readings.map((reply, output) => [`GET_DAC,${output}\r\n`, reply && `${reply}\r\n`])),
        'INQUIRY_OSG\r\n': OSG.map((value) => `${value} \r\n`).join(''),
        [INITIALIZE]: 'INITIALIZATION COMPLETE\r\n',
        'SET,0,1.500004\r\n': 'DAC 0 UPDATED TO 1.500000 V\r\n',
        ...more,
      },
    );
    await box.connect();
    return box;
  }
  const AT_POWER_UP = ['0.010010', '-0.004995', '0.000000', '0.020000'];

  it.each(['\r\n', ''])('is initialised when it reads its calibration, listed with %j between', async (between) => {
    const { source, sent } = await giga(AT_POWER_UP, {
      'INQUIRY_OSG\r\n': OSG.map((value) => `${value} ${between}`).join(''),
    });
    expect(await source.read([0, 1])).toEqual(levels({ 0: 0, 1: 0 }));
    await source.write(levels({ 0: 1.5 }));
    expect(sent.slice(-2)).toEqual([INITIALIZE, 'SET,0,1.500004\r\n']);
  });

  it('is not initialised when an output holds a small level', async () => {
    const { source, sent } = await giga(['0.010010', '0.030000', '0.000000', '0.020000']);
    await source.write(levels({ 0: 1.5 }));
    expect(sent).not.toContain(INITIALIZE);
  });

  it.each(['', '#?', 'FAILURE: Busy'])('is initialised although a spare output answers %j', async (reply) => {
    const { source, sent, script } = await giga(['0.000000', '0.000000', reply, '0.000000']);
    await source.write(levels({ 0: 1.5 }));
    script['GET_DAC,0\r\n'] = '1.500000\r\n';
    await source.check();
    expect(sent).toContain(INITIALIZE);
  });

  it('is written, but fails the check, if it cannot be initialised', async () => {
    const { source, sent } = await giga(AT_POWER_UP, {
      [INITIALIZE]: 'ERROR INITIALIZING DAC2\r\nINITIALIZATION COMPLETE\r\n',
    });
    await source.write(levels({ 0: 1.5 }));
    expect(sent).toContain('SET,0,1.500004\r\n');
    await expect(source.check()).rejects.toMatchObject({ code: 'output-off', outputs: [0] });
  });
});

describe.for(['ad5780', 'ad5791', 'quad-ad5780', 'giga'])('an emulated %s', (model) => {
  async function holding(byOutput, options = {}) {
    const box = await emulatedBox('opendacs', { model, ...options });
    const sent = [];
    const trace = (direction, bytes) => direction === 'sent' && sent.push(String(bytes).split(/[,\r]/)[0]);
    const source = box.sourceFor({ trace });
    await source.connect(() => {});
    await source.write(levels(byOutput));
    sent.length = 0;
    return { ...box, source, sent };
  }

  it.each(['check', 'read'])('is freed by the park after a supply cycle that a %s saw', async (call) => {
    const { emulator, source, terminalsV } = await holding({ 1: 5, 2: 6 });
    await emulator.inject('off');
    if (call === 'read') expect(await source.read([1, 2])).toEqual(levels({ 1: 0, 2: 0 }));
    else await expect(source.check()).rejects.toMatchObject({ code: 'output-off', outputs: [1, 2] });
    await source.write(levels({ 1: 3, 2: 3 }), undefined, false);
    await source.check();
    expect(terminalsV.get(2)).toBeCloseTo(3, 3);
  });

  it('does not hide a supply cycle under a retune', async () => {
    const { emulator, source } = await holding({ 1: 5 });
    await emulator.inject('off');
    await expect(source.write(levels({ 1: 4 }), undefined, true)).rejects.toMatchObject({ code: 'output-off' });
  });

  it('is freed as it leaves 0 V, where a supply cycle cannot be seen', async () => {
    const { emulator, source, terminalsV } = await holding({ 1: 0 });
    await emulator.inject('off');
    await source.write(levels({ 1: 4 }));
    expect(terminalsV.get(1)).toBeCloseTo(4, 3);
  });

  it('remembers one clamped output through a write and a reconnection, and frees it once nothing would jump', async () => {
    const { emulator, source, terminalsV } = await holding({ 1: 5, 2: 6 });
    await emulator.inject('off', { output: 2 });
    await expect(source.check()).rejects.toMatchObject({ outputs: [2] });
    await source.write(levels({ 2: 3 }));
    await source.connect(() => {});
    expect(await source.read([2])).toEqual(levels({ 2: 0 }));
    await expect(source.check()).rejects.toMatchObject({ code: 'output-off', outputs: [2] });
    expect(terminalsV.get(1)).toBeCloseTo(5, 3);
    await source.write(levels({ 1: 0, 2: 0 }));
    await source.check();
  });

  it('is not initialised on one wrong reading', async () => {
    const { emulator, source, sent } = await holding({ 1: 5 });
    await emulator.inject('misread', { output: 1, volts: 0 });
    await source.write(levels({ 1: 6 }));
    expect(sent).not.toContain('INITIALIZE');
  });

  it('asks nothing during a stop', async () => {
    const { source, sent } = await holding({ 1: 5, 2: 1 });
    await source.write(levels({ 1: 4, 2: 2 }), undefined, false);
    await source.write(levels({ 1: 2, 2: 1 }));
    await source.write(levels({ 1: 0, 2: 0 }));
    expect(sent).toEqual(Array(6).fill('SET'));
  });

  it.each(['error', 'garbage'])('connects and is written when every query of a level gets %s', async (reply) => {
    const { emulator, source, terminalsV } = await holding({ 1: 5, 2: 6 });
    await emulator.inject('unreadable', { reply });
    await source.connect(() => {});
    await source.write(levels({ 1: 3 }));
    expect([terminalsV.get(1), terminalsV.get(2)]).toEqual([expect.closeTo(3, 3), expect.closeTo(6, 3)]);
  });

  if (model !== 'quad-ad5780') {
    it('is freed on connecting, where its ADC shows a clamp that a level has hidden', async () => {
      const { emulator, source, terminalsV } = await holding({ 1: 5 }, { readBack: 'adc' });
      await emulator.inject('off');
      await source.write(levels({ 1: 3 }), undefined, false);
      expect(await source.read([1])).toEqual(levels({ 1: 0 }));
      await source.connect(() => {});
      await source.write(levels({ 1: 3 }), undefined, false);
      expect(terminalsV.get(1)).toBeCloseTo(3, 3);
    });
  }
});
