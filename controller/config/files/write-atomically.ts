import { randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileError } from './file-error.js';

function replaceFile(path: string, data: string | Uint8Array, mode?: number): void {
  const draft = join(dirname(path), `.${randomUUID()}.tmp`);
  try {
    writeFileSync(draft, data, { flag: 'wx', flush: true, mode });
    renameSync(draft, path);
  } finally {
    rmSync(draft, { force: true });
  }
}

/**
 * Leaves either the old file or the whole new one, even after a crash. Makes missing folders, follows a symbolic link
 * and keeps an existing file's permissions. A device or pipe, such as `/dev/stdout`, is written in place.
 */
export function writeAtomically(path: string, data: string | Uint8Array): void {
  try {
    if (!existsSync(path)) {
      mkdirSync(dirname(path), { recursive: true });
      replaceFile(path, data);
      return;
    }
    const existing = statSync(path);
    if (existing.isFile()) replaceFile(realpathSync(path), data, existing.mode);
    else writeFileSync(path, data);
  } catch (error) {
    throw fileError(error, 'write', path);
  }
}
