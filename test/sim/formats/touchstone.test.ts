import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { renormalise } from '../../../sim/formats/touchstone/convert.js';
import { parseTouchstone } from '../../../sim/formats/touchstone/read.js';
import { writeTouchstone } from '../../../sim/formats/touchstone/write.js';
import { fuzzReader, refusalOf } from '../../support/refusal.js';

const near = (values) => values.map((value) => expect.closeTo(value, 12));
const real = (text, file) => Array.from(parseTouchstone(text, file).sRe);
const version2 = (ports, keywords, data, options = 'S RI') =>
  `[Version] 2.0\n# GHz ${options}\n[Number of Ports] ${ports}\n${keywords}\n[Network Data]\n${data}\n[End]\n`;

describe('a one-port as people save it', () => {
  it.each([
    '# GHz S RI R 50\n1.5 0.5 -0.25',
    '#ri r50 mhz s ! any order\n1500 .5 -2.5E-001 ! note',
    '# GHz S RI R 50,0\n1,5\t0,5\t-0,25',
    '# GHz;S;RI;R;50\n;;\n1,5;0,5;-0,25;',
    '# GHz S RI R 50 Ohm\n1.5,0.5,-0.25',
    '# GHz S RI\n1.5, 0.5, −0.25',
    '# GHz S RI\n1.5 5D-1 -.25',
    'Antenna 3, run 2\n# my notes\n\n# GHz S RI\nfreq re im\n1.5 0.5 -0.25',
  ])('%j', (text) => {
    for (const file of ['a.S1P', 'a.txt']) {
      const { frequencyHz, sRe, sIm, references } = parseTouchstone(text, file);
      expect([...frequencyHz, ...sRe, ...sIm, ...references.re]).toEqual([1.5e9, 0.5, -0.25, 50]);
    }
  });

  it('takes -inf dB as zero', () => {
    expect(real('# DB\n1 -inf 0\n2 -20 180', 'a.s1p')).toEqual(near([0, -0.1]));
  });
});

describe('matrix order', () => {
  it('is by columns for a version 1 two-port, and by rows for any other', () => {
    expect(real('# RI\n1 11 0 21 0 12 0 22 0', 'a.s2p')).toEqual([11, 12, 21, 22]);
    expect(real('# RI\n1 1 0 2 0 3 0\n4 0 5 0 6 0\n7 0 8 0 9 0', 'unnamed')).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 9]);
  });

  it('mirrors a triangle', () => {
    const data = '1 1 0 2 0 3\n0 4 0 5 0 6 0';
    expect(real(version2(3, '[Matrix Format] Lower', data), 'a.ts')).toEqual([1, 2, 4, 2, 3, 5, 4, 5, 6]);
    expect(real(version2(3, '[MATRIX FORMAT] upper', data), 'a.ts')).toEqual([1, 2, 3, 2, 4, 5, 3, 5, 6]);
  });
});

describe('other parameters', () => {
  const order = '[Two-Port Data Order] 12_21';
  // On 50 ohm, a series 50 ohm reflects 1/3 and passes 2/3; a shunt 50 ohm reflects −1/3.
  const series = near([1 / 3, 2 / 3, 2 / 3, 1 / 3]);
  const shunt = near([-1 / 3, 2 / 3, 2 / 3, -1 / 3]);

  it.each([
    ['# Y RI\n1 1 0 -1 0 -1 0 1 0', series],
    ['# Z RI\n1 1 0 1 0 1 0 1 0', shunt],
    ['# H RI\n1 1 0 -1 0 1 0 0 0', series],
    ['# G RI\n1 1 0 1 0 -1 0 0 0', shunt],
    [version2(2, order, '1 .02 0 -.02 0 -.02 0 .02 0', 'Y RI'), series],
    [version2(2, order, '1 50 0 50 0 50 0 50 0', 'Z RI'), shunt],
    [version2(2, order, '1 50 0 1 0 -1 0 0 0', 'H RI'), series],
  ])('%j', (text, expected) => {
    expect(real(text, 'a.s2p')).toEqual(expected);
  });

  it('renormalises a through, which has no Z or Y matrix', () => {
    const through = `0.96824583655185422 0`;
    const data = `1 -0.25 0 ${through} ${through} 0.25 0`;
    const text = version2(
      2,
      `${order}\n[Reference]\n50 ! feed\n30\n[Begin Information]\n[X] 1\n[End Information]`,
      data,
    );
    expect([...renormalise(parseTouchstone(text, 'a.ts'), 50).sRe]).toEqual(near([0, 1, 1, 0]));
  });
});

describe('port impedance comments', () => {
  const matched = (header, impedance = '30 -40') =>
    parseTouchstone(`${header}\n# RI\n1 0 0\n! Port Impedance ${impedance}`, 'a.s1p');

  it('follow the wave definition', () => {
    // S = 0 means Z = 30 + 40j in power waves and 30 − 40j in travelling waves: Γ = ±0.5j on 50 ohm.
    expect([...renormalise(matched('! exported with power definition'), 50).sIm]).toEqual(near([0.5]));
    expect([...renormalise(matched(''), 50).sIm]).toEqual(near([-0.5]));
  });

  it('may be wrapped, or be a diagonal matrix', () => {
    const point = '# RI\n1 0 0 0 0 0 0 0 0\n! Gamma 1 2\n! 3 4\n';
    for (const comment of [
      '! Port Impedance40 0\n!   60 0',
      '! Port Impedance 40 0 0 0\n! 0 0 60 0\n! Gamma 1 2\n! 3 4',
    ]) {
      expect([...parseTouchstone(point + comment, 'a.s2p').references.re]).toEqual([40, 60]);
    }
  });

  it('cannot renormalise a mode that is cut off', () => {
    expect(refusalOf(() => renormalise(matched('', '0 29'), 50))).toMatch(/port 1 at 1 GHz.*cut off/);
  });
});

