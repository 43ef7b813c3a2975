import { randomUUID } from 'node:crypto';
import {
  chmodSync,
  lstatSync,
  mkdirSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { mkdir, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, isAbsolute, sep } from 'node:path';
import { fileError } from './file-error.js';

/** `join` would cancel a `..` against the name before it, which is wrong where that name is a link. */
const beside = (path: string, name: string): string => `${realpathSync.native(dirname(path))}${sep}${name}`;

/** Where a chain of symbolic links ends, whether or not a file is there. */
function endOfLinks(path: string): string {
  if (!lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return path;
  const target = readlinkSync(path);
  return endOfLinks(isAbsolute(target) ? target : beside(path, target));
}

function replaceFile(path: string, data: string | Uint8Array, mode?: number): void {
  mkdirSync(dirname(path), { recursive: true });
  const draft = beside(path, `.${randomUUID()}.tmp`);
  try {
    writeFileSync(draft, data, { flag: 'wx', flush: true, mode });
    // The umask may have taken bits away. A disk with no modes of its own, such as FAT, may refuse a change.
    if (mode !== undefined && statSync(draft).mode !== mode) chmodSync(draft, mode);
    renameSync(draft, path);
  } finally {
    rmSync(draft, { force: true });
  }
}

/**
 * Leaves either the old file or the whole new one, even after a crash. Makes missing folders, follows symbolic links
 * and keeps an existing file's permissions. A device or pipe, such as `/dev/stdout`, is written in place.
 */
export function writeAtomically(path: string, data: string | Uint8Array): void {
  try {
    // This also refuses a loop of links.
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing && !existing.isFile()) writeFileSync(path, data);
    else replaceFile(endOfLinks(path), data, existing?.mode);
  } catch (error) {
    throw fileError(error, 'write', path);
  }
}

/** As atomic, for a file of the data folder that is written while a ramp may be running: it never blocks on the disk. */
export async function writeInBackground(path: string, data: string): Promise<void> {
  const draft = `${dirname(path)}${sep}.${randomUUID()}.tmp`;
  try {
    await mkdir(dirname(path), { recursive: true });
    await writeFile(draft, data, { flag: 'wx', flush: true });
    await rename(draft, path);
  } catch (error) {
    await rm(draft, { force: true }).catch(() => undefined);
    throw fileError(error, 'write', path);
  }
}
