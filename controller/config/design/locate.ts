import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, isAbsolute, join } from 'node:path';
import { InputError, quote } from '../../../sim/base/input-error.js';
import { matchName, suggestName } from '../../../sim/base/spelling.js';
import { packagePath } from '../host/package-path.js';

export const DEFAULT_DESIGN = 'wide70';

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
