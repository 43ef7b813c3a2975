import {
  chmodSync,
  lstatSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { beforeEach, describe, expect, it, onTestFinished } from 'vitest';
import { writeAtomically } from '../../../../controller/config/files/write-atomically.js';

let folder = '';
const at = (name) => join(folder, name);
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'tcda-write-'));
  return () => rmSync(folder, { recursive: true });
});

describe('writeAtomically', () => {
  it.each([0o666, 0o755, 0o600, 0o444])('keeps mode %i under a strict umask', (mode) => {
    writeFileSync(at('file'), 'old');
    chmodSync(at('file'), mode);
    const umask = process.umask(0o077);
    onTestFinished(() => void process.umask(umask));
    writeAtomically(at('file'), 'new');
    expect(statSync(at('file')).mode & 0o7777).toBe(mode);
    expect(readdirSync(folder)).toEqual(['file']);
  });

  it.each([true, false])('writes through a chain of links (its end exists: %s)', (exists) => {
    if (exists) writeFileSync(at('file'), 'old');
    symlinkSync(at('file'), at('second'));
    symlinkSync('second', at('first'));
    writeAtomically(at('first'), 'new');
    expect(readFileSync(at('file'), 'utf8')).toBe('new');
    for (const link of ['first', 'second']) expect(lstatSync(at(link)).isSymbolicLink()).toBe(true);
  });

  it('follows ".." from where a link really is, and makes the folder that it points into', () => {
    mkdirSync(at('a/b'), { recursive: true });
    symlinkSync('a/b', at('short'));
    symlinkSync('../new/file', at('a/b/link'));
    writeAtomically(at('short/link'), 'new');
    expect(readFileSync(at('a/new/file'), 'utf8')).toBe('new');
  });

  it('refuses a loop of links', () => {
    symlinkSync('loop', at('loop'));
    expect(() => writeAtomically(at('loop'), 'new')).toThrow(/form a loop/);
    expect(lstatSync(at('loop')).isSymbolicLink()).toBe(true);
  });
});
