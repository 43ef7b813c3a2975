import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const ROOT = dirname(createRequire(import.meta.url).resolve('tcda-controller/package.json'));

/** A file that ships with the package, whether this code runs from source or from `dist`. */
export function packagePath(...parts: string[]): string {
  return join(ROOT, ...parts);
}
