import { describe, expect, it } from 'vitest';
import { scriptedAnalyser, talkToAnalyser, testLoad } from '../../../support/emulated-analyser.js';

const SCAN = 'scan 1000000 2000000 2 19';
const BAND = { lowHz: 1e6, highHz: 2e6 };
const says = (command, ...lines) => ({ [`${command}\r`]: `${[command, ...lines].join('\r\n')}\r\nch> ` });

const analyser = (script = {}) =>
  scriptedAnalyser('nanovna-h', {
    '\r': '\r\nNanoVNA Shell\r\nch> \r\nch> ',
    ...says('info', 'Board: NanoVNA-H 4', '2019-2024 Copyright'),
    ...says('version', '1.2.52'),
    ...says('cal', "load isoln Es Er Et cal'ed "),
    ...says('resume'),
    ...script,
  });

describe('the NanoVNA-H driver, on literal bytes', () => {
  it('takes a fresh scan, never `data`, and lets the device run again when it closes', async () => {
    const { vna, sent } = analyser(
      says(SCAN, '1000000 0.500000000 -0.250000000 ', '2000000 -0.125000000 0.000000001 '),
    );
    expect(await vna.connect()).toMatchObject({ identity: 'NanoVNA-H 4 (firmware 1.2.52)', maxHz: 2.7e9 });
    expect(await vna.sweep(BAND, 2)).toEqual({ frequencyHz: [1e6, 2e6], re: [0.5, -0.125], im: [-0.25, 1e-9] });
    await vna.close();
    expect(sent).toEqual(['\r', 'info\r', 'version\r', 'cal\r', `${SCAN}\r`, 'resume\r']);
  });

  it('takes S21 without the screen’s delay and offset, and only after a through', async () => {
    const scan = says(
      'scan 1000000 2000000 2 53',
      '1000000 0.010000000 -0.020000000 ',
      '2000000 0.030000000 0.040000000 ',
    );
    expect(await analyser(scan).vna.sweepTransmission(BAND, 2)).toMatchObject({ re: [0.01, 0.03], im: [-0.02, 0.04] });
    const onePort = analyser({ ...scan, ...says('cal', "load Es Er cal'ed ") });
    await expect(onePort.vna.sweepTransmission(BAND, 2)).rejects.toThrow(/lacks Et.*a through/);
  });

  it('takes a sweep of more than 101 points in pieces on an H', async () => {
    const rows = (fromMHz) => Array.from({ length: 51 }, (_, i) => `${fromMHz + i}000000 0.100000000 0.200000000 `);
    const { vna } = analyser({
      ...says('info', 'Board: NanoVNA-H'),
      ...says('scan 1000000 51000000 51 19', ...rows(1)),
      ...says('scan 52000000 102000000 51 19', ...rows(52)),
    });
    const { frequencyHz } = await vna.sweep({ lowHz: 1e6, highHz: 102e6 }, 102);
    expect(frequencyHz).toEqual(Array.from({ length: 102 }, (_, i) => (i + 1) * 1e6));
  });

  it('refuses a band past 2.7 GHz, which `scan` would take', async () => {
    const { vna, sent } = analyser();
    await expect(vna.sweep({ lowHz: 1e9, highHz: 5e9 }, 101)).rejects.toThrow(/past the reach.*2\.7 GHz/);
    expect(sent.join()).not.toContain('scan');
  });

  it.each([
    ['no calibration', says('cal', ''), 'rejected', /no calibration applied/],
    ['`cal on` with no standard', says('cal', "cal'ed "), 'rejected', /lacks load, Es, Er/],
    ['an open alone', says('cal', "load Er cal'ed "), 'rejected', /lacks Es\./],
    ['an error line', says(SCAN, 'frequency range is invalid'), 'rejected', /frequency range is invalid/],
    ['a missing row', says(SCAN, '1000000 0.5 0.5 '), 'garbled', /makes no sense/],
    ['another frequency', says(SCAN, '1000000 0.5 0.5 ', '3000000 0.5 0.5 '), 'garbled', /3000000/],
    ['a value that is no number', says(SCAN, '1000000 0.5 0.5 ', '2000000 nan 0.5 '), 'garbled', /nan/],
    ['the echo of another command', { [`${SCAN}\r`]: 'version\r\n1.2.52\r\nch> ' }, 'garbled', /version/],
    ['another shell', says('info', 'tinySA ULTRA'), 'wrong-device', /names no NanoVNA/],
    ['the binary family', { '\r': '2' }, 'wrong-device', /not a NanoVNA-H/],
  ])('fails on %s', async (_, script, code, message) => {
    const sweeping = analyser(script).vna.sweep(BAND, 2);
    await expect(sweeping).rejects.toMatchObject({ code, message: expect.stringMatching(message) });
  });
});

describe('the NanoVNA-H emulator, on literal bytes', () => {
  it.each([
    ['\r', '\r\nch> '],
    ['version\r\n', 'version\r\n1.2.52\r\nch> '],
    ['foo\r', 'foo\r\nfoo?\r\nch> '],
    ['scan 1000000 2000000 2\r', 'scan 1000000 2000000 2\r\nch> '],
    ['scan 2 1\r', 'scan 2 1\r\nfrequency range is invalid\r\nch> '],
    ['scan 1 2 402\r', 'scan 1 2 402\r\nsweep points exceeds range 401\r\nch> '],
    [
      'scan 1250000000 2500000000 2 7\r',
      'scan 1250000000 2500000000 2 7\r\n1250000000 0.353553391 -0.353553391 0.000000000 0.000000000 \r\n' +
        '2500000000 0.000000000 -0.500000000 0.000000000 0.000000000 \r\nch> ',
    ],
    ['scan 1 1 1 129\r', 'scan 1 1 1 129\r\n\x81\x00\x01\x00\x01\x00\x00\x00ch> '],
  ])('answers %j', (request, reply) => {
    expect(talkToAnalyser('nanovna-h')(request)).toBe(reply);
  });

  it('gives stale values to `data`', () => {
    const load = testLoad(0.5);
    const ask = talkToAnalyser('nanovna-h', load);
    ask('scan 2500000000 2500000000 1\r');
    load.size = 0.1;
    expect(ask('data 0\r')).toContain('-0.500000000');
  });
});
