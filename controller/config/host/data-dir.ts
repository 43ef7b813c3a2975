import { homedir } from 'node:os';
import { join, resolve } from 'node:path';

/** Where tables, calibrations and run logs are kept: `given`, else `TCDA_DATA_DIR`, else `.tcda` in the home folder. */
export function resolveDataDir(given?: string): string {
  return resolve(given || process.env.TCDA_DATA_DIR || join(homedir(), '.tcda'));
}