it.each([
  ['a.s1p', '', /no Touchstone data/],
  ['a.s1p', '1 0.5 0', /:1: no option line/],
  ['a.s1p', '# GHz S IR\n1 0 0', /:1: "IR" has no meaning/],
  ['a.s1p', '# GHz MHz\n1 0 0', /MHZ contradicts/],
  ['a.s1p', '# R -50\n1 0 0', /above 0/],
  ['a.s1p', '#\nl.0 0 0\n2 0 0', /:2: "l.0" is not a finite number/],
  ['a.s1p', '#\n1 0 0\n2 NaN 0', /:3: "NaN" is not/],
  ['a.s1p', '#\n1 0 0\n2 0', /:3: this point has 2 numbers.*cut off/],
  ['a.s1p', '#\n2 0 0\n1 0 0\n2 0.5 0', /:4: 2 GHz has other values on line 2/],
  ['a.s1p', '# MHz\n1,000 0.5 0', /"1,000" is ambiguous/],
  ['a.s2p', '#\n1 0 0\n2 0 0\n3 0 0', /:2: this point has 3 numbers, but a 2-port needs 9/],
  ['a.s1p', '#\n1 0 0 0 0 0 0 0 0', /wrong number of ports/],
  ['a.s1p', '#\n1 0 0\n! Port Impedance 50 0\n2 0 0', /one is missing/],
  ['a.s2p', '#\n1 0 0 0 0 0 0 0 0\n! Port Impedance 50 0 5 0 5 0 50 0', /coupled port impedances/],
  ['a.s1p', '# Z RI\n1 -1 0', /no finite S-parameters at 1 GHz/],
  ['a.s1p', '# H\n1 1 0', /two-ports only/],
  ['a.ts', '[Version] 3.0', /"3.0" is not supported/],
  ['a.ts', version2(4, '[Mixed-Mode Order] D1,2', ''), /mixed-mode/],
  ['a.ts', version2(2, '', ''), /Two-Port Data Order/],
  ['a.ts', version2(1, '[Number of Frequencies] 2', '1 0 0'), /is 2, but the file holds 1/],
  ['a.ts', version2(1, '[Reference] 50 50', '1 0 0'), /2 reference impedances for 1/],
  ['a.ts', version2(1e9, '', ''), /from 1 to 512/],
])('refuses %s holding %j', (file, text, message) => {
  expect(refusalOf(() => parseTouchstone(text, file))).toMatch(message);
});

it('reads "R 0" only when it is told the reference', () => {
  const text = '# GHz S RI R 0\n1 0.5 0';
  expect(parseTouchstone(text, 'a.s1p', 377).references.re).toEqual([377]);
  expect(() => parseTouchstone(text, 'a.s1p')).toThrow(expect.objectContaining({ code: 'no_reference' }));
});

it('refuses an endless line before splitting it', () => {
  expect(refusalOf(() => parseTouchstone(`# RI\n${'1 '.repeat(2_000_001)}`, 'a.s1p'))).toMatch(/:2: the line has over/);
});

describe('properties', () => {
  const value = fc.double({ min: -0.15, max: 0.15, noNaN: true }).map((number) => number + 0);
  const network = fc.tuple(fc.integer({ min: 1, max: 6 }), fc.integer({ min: 1, max: 3 })).chain(([ports, points]) => {
    const values = fc.array(value, { minLength: points * ports ** 2, maxLength: points * ports ** 2 });
    const frequencyHz = Array.from({ length: points }, (_, point) => (1e9 * point) / 3);
    return fc
      .record({ sRe: values, sIm: values, referenceOhm: fc.integer({ min: 5, max: 400 }) })
      .map((rest) => ({ ports, frequencyHz, ...rest }));
  });

  it('reads back exactly what it wrote, whatever the comments say', () => {
    fc.assert(
      fc.property(
        network,
        fc.string({ unit: fc.constantFrom('\n', '\r', '# MHz', '1 2 3', 'θ') }),
        (written, comment) => {
          const read = renormalise(parseTouchstone(writeTouchstone(written, [comment]), 'a'), written.referenceOhm);
          expect([read.ports, ...read.frequencyHz, ...read.sRe, ...read.sIm]).toEqual([
            written.ports,
            ...written.frequencyHz,
            ...written.sRe,
            ...written.sIm,
          ]);
        },
      ),
    );
  });

  it('renormalises there and back', () => {
    const onto = (source, ohm) => renormalise(parseTouchstone(writeTouchstone(source), 'a'), ohm);
    fc.assert(
      fc.property(network, (written) => {
        const back = onto(onto(written, 75), written.referenceOhm);
        expect([...back.sRe, ...back.sIm]).toEqual(near([...written.sRe, ...written.sIm]));
      }),
    );
  });

  it.each([
    '# MHz S DB R 50\n1 1 2 3 4 5 6 7 8\n! Port Impedance 50 1 60 2\n2 1 2 3 4 5 6 7 8\n! Port Impedance 50 1 60 2\n1 2 3 4 5',
    version2(2, '[Two-Port Data Order] 12_21\n[Reference] 50 25', '1 1 2 3 4 5 6 7 8\n[Noise Data]\n1 2 3 4 5', 'Z MA'),
  ])('gives finite numbers or a refusal for damaged file %#', (sample) => {
    fuzzReader(sample, ['!', '#', '[', 'e999', 'e300', '-inf', '(1+2j)'], 'a', (text) => {
      const { sRe, sIm, frequencyHz } = renormalise(parseTouchstone(text, 'a'), 50);
      expect([...sRe, ...sIm, ...frequencyHz].every(Number.isFinite)).toBe(true);
    });
  });
});
