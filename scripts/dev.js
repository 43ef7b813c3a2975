// `tcda serve` with the given flags, rebuilt on every change to the source. Open pages reload by themselves.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, readdirSync, rmSync, statSync, watch, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const SERVER_SOURCES = ['cli', 'controller', 'dashboard/client', 'dashboard/server', 'designs', 'hal', 'sim'];
const PAGE_SOURCE = 'dashboard/web';
const BUILT_PAGE = join('dist', PAGE_SOURCE);
/** An editor's save is several writes. */
const QUIET_MS = 200;

const flags = process.argv.slice(2);
if (process.platform === 'win32' && flags.some((flag) => flag.startsWith('--rig'))) {
  console.error('Windows ends a process without letting it park, so `npm run dev` takes no --rig there.');
  process.exit(2);
}

/** @param {string[]} args */
function startNode(...args) {
  const child = spawn(process.execPath, args, { stdio: 'inherit' });
  return { child, succeeded: once(child, 'exit').then(([code]) => code === 0) };
}

/** @type {ReturnType<typeof startNode> | undefined} */
let server;
let isEnding = false;

/** The server parks before it exits, and is given as long as that takes. */
async function stopServer() {
  server?.child.kill('SIGTERM');
  const succeeded = (await server?.succeeded) ?? true;
  server = undefined;
  return succeeded;
}

/** Has the built page ask for a script that names its build, and reload once the name changes. */
function addReloading() {
  // Without its stamp this build is never taken for a clean one, and so never packed.
  rmSync('.build-stamp', { force: true });
  const script = `setInterval(async () => {
    const reply = await fetch('reload.js').catch(() => undefined);
    if (reply?.ok && !(await reply.text()).includes('build ${Date.now()}')) location.reload();
  }, 1000);`;
  appendFileSync(join(BUILT_PAGE, 'index.html'), '<script src="reload.js"></script>\n');
  writeFileSync(join(BUILT_PAGE, 'reload.js'), script);
}

/** @param {boolean} pageOnly Leaves the server, and its bias, alone. */
async function rebuild(pageOnly) {
  // A running server still loads modules from dist, which a full build empties.
  if (!pageOnly && !(await stopServer())) console.error('The last server ended with an error: see its messages above.');
  if (isEnding) return;
  const build = pageOnly ? ['node_modules/vite/bin/vite.js', 'build', PAGE_SOURCE, '-l', 'warn'] : ['scripts/build.js'];
  if (!(await startNode(...build).succeeded)) return console.error('Waiting for the next change.');
  if (isEnding) return;
  addReloading();
  server ??= startNode('dist/cli/main.js', 'serve', ...flags);
}

/** @type {Set<string>} */
const changed = new Set();
/** @type {NodeJS.Timeout | undefined} */
let timer;
let turn = rebuild(false);

async function takeUpChanges() {
  if (changed.size === 0) return;
  const pageOnly = server?.child.exitCode === null && changed.size === 1 && changed.has(PAGE_SOURCE);
  changed.clear();
  await rebuild(pageOnly);
}

/** @type {import('node:fs').FSWatcher[]} */
let watchers = [];

/** Folder by folder, since on Linux a recursive watch loses a file that an editor saves by renaming. */
function watchSources() {
  const stale = watchers;
  watchers = [...SERVER_SOURCES, PAGE_SOURCE].flatMap((source) =>
    ['.', ...readdirSync(source, { recursive: true, encoding: 'utf8' })]
      .map((name) => join(source, name))
      .filter((path) => statSync(path, { throwIfNoEntry: false })?.isDirectory())
      .map((folder) => watch(folder, (_, name) => noteChange(source, name ?? '')).on('error', console.error)),
  );
  for (const watcher of stale) watcher.close();
}

/** @param {string} source @param {string} name Of a file or a folder. */
function noteChange(source, name) {
  if (/\.(tsx?|css|html|svg|yaml|json)$/.test(name)) changed.add(source);
  clearTimeout(timer);
  timer = setTimeout(() => {
    turn = turn.then(watchSources).then(takeUpChanges).catch(console.error);
  }, QUIET_MS);
}

watchSources();

for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
  process.on(signal, async () => {
    isEnding = true;
    const succeeded = await stopServer();
    await turn;
    process.exit(succeeded ? 0 : 1);
  });
}
