import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync, truncateSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readText } from '../../../../controller/config/files/read-text.js';
import { writeAtomically } from '../../../../controller/config/files/write-atomically.js';
import { refusalOf } from '../../../support/refusal.js';
import { scratchDir, scratchFile } from '../../../support/scratch.js';

const utf32 = (text) => Buffer.from(Uint32Array.from([...text], (character) => character.codePointAt(0)).buffer);
const ENCODERS = {
  'UTF-8': (text) => Buffer.from(text),
  'UTF-16LE': (text) => Buffer.from(text, 'utf16le'),
  'UTF-16BE': (text) => Buffer.from(text, 'utf16le').swap16(),
  'UTF-32LE': utf32,
  'UTF-32BE': (text) => utf32(text).swap32(),
};

describe('readText', () => {
  it.each(Object.keys(ENCODERS))('reads %s with or without a mark, with any line ends', (encoding) => {
    const text = 'θ = 60°\n\nC (µF) 📡\n';
    for (const mark of ['', '\ufeff']) {
      for (const end of ['\n', '\r\n', '\r', '\r\r\n']) {
        expect(readText(scratchFile('a', ENCODERS[encoding](mark + text.replaceAll('\n', end))))).toBe(text);
      }
    }
  });

  it('falls back to Windows-1252', () => {
    expect(readText(scratchFile('a', Buffer.from('60\xb0 \x96 2\xa0\xb5F\x85\x1a', 'latin1')))).toBe('60° – 2 µF…');
  });

  it('keeps UTF-8 that has a stray byte, and does not guess at other code pages', () => {
    const stray = Buffer.concat([Buffer.from('θ (°) '), Buffer.from([0xe9])]);
    expect(readText(scratchFile('a', stray))).toBe('θ (°) \ufffd');
    expect(readText(scratchFile('a', Buffer.from('\xd1\xf2\xe5\xed\xe4 1, Gr\xf6\xdfe', 'latin1')))).toBe(
      '\ufffd 1, Größe',
    );
  });

  it('names what is wrong with a path or a file', () => {
    const dir = scratchDir();
    const refusal = (path) => refusalOf(() => readText(path));
    expect(refusal(join(dir, 'absent'))).toMatch(/absent: there is no such file/);
    expect(refusal(dir)).toMatch(/a folder/);
    expect(refusal(scratchFile('a.csv', 'PK\x03\x04'))).toMatch(/save the sheet as CSV/);
    expect(refusal(scratchFile('a', Buffer.from([137, 80, 78, 71, 13, 10, 0, 0])))).toMatch(/binary/);
    const large = scratchFile('large', '');
    truncateSync(large, 3e9);
    expect(refusal(large)).toMatch(/3 GB, and the limit is 100 MB/);
  });
});

describe('writeAtomically', () => {
  it('makes folders and leaves no draft', () => {
    const path = join(scratchDir(), 'a', 'b.txt');
    writeAtomically(path, 'one');
    writeAtomically(path, 'two');
    expect(readFileSync(path, 'utf8')).toBe('two');
    expect(readdirSync(dirname(path))).toEqual(['b.txt']);
  });

  it('keeps the old file when the write fails', () => {
    const path = scratchFile('a.txt', 'old');
    expect(() => writeAtomically(path, undefined)).toThrow(/Cannot write/);
    expect(readFileSync(path, 'utf8')).toBe('old');
    expect(readdirSync(dirname(path))).toEqual(['a.txt']);
  });

  it('keeps links and permissions', () => {
    const path = scratchFile('a.txt', 'old');
    chmodSync(path, 0o600);
    symlinkSync(path, `${path}.link`);
    writeAtomically(`${path}.link`, 'new');
    expect(readFileSync(path, 'utf8')).toBe('new');
    expect(statSync(path).mode & 0o777).toBe(0o600);
    expect(lstatSync(`${path}.link`).isSymbolicLink()).toBe(true);
  });

  it('refuses a folder', () => {
    expect(refusalOf(() => writeAtomically(scratchDir(), ''))).toMatch(/a folder, not a file/);
  });
});
