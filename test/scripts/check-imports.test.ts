import { spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../support/environment.js';
import { scratchDir } from '../support/scratch.js';

function check(files: Record<string, string>) {
  const dir = scratchDir();
  for (const [file, source] of Object.entries(files)) {
    mkdirSync(dirname(join(dir, file)), { recursive: true });
    writeFileSync(join(dir, file), source);
  }
  return spawnSync(process.execPath, [join(ROOT, 'scripts/check-imports.js'), dir], { encoding: 'utf8' });
}

const importing = (...paths) => paths.map((path) => `import type { X } from '${path}';`).join('\n');

test('downward imports pass', () => {
  const files = {
    'controller/station/a.ts': importing('../../hal/x.js', '../config/x.js', './bias/x.js', 'node:fs'),
    'sim/model/a.ts': importing('../base/x.js'),
  };
  expect(check(files).status).toBe(0);
});

test.each([
  [{ 'hal/a.ts': `\n${importing('../controller/x.js')}` }, 'hal/a.ts:2: hal may not import controller'],
  [{ 'dashboard/web/a.tsx': "import {\n  x,\n} from '../../hal/x.js';" }, 'a.tsx:3: dashboard may not import hal'],
  [{ 'controller/config/a.ts': "const x = await import('../../cli/x.js');" }, 'controller may not import cli'],
  [{ 'sim/base/a.ts': "export { readFileSync } from 'node:fs';" }, 'sim may not import node:fs'],
  [{ 'sim/base/a.ts': 'const t = Date.now();' }, 'sim may not use Date.now'],
  [
    { 'controller/config/rig/a.ts': importing('../../station/x.js') },
    'may not import controller/station, which is above',
  ],
  [{ 'sim/model/a.ts': importing('../circuit/x.js') }, 'sim/model may not import sim/circuit'],
  [{ 'sim/a.ts': '' }, 'it is on no floor of sim'],
  [
    {
      'cli/a/x.ts': importing('../b/x.js'),
      'cli/b/x.ts': importing('../c/d/x.js'),
      'cli/c/x.ts': importing('../a/x.js'),
    },
    'cli/a → cli/b → cli/c → cli/a',
  ],
  [{ 'cli/a/x.ts': importing('./b/x.js'), 'cli/a/b/x.ts': importing('../y.js') }, 'Folders import each other'],
])('%j fails', (files, message) => {
  const { status, stderr } = check(files);
  expect(status).toBe(1);
  expect(stderr).toContain(message);
});
