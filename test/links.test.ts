import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { ROOT } from './support/environment.js';

const SOURCES = ['.ci', 'cli', 'controller', 'dashboard', 'designs', 'examples', 'firmware', 'hal', 'scripts', 'sim'];

const read = (path) => readFileSync(join(ROOT, path), 'utf8');
const filesIn = (folder) =>
  readdirSync(join(ROOT, folder), { recursive: true })
    .map((name) => join(folder, name))
    .filter((path) => !path.includes('node_modules') && statSync(join(ROOT, path)).isFile());
const withoutBlocks = (text) => text.replace(/^ *(`{3,})[^\n]*\n[\s\S]*?^ *\1 *$/gm, '');

/** As GitHub makes them from the headings: a repeat gets a number. */
function anchorsIn(text) {
  const seen = new Map();
  return [...withoutBlocks(text).matchAll(/^#+ +(.*)$/gm)].map(([, heading]) => {
    const words = heading.replace(/\[(.*?)]\(.*?\)/g, '$1').trim();
    const slug = words
      .toLowerCase()
      .replace(/[^\p{L}\p{M}\p{Nd}_ -]/gu, '')
      .replaceAll(' ', '-');
    seen.set(slug, (seen.get(slug) ?? -1) + 1);
    return seen.get(slug) > 0 ? `${slug}-${seen.get(slug)}` : slug;
  });
}

/** Inline links, images, reference definitions and HTML, less those that leave the project. */
function linksIn(text) {
  const prose = withoutBlocks(text).replace(/`[^`\n]*`/g, '');
  return [...prose.matchAll(/]\(<?([^\s)>]+)|^\[[^\]]+]: +(\S+)|\b(?:src|href)="([^"]+)"/gm)]
    .map((match) => match.slice(1).find(Boolean))
    .filter((link) => !/^[a-z]+:/.test(link));
}

function isBroken(link, page) {
  const [file, anchor] = decodeURIComponent(link).split('#');
  const path = file ? join(dirname(page), file) : page;
  if (!existsSync(join(ROOT, path))) return true;
  return anchor !== undefined && path.endsWith('.md') && !anchorsIn(read(path)).includes(anchor);
}

describe('links', () => {
  it('are found, and told broken', () => {
    const page =
      '[a](CONTRIBUTING.md#checks) ![b](no.svg) [c](CONTRIBUTING.md#no) `[d](code.md)` [e](https://example.org)\n<img src="no.png">';
    const found = linksIn(page).map((link) => [link, isBroken(link, 'README.md')]);
    expect(found).toEqual([
      ['CONTRIBUTING.md#checks', false],
      ['no.svg', true],
      ['CONTRIBUTING.md#no', true],
      ['no.png', true],
    ]);
  });

  it('in the manual lead to a file, and to a heading in it', () => {
    const pages = ['README.md', 'CONTRIBUTING.md', ...filesIn('docs').filter((path) => path.endsWith('.md'))];
    const links = pages.flatMap((page) => linksIn(read(page)).map((link) => ({ page, link })));
    expect(links.length).toBeGreaterThan(pages.length);
    expect(links.filter(({ page, link }) => isBroken(link, page))).toEqual([]);
  });

  it('from messages, comments and examples lead to a page', () => {
    const named = SOURCES.flatMap(filesIn).flatMap((file) =>
      [...read(file).matchAll(/\bdocs\/[\w/-]+\.[a-z]+(?:#[\w-]+)?/g)].map(([link]) => ({ file, link })),
    );
    expect(named.length).toBeGreaterThan(0);
    expect(named.filter(({ link }) => isBroken(link, 'README.md'))).toEqual([]);
  });
});
