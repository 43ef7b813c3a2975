import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { formatCsv } from '../../../sim/formats/csv-writer.js';
import { escapeMarkup } from '../../../sim/formats/markup.js';

it('keeps text in CSV from being a formula, and numbers as they are', () => {
  expect(formatCsv([['=1+1', ' @a', '-x', -1.5, null, 'a;=b']])).toBe(`'=1+1,' @a,'-x,-1.5,,"a;=b"\n`);
});

it('writes CSV that reads back cell for cell', () => {
  const cell = fc.string({ unit: fc.constantFrom(...'a", ;\n\r') }).map((text) => `x${text}`);
  fc.assert(
    fc.property(fc.array(fc.tuple(cell, cell)), (rows) => {
      expect(parse(formatCsv(rows))).toEqual(rows);
    }),
  );
});

it('escapes markup and drops what XML forbids', () => {
  expect(escapeMarkup(`<a b="c" d='e'>&\x00\x1b\ud800\n📡`)).toBe(
    '&lt;a b=&quot;c&quot; d=&#39;e&#39;&gt;&amp;\ufffd\ufffd\ufffd\n📡',
  );
});
