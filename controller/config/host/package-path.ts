import { createRequire } from 'node:module';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';

const ROOT = dirname(createRequire(import.meta.url).resolve('tcda-controller/package.json'));

/** A file that ships with the package, whether this code runs from source or from `dist`. */
export function packagePath(...parts: string[]): string {
  return join(ROOT, ...parts);
}

/** Where tables, calibrations and run logs are kept: `given`, else `TCDA_DATA_DIR`, else `.tcda` in the home folder. */
export function resolveDataDir(given?: string): string {
  return resolve(given || process.env.TCDA_DATA_DIR || join(homedir(), '.tcda'));
}
