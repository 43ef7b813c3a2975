import { spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../support/environment.js';
import { scratchDir } from '../support/scratch.js';

function check(file: string, source: string) {
  const dir = scratchDir();
  mkdirSync(dirname(join(dir, file)), { recursive: true });
  writeFileSync(join(dir, file), source);
  return spawnSync(process.execPath, [join(ROOT, 'scripts/check-imports.js'), dir], { encoding: 'utf8' });
}

test('a downward import passes', () => {
  expect(check('controller/a/b.ts', "import { x } from '../../hal/x.js';\nimport 'node:fs';").status).toBe(0);
});

test.each([
  ['hal/a.ts', "\nimport type { X } from '../controller/x.js';", 'hal/a.ts:2: hal may not import controller'],
  ['dashboard/web/a.tsx', "import {\n  x,\n} from '../../hal/x.js';", 'a.tsx:3: dashboard may not import hal'],
  ['controller/a.ts', "const x = await import('../cli/x.js');", 'controller may not import cli'],
  ['sim/a.ts', "export { readFileSync } from 'node:fs';", 'sim may not import node:fs'],
  ['sim/a.ts', 'const t = Date.now();', 'sim may not use Date.now'],
])('%s: %j fails', (file, source, message) => {
  const { status, stderr } = check(file, source);
  expect(status).toBe(1);
  expect(stderr).toContain(message);
});
