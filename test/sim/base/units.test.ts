import { expect, test } from 'vitest';
import { formatQuantity, parseQuantity } from '../../../sim/base/units.js';
import { checkBand, frequencyGrid, parseBand } from '../../../sim/scan/band.js';

test.each([
  ['2.4GHz', 'Hz', 2.4e9],
  ['2400 MHz', 'Hz', 2.4e9],
  [' 2,4 ghz ', 'Hz', 2.4e9],
  ['1e9', 'Hz', 1e9],
  ['40fF', 'F', 4e-14],
  ['.7 nH', 'H', 7e-10],
  ['−30°', 'deg', -30],
  ['23mm', 'm', 0.023],
  ['0,125 V', 'V', 0.125],
])('%s is read in %s', (text, unit, value) => {
  expect(parseQuantity(text, unit, 'it')).toBe(value);
});

test.each(['', 'GHz', '2.4 pF', '1e999', '0x10', '2.4.1', '5constructor', null, Number.NaN])(
  '%j is not a frequency',
  (given) => {
    expect(() => parseQuantity(given, 'Hz', 'lowHz')).toThrow(/^lowHz must be a number in Hz/);
  },
);

test('a comma that could group thousands is not guessed at', () => {
  expect(() => parseQuantity('2,400 MHz', 'Hz', 'lowHz')).toThrow(/could be 2.400 or 2400/);
});

test('quantities print with an SI prefix', () => {
  expect([formatQuantity(4e-14, 'F'), formatQuantity(999.99e6, 'Hz'), formatQuantity(0, 'H')]).toEqual([
    '40 fF',
    '1 GHz',
    '0 H',
  ]);
});

test('a band must run upward and lie inside the allowed one', () => {
  const allowed = { lowHz: 1e9, highHz: 5e9 };
  expect(checkBand('2.4GHz:2500MHz', allowed)).toEqual({ lowHz: 2.4e9, highHz: 2.5e9 });
  expect(() => parseBand('3GHz:2GHz')).toThrow(/runs upward/);
  expect(() => checkBand({ lowHz: 4e9, highHz: 6e9 }, allowed)).toThrow(/1 GHz to 5 GHz/);
  expect([...frequencyGrid(allowed, 3)]).toEqual([1e9, 3e9, 5e9]);
});
