// Installs and builds whatever is missing or out of date, so that every npm script works on a fresh clone.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const STAMP = '.build-stamp';
const SOURCES = ['cli', 'controller', 'dashboard', 'designs', 'hal', 'library', 'scripts', 'sim'];
const SETTINGS = ['index.ts', 'package-lock.json', 'tsconfig.json'];

/** @param {string} command Its output goes to standard error, which leaves standard output to the product. */
function run(command) {
  const PATH = [join(process.cwd(), 'node_modules', '.bin'), process.env.PATH].join(
    process.platform === 'win32' ? ';' : ':',
  );
  const { status } = spawnSync(command, { shell: true, stdio: ['ignore', 2, 2], env: { ...process.env, PATH } });
  if (status !== 0) {
    console.error(`Build failed at: ${command}`);
    process.exit(1);
  }
}

/** @returns {boolean} Whether every direct dependency is there at its locked version. */
function isInstalled() {
  /** @param {string} path */
  const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));
  const { packages } = readJson('package-lock.json');
  return Object.keys({ ...packages[''].dependencies, ...packages[''].devDependencies }).every((name) => {
    const folder = `node_modules/${name}`;
    return (
      existsSync(`${folder}/package.json`) && readJson(`${folder}/package.json`).version === packages[folder].version
    );
  });
}

/** @returns {string} */
function hashOfSources() {
  const inFolders = SOURCES.flatMap((folder) =>
    readdirSync(folder, { recursive: true }).map((name) => join(folder, String(name))),
  );
  const hash = createHash('sha256');
  for (const path of [...SETTINGS, ...inFolders].sort()) {
    if (statSync(path).isFile()) hash.update(path).update(readFileSync(path));
  }
  return hash.digest('hex');
}

if (!isInstalled()) {
  // A global install from a git URL hands its own settings down to this one; the flags undo them.
  run('npm ci --include=dev --ignore-scripts --no-audit --no-fund --global=false --dry-run=false --prefix .');
}

const hash = hashOfSources();
if (!existsSync('dist') || !existsSync(STAMP) || readFileSync(STAMP, 'utf8') !== hash) {
  console.error('Building tcda-controller…');
  for (const path of [STAMP, 'dist']) rmSync(path, { recursive: true, force: true });
  run('tsc -p .');
  chmodSync('dist/cli/main.js', 0o755);
  run('vite build dashboard/web --logLevel warn');
  run('tsx scripts/build-tables.ts');
  run('tsx scripts/schemas/main.ts');
  writeFileSync(STAMP, hash);
}
