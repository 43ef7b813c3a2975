import { readFileSync, statSync } from 'node:fs';
import { InputError } from '../../../sim/base/input-error.js';
import { formatQuantity } from '../../../sim/base/units.js';
import { decodeText } from '../../../sim/formats/decode.js';
import { fileError } from './file-error.js';

const MAX_FILE_BYTES = 100_000_000;

export interface ReadOptions {
  /** A larger file is refused before it is read. */
  readonly maxBytes?: number;
}

/** A regular file's bytes. */
function readBytes(path: string, { maxBytes = MAX_FILE_BYTES }: ReadOptions = {}): Buffer {
  try {
    const stats = statSync(path);
    if (!stats.isFile()) {
      const kind = stats.isDirectory() ? 'a folder' : 'a device or a pipe';
      throw new InputError(`Cannot read ${path}: that is ${kind}, not a file.`, 'bad_path');
    }
    if (stats.size > maxBytes) {
      const sizes = `${formatQuantity(stats.size, 'B')}, and the limit is ${formatQuantity(maxBytes, 'B')}`;
      throw new InputError(`Cannot read ${path}: it holds ${sizes}.`, 'too_large');
    }
    return readFileSync(path);
  } catch (error) {
    throw error instanceof InputError ? error : fileError(error, 'read', path);
  }
}

/** A text file in any encoding that `decodeText` knows, with `\n` line ends. */
export function readText(path: string, options?: ReadOptions): string {
  return decodeText(readBytes(path, options), path).text;
}
