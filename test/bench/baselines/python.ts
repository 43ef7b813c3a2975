import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

/** Runs a script of this folder on one thread, with `job` as its input, and parses the last line that it prints. */
export function runBaseline(python: string, script: string, job: unknown) {
  const output = execFileSync(python, [fileURLToPath(new URL(script, import.meta.url))], {
    input: JSON.stringify(job),
    encoding: 'utf8',
    env: { ...process.env, OPENBLAS_NUM_THREADS: '1', OMP_NUM_THREADS: '1' },
  });
  return JSON.parse(output.trim().split('\n').at(-1));
}
