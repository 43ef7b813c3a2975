import { describe, expect, it } from 'vitest';
import { scriptedAnalyser, talkToAnalyser, testLoad } from '../../../support/emulated-analyser.js';

const hex = (text) => Buffer.from(text.replace(/\s/g, ''), 'hex').toString('latin1');

const GREETING = hex('00 00 00 00 00 00 00 00 0d');
const VERSIONS = hex('10 f0 10 f1 10 f2 10 f3 10 f4');
/** Raw mode, 5.8 GHz, steps of 1 MHz, 3 points, one value each, and an emptied FIFO. */
const SET_UP = hex(
  '20 26 00  23 00 00 fa b4 59 01 00 00 00  23 10 40 42 0f 00 00 00 00 00  21 20 03 00  21 22 01 00  20 30 00',
);
const BAND = { lowHz: 5.8e9, highHz: 5.802e9 };

/** Reference and reflected waves as two int32 each, then a transmitted wave, the index, and bytes to be ignored. */
const record = (reference, reflected, index) => hex(`${reference} ${reflected} 1111111111111111 ${index} 0000000000a5`);
const UNIT = '00000040 00000000';
const STALE = record(UNIT, '00000030 00000030', '0000');
const HALF = record(UNIT, '00000020 00000000', '0000');
const MINUS_J_QUARTER = record(UNIT, '00000000 000000f0', '0100');
/** −0.5 of a reference that is purely imaginary. */
const MINUS_HALF = record('00000000 00000010', '00000000 000000f8', '0200');

const analyser = (script = {}, settings = {}) =>
  scriptedAnalyser('litevna', { [GREETING]: '2', [VERSIONS]: hex('02 01 02 02 02'), ...script }, settings);

describe('the LiteVNA driver, on literal bytes', () => {
  it.each([
    ['02 01 02 02 02', 'LiteVNA', 6.3e9, 65_535],
    ['02 01 03 01 03', 'NanoVNA V2 (', 3e9, 1024],
    ['02 01 04 01 03', 'NanoVNA V2 Plus4', 4.4e9, 1024],
  ])('takes registers %s for %s', async (registers, name, maxHz, maxPoints) => {
    const { vna, sent } = analyser({ [VERSIONS]: hex(registers) });
    const info = await vna.connect();
    expect(info).toMatchObject({ maxHz, maxPoints, correctedBy: 'host' });
    expect(info.identity).toContain(name);
    expect(sent).toEqual([GREETING, VERSIONS]);
  });

  it.each([
    [{ [VERSIONS]: hex('02 01 02 ff 00') }, /bootloader/],
    [{ [VERSIONS]: hex('03 01 02 02 02') }, /variant 3/],
    [{ [GREETING]: '\r\nch> ' }, /not a LiteVNA or NanoVNA V2/],
  ])('refuses a stranger %#', async (script, message) => {
    const connecting = analyser(script).vna.connect();
    await expect(connecting).rejects.toMatchObject({ code: 'wrong-device', message: expect.stringMatching(message) });
  });

  it('empties the FIFO, drops one record, divides by the reference and places points by index', async () => {
    const { vna, sent } = analyser({
      [hex('18 30 01')]: STALE,
      [hex('18 30 03')]: MINUS_HALF + HALF + MINUS_J_QUARTER,
    });
    const { frequencyHz, re, im } = await vna.sweep(BAND, 3);
    expect(frequencyHz).toEqual([5.8e9, 5.801e9, 5.802e9]);
    expect([re, im].map((part) => part.map((value) => value + 0))).toEqual([
      [0.5, 0, -0.5],
      [0, -0.25, 0],
    ]);
    await vna.close();
    expect(sent.slice(2)).toEqual([SET_UP, hex('18 30 01'), hex('18 30 03'), hex('20 26 02')]);
  });

  it('takes S21 from the third wave of each record', async () => {
    const through = (index) => hex(`00000000 00000010 1111111111111111 00000004 00000000 ${index} 0000000000a5`);
    const { vna } = analyser({
      [hex('18 30 01')]: STALE,
      [hex('18 30 03')]: ['0100', '0200', '0000'].map(through).join(''),
    });
    expect(await vna.sweepTransmission(BAND, 3)).toMatchObject({ re: [0, 0, 0], im: [-0.25, -0.25, -0.25] });
  });

  it('reads on until every index is present', async () => {
    const { vna } = analyser({
      [hex('18 30 01')]: [STALE, MINUS_J_QUARTER],
      [hex('18 30 03')]: HALF + MINUS_HALF + HALF,
    });
    expect((await vna.sweep(BAND, 3)).im[1]).toBe(-0.25);
  });

  it.each([
    ['an index past the sweep', { [hex('18 30 03')]: HALF + HALF + record(UNIT, UNIT, '0300') }, 'garbled'],
    ['no reference wave', { [hex('18 30 03')]: HALF + HALF + record('0'.repeat(16), UNIT, '0100') }, 'garbled'],
    ['a point that never comes', { [hex('18 30 03')]: HALF + HALF + MINUS_HALF }, 'garbled'],
    ['a reply that is cut short', { [hex('18 30 03')]: HALF }, 'timeout'],
  ])('fails on %s', async (_, script, code) => {
    await expect(analyser({ [hex('18 30 01')]: STALE, ...script }).vna.sweep(BAND, 3)).rejects.toMatchObject({ code });
  });

  it('refuses a band past its reach before it sends any of it, unless the rig says it reaches further', async () => {
    const v2 = { [VERSIONS]: hex('02 01 03 01 03') };
    const { vna, sent } = analyser(v2);
    await expect(vna.sweep(BAND, 3)).rejects.toThrow(/past the reach of NanoVNA V2.*50 kHz to 3 GHz/);
    expect(sent).toEqual([GREETING, VERSIONS]);
    expect((await analyser(v2, { maxHz: 6e9 }).vna.connect()).maxHz).toBe(6e9);
  });
});

