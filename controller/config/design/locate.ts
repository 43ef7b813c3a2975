import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, extname, isAbsolute, join, parse } from 'node:path';
import { parseDocument } from 'yaml';
import { InputError, quote } from '../../../sim/base/input-error.js';
import { matchName, suggestName } from '../../../sim/base/spelling.js';
import { readText } from '../files/read-text.js';
import { writeAtomically } from '../files/write-atomically.js';
import { packagePath } from '../host/package-path.js';

export const DEFAULT_DESIGN = 'wide70';

/** The designs that ship with the package, as `loadDesign` takes them. */
export function bundledDesignNames(): string[] {
  return readdirSync(packagePath('designs'))
    .filter((file) => file.endsWith('.yaml'))
    .map((file) => basename(file, '.yaml'))
    .sort();
}

/** The file of a bundled design, or of a user's. A bundled name wins over a file of just that name. */
export function locateDesign(nameOrPath: string, relativeTo = '.'): { path: string; bundledName?: string } {
  const names = bundledDesignNames();
  const bundledName = matchName(nameOrPath, names);
  if (bundledName) return { path: packagePath('designs', `${bundledName}.yaml`), bundledName };
  const path = isAbsolute(nameOrPath) ? nameOrPath : join(relativeTo, nameOrPath);
  if (/[./\\]/.test(nameOrPath) || (existsSync(path) && statSync(path).isFile())) return { path };
  throw new InputError(
    `There is no design ${quote(nameOrPath)}, bundled or as a file. ${suggestName(nameOrPath, names)}`,
    'not_found',
  );
}

/**
 * Copies a bundled design to a file for editing, as YAML with its comments or as JSON. The copy is named after its
 * file, and loses `madeBy`, which would no longer be true of it.
 */
export function copyBundledDesign(name: string, file: string, overwrite = false): { name: string; file: string } {
  const { path, bundledName } = locateDesign(name);
  if (!bundledName)
    throw new InputError(`${quote(name)} is not a bundled design. ${suggestName(name, bundledDesignNames())}`);
  if (!overwrite && existsSync(file)) throw new InputError(`${file} exists already. Add --force to replace it.`);
  const document = parseDocument(readText(path));
  document.set('name', parse(file).name);
  // The figures in a bundled design's description would be false after the first edit.
  document.set('description', `Started as a copy of ${bundledName}.`);
  document.delete('madeBy');
  const isJson = extname(file).toLowerCase() === '.json';
  writeAtomically(file, isJson ? `${JSON.stringify(document, null, 2)}\n` : document.toString({ lineWidth: 120 }));
  return { name: parse(file).name, file };
}
