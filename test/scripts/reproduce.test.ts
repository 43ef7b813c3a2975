import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { sectionMarkdown, unexplained } from '../../scripts/reproduce/comparison.js';
import { limits } from '../../scripts/reproduce/limits.js';
import { publishedCircuits } from '../../scripts/reproduce/published-circuits.js';
import { ROOT } from '../support/environment.js';

it('shows a reason only past 10%, and reports a missing one', () => {
  const comparisons = [
    { name: 'near', published: 10, ours: 10.9, reason: 'Not needed.' },
    { name: 'far', published: 10, ours: 8.9, reason: 'A cause.' },
    { name: 'words', published: 'small', ours: 3 },
    { name: 'odd', published: 10, ours: 12 },
    { name: 'broken', published: 10, ours: Number.NaN },
  ];
  const section = { title: 'T', method: 'M', comparisons };
  expect(unexplained([section]).map(({ name }) => name)).toEqual(['odd', 'broken']);
  expect(sectionMarkdown(section)).toContain('| far | 10:1 | **8.90:1 (−11%)** |');
  expect(sectionMarkdown(section)).toContain('**far.** A cause.');
  expect(sectionMarkdown(section)).not.toContain('Not needed.');
});

it('the page holds what the sections that need no search give today', () => {
  const page = readFileSync(join(ROOT, 'docs', 'project', 'reproduction.md'), 'utf8');
  for (const section of [publishedCircuits(), limits()]) expect(page).toContain(sectionMarkdown(section));
  expect(page).not.toContain('Not explained');
  expect(page.match(/^\|.*(plane|volume) \|.*, \d+ Ω \|$/gm)).toHaveLength(12);
});
