// Runs the commands in the `sh` blocks of Markdown pages, with the `tcda` on PATH. CONTRIBUTING.md has the rules.
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const SERVER = /^tcda (serve|emulate)\b/;
const PAGE_LIMIT_MS = 600_000;

/** The page's commands run in this shell, so that `cd` and variables last. */
const PRELUDE = `
set -o pipefail
_servers=()
_fail() { echo "$_place: $1" >&2; exit 1; }
_start() {
  local output=$_scratch/server-$RANDOM$RANDOM
  eval "exec $1" >"$output" </dev/null &
  _servers+=("$!")
  until [ -s "$output" ]; do
    kill -0 "$!" 2>/dev/null || _fail 'the server ended before it was ready.'
    sleep 0.1
  done
  cat "$output"
}
_stop() {
  local server status=0
  for server in "\${_servers[@]}"; do kill "$server" && wait "$server" || status=1; done
  _servers=()
  [ $status = 0 ] || _fail 'a server had ended, or did not end cleanly.'
}
_run() {
  eval "$1" </dev/null
  local status=$?
  [ $status = "$2" ] || _fail "exited $status, not $2."
}
trap 'kill "\${_servers[@]}" 2>/dev/null; wait "\${_servers[@]}" 2>/dev/null' EXIT
trap 'exit 1' TERM INT
`;

/** @param {string} text */
const quoted = (text) => `'${text.replaceAll("'", "'\\''")}'`;

/**
 * @param {string} page
 * @returns {{ line: number, text: string }[]} A command goes on past a backslash, and to the end of a here-document.
 */
function commandsIn(page) {
  const commands = [];
  /** @type {{ mark: string, indent: number, runs: boolean } | undefined} */
  let fence;
  let hereEnd = '';
  let goesOn = false;
  for (const [index, whole] of page.split(/\r?\n/).entries()) {
    const [, indent = '', mark = '', info = ''] = /^(\s*)(`{3,}|~{3,})(.*)$/.exec(whole) ?? [];
    if (!fence) fence = mark ? { mark, indent: indent.length, runs: info.trim() === 'sh' } : undefined;
    else if (mark.startsWith(fence.mark) && !info.trim()) [fence, hereEnd, goesOn] = [undefined, '', false];
    else if (fence.runs) {
      const text = whole.slice(fence.indent);
      if (hereEnd || goesOn) commands[commands.length - 1].text += `\n${text}`;
      else if (text.trim()) commands.push({ line: index + 1, text: text.trim() });
      if (hereEnd) hereEnd = text === hereEnd ? '' : hereEnd;
      else hereEnd = /(?<!<)<<\s*['"]?(\w+)/.exec(text)?.[1] ?? '';
      goesOn = !hereEnd && text.endsWith('\\');
    }
  }
  return commands;
}

/** @param {string} text */
function shellFor(text) {
  if (/^#\s*Ctrl\+C/i.test(text)) return '_stop';
  if (SERVER.test(text)) return `_start ${quoted(text)}`;
  return `_run ${quoted(text)} ${/#.*\bexits (\d+)/.exec(text.startsWith('#') ? '' : text)?.[1] ?? 0}`;
}

/** @param {string} path @returns {boolean} Whether every command did as the page says. */
function runPage(path) {
  const commands = commandsIn(readFileSync(path, 'utf8'));
  if (commands.length === 0) {
    console.error(`${path}: it has no sh block to run.`);
    return false;
  }
  const steps = commands.map(
    ({ line, text }) => `_place=${quoted(`${path}:${line}`)}; printf '$ %s\\n' ${quoted(text)}; ${shellFor(text)}`,
  );
  const scratch = mkdtempSync(join(tmpdir(), 'tcda-page-'));
  const cwd = join(scratch, 'work');
  mkdirSync(cwd);
  const startMs = performance.now();
  const { status } = spawnSync('bash', ['-c', [`_scratch=${quoted(scratch)}`, PRELUDE, ...steps, '_stop'].join('\n')], {
    cwd,
    env: { ...process.env, TCDA_DATA_DIR: join(scratch, 'data') },
    stdio: ['ignore', 'inherit', 'inherit'],
    timeout: PAGE_LIMIT_MS,
  });
  rmSync(scratch, { recursive: true, force: true });
  const seconds = ((performance.now() - startMs) / 1000).toFixed(0);
  console.log(`${path}: ${status === 0 ? `its ${commands.length} commands ran` : 'failed'} in ${seconds} s.`);
  return status === 0;
}

const pages = process.argv.slice(2);
if (pages.length === 0) console.error('Usage: node scripts/run-pages.js PAGE.md…');
process.exitCode = pages.length > 0 && pages.every(runPage) ? 0 : 1;
