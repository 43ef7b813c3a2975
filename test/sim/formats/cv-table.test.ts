import fc from 'fast-check';
import { expect, it } from 'vitest';
import { parseCvTable } from '../../../sim/formats/cv-table.js';
import { fuzzReader, refusalOf } from '../../support/refusal.js';

const read = (text, column?) => parseCvTable(text, 'cv.csv', column);

it.each([
  'V,C (pF)\n0,2.35\n1.5,1.4\n15,0.466',
  'biasV,capacitanceF\n0,2.35e-12\n1.5,1.4e-12\n15,4.66e-13',
  'VR [mV];CT [fF]\n0;2350\n1500;1400\n15000;466',
  'sep=;\nBias sweep; SMV1231\n"A stray quote\n\nReverse voltage (V);C_pF;\n0;2,35;\n;;\n1,5;1,400;\n15;0,466;\nSource: datasheet',
  'Voltage,Capacitance\nV,pF\n0,2.35\n1.5,1.4\n15,0.466',
  '"Bias, V","C, pF"\n"0","2,35"\n"1,5","1,4"\n"15","0,466"',
  'Vr\tC/PF\tQ\n15\t0.466\t9\n1.5\t1.4\t\n0\t2.35\t7',
  '# Bias (V)   C (pF)\n  0     2.35\n  1.5   1.4\n# repeat\n  15    0.466\n',
  '| V | SMV1231 (pF) |\n|---|---|\n| 0 | 2.35 |\n| 1 | - |\n| 1.5 | 1.4 |\n| 15 | 0.466 |',
  'Bias (V),C (pF)\nV,-\n0,2.35\n1.5,1.4\n15,0.466',
  'Bias （V）,C （pF）\n０,２．３５\n1.5,1.4\n15,0.466',
  'v,c\n0 V,2.35 pF\n1500mV,1.4pF\n15V,466fF',
  'Frequency (Hz),Cp (F),DC Bias (V)\n1e6,4.66e-13,-15\n1e6,1.4e-12,−1.5\n1e6,2.35e-12,-0',
  'V,C @ f=1MHz in picofarads\n0,2.35\n1.5,1.4\nV,C @ f=1MHz in picofarads\n1.5,1.4\n15,0.466',
  'Time,Cs_AB,Rs_AB,DCV_AB,F_AB,CVU1S\n1,2.35E-12,2,0,1E6,0\n2,1.4E-12,2,-1.5,1E6,0\n3,4.66E-13,2,-15,1E6,0',
  'AC level (V),DC bias (V),Cp (pF)\n0.03,0,2.35\n0.03,1.5,1.4\n0.03,15,0.466',
  `SetupTitle, CV\n${'AnalysisSetup, Name, Vbias, 1, 2\n'.repeat(300)}DataName, Vak, Cp, D
 datavalue , 0, 2.35E-12, 0.1\nDataValue, -1.5, 1.4E-12, 0.1\nDataValue, -15, 4.66E-13, 0.1`,
])('reads %j', (text) => {
  expect(read(text).map(({ curve }) => curve)).toEqual([
    { kind: 'table', biasV: [0, 1.5, 15], capacitanceF: [2.35e-12, 1.4e-12, 0.466e-12] },
  ]);
});

it.each([
  ['a sweep there and back', '0,2.01\n5,1.49\n10,1\n5,1.51\n0,1.99', /5 points were averaged into 3/],
  ['digitised points', '10,1\n5.01,1.52\n0,2\n4.99,1.48', /4 points were averaged into 3/],
  ['an offset at 0 V', '0.05,2.005\n-5,1.5\n-10,1', /0 V was interpolated/],
])('makes one curve of %s', (_, rows, note) => {
  const [{ curve, notes }] = read(`V,C (pF)\n${rows}`);
  expect(curve.biasV).toEqual([0, 5, 10].map((volts) => expect.closeTo(volts, 9)));
  expect(curve.capacitanceF).toEqual([2e-12, 1.5e-12, 1e-12].map((farads) => expect.closeTo(farads, 18)));
  expect(notes.join()).toMatch(note);
});

