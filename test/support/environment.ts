import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** Path of a reference file beside the checkout, or undefined where it is absent. */
export function sharedFile(name: string) {
  const path = join(ROOT, '..', 'shared', name);
  return existsSync(path) ? path : undefined;
}

/** Path of the first of `names` on PATH, or undefined. */
export function findTool(...names: string[]) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

/** A Python that can import all of `modules`, or undefined. Debian's packages belong to the system one. */
export function findPython(...modules: string[]) {
  const probe = `import importlib.util as u, sys; sys.exit(not all(map(u.find_spec, ${JSON.stringify(modules)})))`;
  return ['/usr/bin/python3', 'python3'].find((python) => spawnSync(python, ['-c', probe]).status === 0);
}
