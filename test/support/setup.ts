import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll } from 'vitest';

fc.configureGlobal({ seed: 20130501 });

// Keeps tests, and the commands they start, out of the user's own data folder.
const dataDir = mkdtempSync(join(tmpdir(), 'tcda-data-'));
process.env.TCDA_DATA_DIR = dataDir;
afterAll(() => rmSync(dataDir, { recursive: true, force: true }));