it('leaves out the forward end of a sweep', () => {
  const [{ curve, notes }] = read('V,C (pF)\n-3,1\n-2,1.2\n-1,1.5\n0,2\n0.5,3');
  expect([curve.biasV, notes[1]]).toEqual([[0, 1, 2, 3], '1 row(s) in forward bias were left out.']);
});

it('picks a column by name, and skips its gaps', () => {
  const text = 'V,SMV1231 (pF),SMV2019 (pF)\n0,2.35,2.22\n15,0.466,0.32\n20,-,0.30';
  expect(read(text).map(({ name, curve }) => [name, curve.biasV.length])).toEqual([
    ['SMV1231', 2],
    ['SMV2019', 3],
  ]);
  expect(read(text, 'smv2019')).toMatchObject([{ name: 'SMV2019' }]);
  expect(refusalOf(() => read(text, 'SMV2018'))).toMatch(/Did you mean "SMV2019"/);
});

it('keeps flat steps, levels noise and says so', () => {
  const [{ curve, notes }] = read('V,pF\n0,2\n-1,1\n-2,1\n-3,1.005');
  expect(curve.capacitanceF).toEqual([2e-12, 1e-12, 1e-12, 1e-12]);
  expect(notes).toEqual([expect.stringMatching(/Negative voltages/), expect.stringMatching(/1 value.*held level/)]);
});

it.each([
  ['0,2.35\n1,1.58', /:1: found no header/],
  ['V,C\n0,2.35\n1,1.58', /:2: the unit of "2.35" is not given/],
  ['V,C (F)\n0,2.35\n1,1.58', /:2: 2.35 F is not a varactor's/],
  ['V,C (pF)\n0,2,35\n1,1,58', /:2: this row has 3 cells.*semicolons/],
  ['V;C (fF)\n0;2,350\n1;1,580', /:2: .*could be 2.350 or 2350/],
  ['V;C (fF)\n0,5;2.350\n1;980', /:2: "2.350" is ambiguous/],
  ['V,C (pF)\n-1,1.58\n0,2.35\n0.3,3', /:2: .*both signs/],
  ['V,C (pF)\n0,1\n1,2', /:3: capacitance rises from 1 pF to 2 pF/],
  ['V,C (pF)\n0,2\n1,1.5\n1,1.4', /:4: 1 V has another capacitance on line 3/],
  ['V,C (pF)\n0,2\n\nabc,1.5\n2,1', /:4: "V" must be a number/],
  ['V,C (pF)\n0,2\n1,0', /:3: a capacitance must be above 0/],
  ['V,C (pF)\n0,2', /at least two rows/],
  ['V,C (pF)\n0,2\n"1,1\n2,1', /:3: a quotation mark is never closed/],
  ['Vr,Bias,C (pF)\n0,0,2\n1,1,1', /both "Vr" and "Bias"/],
])('refuses %j', (text, message) => {
  expect(refusalOf(() => read(text))).toMatch(message);
});

it('reads any falling table in any order, separator and decimal mark', () => {
  const steps = fc.uniqueArray(fc.integer({ min: 0, max: 3000 }), { minLength: 2 });
  const style = fc.constantFrom([',', '.'], [';', '.'], [';', ','], ['\t', ','], ['  ', '.']);
  fc.assert(
    fc.property(steps, style, fc.constantFrom(1, -1), (hundredths, [separator, mark], sign) => {
      const cell = (value) => (value / 100).toFixed(2).replace('.', mark);
      const rows = hundredths.map((step) => cell(sign * step) + separator + cell(4000 - step));
      const [{ curve }] = read([`V${separator}C (pF)`, ...rows].join('\n'));
      const sorted = hundredths.toSorted((a, b) => a - b);
      expect(curve.biasV).toEqual(sorted.map((step) => step / 100));
      expect(curve.capacitanceF).toEqual(sorted.map((step) => Number(`${4000 - step}e-14`)));
    }),
  );
});

it('gives a falling curve or a refusal for a damaged table', () => {
  fuzzReader('Title\nV,C (pF)\n0,2.35\n1.5,1.4\n4,0.8\n15,0.466\n', ['"', ';', '\t', 'e999', 'F'], 'cv.csv', (text) => {
    for (const { curve } of read(text)) {
      expect(curve.capacitanceF).toEqual(curve.capacitanceF.filter((value) => value > 0).sort((a, b) => b - a));
    }
  });
});