describe('the LiteVNA emulator, on literal bytes', () => {
  const SWEEP = '23 00 00 fa b4 59 01 00 00 00  23 10 40 42 0f 00 00 00 00 00  21 20 65 00  21 22 01 00';
  const reflected = (bytes, at) => Buffer.from(bytes, 'latin1').readInt32LE(32 * at + 8);

  it('answers the probe and its registers, wherever a command is split', () => {
    const ask = talkToAnalyser('litevna');
    expect(ask('\r')).toBe('2');
    expect([...VERSIONS].map(ask).join('')).toBe(hex('02 01 02 02 02'));
    expect(ask(hex('23 00 01')) + ask(GREETING)).toBe('2');
  });

  it('gives 3232 bytes for 101 points, with indices that wrap and the open firmware’s reference', () => {
    const ask = talkToAnalyser('nanovna-v2');
    expect(ask(hex(`${SWEEP} 20 30 00`))).toBe('');
    ask(hex('18 30 01'));
    const bytes = Buffer.from(ask(hex('18 30 65')), 'latin1');
    const indices = Array.from({ length: 101 }, (_, at) => bytes.readUInt16LE(32 * at + 24));
    expect(bytes.length).toBe(3232);
    expect(indices[0]).not.toBe(0);
    expect(indices).toEqual(indices.map((_, at) => (indices[0] + at) % 101));
    expect(bytes.subarray(0, 8).toString('latin1')).toBe(hex(UNIT));
  });

  it('leaves no point out for a client that empties the FIFO and reads one sweep', () => {
    const ask = talkToAnalyser('litevna');
    for (const setUp of [SWEEP, '', '21 20 65 00 23 10 80 84 1e 00 00 00 00 00']) {
      const bytes = Buffer.from(ask(hex(`${setUp} 20 30 00`)) + ask(hex('18 30 65')), 'latin1');
      expect(new Set(Array.from({ length: 101 }, (_, at) => bytes.readUInt16LE(32 * at + 24))).size).toBe(101);
    }
  });

  it('corrects by itself in mode 3, until mode 0 is set', () => {
    const ask = talkToAnalyser('litevna', testLoad(0));
    expect(reflected(ask(hex(`${SWEEP} 20 26 03 20 30 00 18 30 01`)), 0)).toBe(0);
    expect(reflected(ask(hex('20 26 00 20 30 00 18 30 01')), 0)).not.toBe(0);
  });

  it('keeps old records until the FIFO is emptied, and one after that', () => {
    const load = testLoad(0);
    const ask = talkToAnalyser('nanovna-v2', load);
    ask(hex(`${SWEEP} 23 10 0000000000000000 20 30 00 18 30 01`));
    const old = reflected(ask(hex('18 30 01')), 0);
    load.size = 0.5;
    expect(reflected(ask(hex('18 30 40')), 63)).toBe(old);
    const after = ask(hex('20 30 00 18 30 02'));
    expect(reflected(after, 1)).not.toBe(old);
    load.size = 0;
    const again = ask(hex('20 30 00 18 30 02'));
    expect([reflected(again, 0), reflected(again, 1)]).toEqual([reflected(after, 1), old]);
  });
});
