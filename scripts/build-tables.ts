// Builds the default designs' tables into dist, so that `tcda serve` starts without a wait.
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { loadDesign } from '../controller/config/design/load.js';
import { DEFAULT_DESIGN } from '../controller/config/design/locate.js';
import { packagePath } from '../controller/config/host/package-path.js';
import { BUNDLED_TABLES, obtainTable } from '../controller/planning/table/obtain.js';
import { writeTable } from '../controller/planning/table/store.js';

const DESIGNS = [DEFAULT_DESIGN, 'wide70-start'];
const CACHE = packagePath('.table-cache');

/** A hash of the compiled code that builds tables, found by following imports from its two entry points. */
function hashOfSolver(): string {
  const files = new Set(
    ['build.js', 'worker.js'].map((name) => packagePath('dist', 'controller', 'planning', 'table', name)),
  );
  const hash = createHash('sha256');
  for (const file of files) {
    const code = readFileSync(file, 'utf8');
    hash.update(code);
    for (const [, imported] of code.matchAll(/from '(\.[^']+)'/g)) files.add(join(file, '..', imported));
  }
  return hash.digest('hex').slice(0, 16);
}

// dist is wiped by every build, so tables are kept beside it for as long as that code stays the same.
const solver = hashOfSolver();
rmSync(BUNDLED_TABLES, { recursive: true, force: true });
for (const name of DESIGNS) {
  const table = await obtainTable(loadDesign(name), { dataDir: join(CACHE, solver) });
  writeTable(join(BUNDLED_TABLES, `${table.key}.json`), table);
}
for (const other of readdirSync(CACHE).filter((folder) => folder !== solver)) {
  rmSync(join(CACHE, other), { recursive: true, force: true });
}
