import { describe, expect, it } from 'vitest';
import { parseSweeps, parseTouchstone } from '../../../sim/formats/touchstone/read.js';
import { fuzzReader, refusalOf } from '../../support/refusal.js';

const near = (values) => values.map((value) => expect.closeTo(value, 5));
const read = (text, file = 'a.csv') => parseTouchstone(text, file);

const CITI = `CITIFILE A.01.01\n#NA VERSION N5230A\nNAME CH1\nVAR Freq MAG 2\nDATA S[1,1] RI
SEG_LIST_BEGIN\nSEG 1e9 2e9 2\nSEG_LIST_END\nBEGIN\n0,0.5\n-1E-1,0\nEND\n`;
const MDIF = `VAR w(real) = 2\nBEGIN cell\n% freq(real) S[1,1](complex)\n% PortZ[1](complex)
1e9 0 0.5\n50 0\n2e9 -0.1 0\n50 0\nEND\n`;
const PNA = `!CSV A.01.01\n!Source: Standard\n\nBEGIN CH1_DATA\nFreq(Hz),S21(DB),S21(DEG)\n1,0,0\nEND\n
BEGIN CH2_DATA\nFreq(Hz),S11(DB),S11(DEG)\n1000000000,-6.0206,90\n2000000000,-20,180\nEND\n`;

describe('S11 of 0.5j at 1 GHz and −0.1 at 2 GHz', () => {
  it.each([
    ['R&S', '# Version 1.00\n#\nfreq[Hz];re:Trc1_S11;im:Trc1_S11;\n1,0E+009;0,0;5,0E-001;\n2,0E+009;-1,0E-001;0;'],
    [
      'R&S, with a memory trace',
      'freq;mag:Trc1_S11;ang:Trc1_S11;mag:Mem2[Trc1]_S11;ang:Mem2[Trc1]_S11\n1e9;.5;90;1;0\n2e9;.1;180;1;0',
    ],
    ['a PNA with two channels', PNA],
    ['a PNA, as displayed', 'Freq(Hz),S11 Log Mag(dB),S11 Phase(°)\n1e9,-6.0206,90\n2e9,-20,-180'],
    [
      'HFSS',
      '"w [mm]","Freq [MHz]","mag(St(a_T1,a_T1)) []","ang_rad(St(a_T1,a_T1)) [rad]"\n2,1000,.5,1.570796\n2,2000,.1,3.141593',
    ],
    ['HFSS, unquoted', 'Freq [GHz],im(S(1,1)) [],re(S(1,1)) []\n2,0,-0.1\n1,0.5,0'],
    ['HFSS, as impedance', 'Freq [GHz]\tre(Z(1,1)) [ohm]\tim(Z(1,1)) [kOhm]\n1\t30\t0.04\n2\t40.90909\t0'],
    ['CST', '#"Frequency / GHz"\t"S1,1 [Re]"\t"S1,1 [Im]"\n#------\n1\t0\t0.5\n2\t-0.1\t0'],
    ['LibreVNA', 'Frequency,S11_Real,S11_Imaginary\n1000000000,0,0.5\n2000000000,-0.1,0'],
    ['a spreadsheet', 'Run 2\n\nFrequency;Real;Imag\n1 GHz;"0";"0,5"\n;;\n2000 MHz;-0,1;0\nEnd of run'],
    ['a table with a row of units', 'Freq,S11 mag,S11 phase\nGHz,dB,rad\n1,-6.0206,1.570796\n2,-20,3.141593'],
    ['a table with labelled rows', 'label,im S11,re S11,freq\nlow,0.5,0,1e9\n,0,-0.1,2e9'],
    ['CITI', CITI],
    ['CITI in dB', CITI.replace('RI', 'DBANGLE').replace('0,0.5\n-1E-1,0', '-6.0206, 90\n-20, 180')],
    ['MDIF', MDIF],
    [
      'MDIF of the older form',
      'BEGIN ACDATA\n# AC ( MHZ S MA R 50 FC 1 0 )\n%F N11X N11Y\n1000 .5 90\n2000 .1 180\nEND\nBEGIN NDATA\n% F nfmin n11x n11y rn\n1 1 0 0 1\nEND',
    ],
    ['Touchstone out of order', '# GHz S RI\n2 -0.1 0\n1 0 0.5\n2 -0.101 0'],
  ])('is read from %s', (_, text) => {
    const { frequencyHz, sRe, sIm, references } = read(text);
    expect([...frequencyHz]).toEqual([1e9, 2e9]);
    expect([...sRe, ...sIm]).toEqual(near([0, -0.1, 0.5, 0]));
    expect(references.re[0]).toBe(50);
  });
});

