import { existsSync } from 'node:fs';
import { extname, parse } from 'node:path';
import { parseDocument } from 'yaml';
import { InputError, quote } from '../../../sim/base/input-error.js';
import { suggestName } from '../../../sim/base/spelling.js';
import { readText } from '../files/read-text.js';
import { writeAtomically } from '../files/write-atomically.js';
import { bundledDesignNames, locateDesign } from './locate.js';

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
  document.delete('madeBy');
  const isJson = extname(file).toLowerCase() === '.json';
  writeAtomically(file, isJson ? `${JSON.stringify(document, null, 2)}\n` : document.toString({ lineWidth: 120 }));
  return { name: parse(file).name, file };
}
