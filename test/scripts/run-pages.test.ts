import { spawnSync } from 'node:child_process';
import { chmodSync, readFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { findTool, ROOT } from '../support/environment.js';
import { scratchFile } from '../support/scratch.js';

/** A `tcda` whose server is slow to start, and notes its life in a file. */
const FAKE = `#!/usr/bin/env bash
[ "$1" = serve ] || exit "$1"
[ "$2" != broken ] || exit 1
trap 'echo down >>"$LOG"; exit 0' TERM
sleep 0.2; echo up >>"$LOG"; echo ready
while :; do sleep 0.05; done
`;

function run(page) {
  const [tcda, log] = [scratchFile('tcda', FAKE), scratchFile('log', '')];
  chmodSync(tcda, 0o755);
  const env = { ...process.env, LOG: log, PATH: dirname(tcda) + delimiter + process.env.PATH };
  const args = [join(ROOT, 'scripts/run-pages.js'), scratchFile('page.md', page.replaceAll("'''", '```'))];
  const { status, stderr } = spawnSync(process.execPath, args, { env, encoding: 'utf8' });
  return { status, stderr, log: readFileSync(log, 'utf8').trim().split('\n') };
}

describe.skipIf(!findTool('bash'))("a page's commands (needs bash)", () => {
  it('run in order in one shell, with servers in the background', () => {
    const { status, stderr, log } = run(`
'''sh checkout
echo never >>"$LOG"
'''
'''sh
mkdir bench && cd bench
cat >note <<'END'
it's here

END
tcda serve   # a comment
'''
1. In a list:
   '''sh
   head -1 \\
     ../bench/note >>"$LOG"
   tcda 1   # exits 1
   # Ctrl+C
   echo after >>"$LOG"
   tcda serve
   '''
`);
    expect(status, stderr).toBe(0);
    expect(log).toEqual(['up', "it's here", 'down', 'after', 'up', 'down']);
  });

  it.each([
    ['tcda 2', 'page.md:3: exited 2, not 0.'],
    ['tcda 1 | cat', 'page.md:3: exited 1, not 0.'],
    ['tcda 0 # exits 1', 'page.md:3: exited 0, not 1.'],
    ['tcda serve broken', 'page.md:3: the server ended'],
  ])('stop at "%s", and leave no server', (command, message) => {
    const { status, stderr, log } = run(`'''sh\ntcda serve\n${command}\necho never >>"$LOG"\n'''\n`);
    expect([status, log]).toEqual([1, ['up', 'down']]);
    expect(stderr).toContain(message);
  });

  it('must be there', () => {
    expect(run("'''bash\ntrue\n'''\n")).toMatchObject({ status: 1, stderr: expect.stringContaining('no sh block') });
  });
});