it('says what it assumed or passed over, and heeds a stated reference', () => {
  const text = 'freq[GHz],re:S22,im:S22,re:S21,im:S21,db:S12\n1,0.1,0,0.2,0,-3';
  expect(read(text).notes.join(' ')).toMatch(/"db:S12".*without S\(2,1\).*in order, 2\..*50 Ω/);
  expect(read(`! Z0 = 75 ohm\n${text}`).references.re).toEqual([75]);
  expect(read(PNA).notes[0]).toMatch(/2 tables/);
});

it('puts each entry in its place, and marks those that are absent', () => {
  const text = 'f (GHz),re S22,im S22,re S21,im S21,re S11,im S11\n1,.4,0,.3,0,.1,0';
  expect(read(text)).toMatchObject({ sRe: Float64Array.of(0.1, 0, 0.3, 0.4), absent: ['S(1,2)'] });
});

it('splits a file by its other variables, wherever the frequency stands among them', () => {
  const citi = `CITIFILE A.01.00\nVAR freq MAG 2\nVAR theta MAG 2\nDATA S[1,1] RI\nVAR_LIST_BEGIN\n1e9\n2e9\nVAR_LIST_END
VAR_LIST_BEGIN\n0\n10\nVAR_LIST_END\nBEGIN\n.1,0\n.2,0\n.3,0\n.4,0\nEND`;
  const tall = 'theta,Freq (GHz),re(S11),im(S11)\n0,1,.1,0\n10,1,.2,0\n0,2,.3,0\n10,2,.4,0';
  const titles = [0, 10].flatMap((theta) => ['re', 'im'].map((part) => `"${part}(S(1,1)) [] - theta='${theta}'"`));
  const trailing =
    '# S parameters\nFreq (GHz),re(S11),im(S11),GainPhi,theta\n1,.1,0,5,0\n1,.2,0,6,10\n2,.3,0,7,0\n2,.4,0,8,10';
  for (const text of [citi, tall, trailing, `"Freq [GHz]",${titles}\n1,.1,0,.2,0\n2,.3,0,.4,0`]) {
    expect(parseSweeps(text, 'a').map(({ variables, sRe }) => [...variables, ...sRe])).toEqual([
      ['theta = 0', 0.1, 0.3],
      ['theta = 10', 0.2, 0.4],
    ]);
    expect(refusalOf(() => read(text))).toMatch(/holds 2 sweeps, such as that at theta = 10/);
  }
});

describe('HFSS data that were not renormalised', () => {
  const head = '!Data is not renormalized\n# GHZ S RI\n';

  it('take impedances from the ends of the lines, and keep them with their points', () => {
    const { references } = read(
      `${head}2 0 0 ! Gamma ! 0 41 ! Port Impedance 91 0\n1 0 0 ! Port Impedance90 0`,
      'a.s1p',
    );
    expect([...references.re]).toEqual([90, 91]);
  });

  it('draw a note if nothing gives the impedance', () => {
    expect(read(`${head}1 0 0`, 'a.s1p').notes).toEqual([expect.stringMatching(/not renormalised/)]);
    expect(parseTouchstone(`${head}1 0 0`, 'a.s1p', 90)).toMatchObject({ references: { re: [90] }, notes: [] });
  });
});

it.each([
  ['Freq(Hz),S11(DB)\n1e9,-3', /:1: no reflection.*phase/],
  ['Frequency, Formatted Data, Formatted Data\n1e9,-3,0', /does not say what it holds/],
  ['freq,re S11,im S11\n1,0,0', /unit of "freq" is not given/],
  ['freq,real,imag\n1e9,48,12', /:2: .*too large for a reflection/],
  ['freq,S11 mag,S11 phase\n1e9,-2,12', /:2: .*decibels/],
  ['freq,re S11,im S11\n1e9,0,0\n2e9,0', /:3: this row has 2 cells/],
  ['freq,re S11,im S11\n1e9,0,0\n#REF!,0,0', /:3: "freq" must be a number/],
  [CITI.replace('-1E-1,0\n', ''), /:9: .*2 numbers, but needs 4/],
  [CITI.replace('2e9 2', '2e9 1e12'), /:7: SEG takes/],
  [MDIF.replace('END', ''), /:2: .*cut off/],
])('refuses %j', (text, message) => {
  expect(refusalOf(() => read(text))).toMatch(message);
});

it.each([CITI, MDIF, PNA])('gives finite numbers or a refusal for damaged file %#', (sample) => {
  fuzzReader(sample, ['"', '(', '\nEND\n', '\nBEGIN\n', 'e999', '%'], 'a.csv', (text) => {
    const { frequencyHz, sRe, sIm } = read(text);
    expect([...frequencyHz, ...sRe, ...sIm].every(Number.isFinite)).toBe(true);
  });
});
