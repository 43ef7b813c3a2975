import { InputError } from '../../../sim/base/input-error.js';

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file',
  ENOTDIR: 'part of that path is a file, not a folder',
  EEXIST: 'part of that path is a file, not a folder',
  EISDIR: 'that is a folder, not a file',
  EACCES: 'permission was denied',
  EPERM: 'permission was denied',
  EROFS: 'the disk is read-only',
  ELOOP: 'its symbolic links form a loop',
  ENAMETOOLONG: 'the name is too long',
  ERR_INVALID_ARG_VALUE: 'that is not a file name',
};

/** A file-system failure in plain words: an `InputError` if the path is at fault, else an error with the same `code`. */
export function fileError(error: unknown, action: 'read' | 'write', path: string): Error {
  const { code = '', message } = error as NodeJS.ErrnoException;
  if (code in CAUSES) {
    return new InputError(`Cannot ${action} ${path}: ${CAUSES[code]}.`, code === 'ENOENT' ? 'not_found' : 'bad_path');
  }
  const cause = code === 'ENOSPC' ? 'the disk is full' : message;
  return Object.assign(new Error(`Cannot ${action} ${path}: ${cause}.`, { cause: error }), { code });
}
