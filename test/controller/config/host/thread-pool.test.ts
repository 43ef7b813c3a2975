import { expect, onTestFinished, test } from 'vitest';
import { ThreadPool } from '../../../../controller/config/host/thread-pool.js';
import { InputError } from '../../../../sim/base/input-error.js';

function open(options = {}, file = 'thread-tasks.js') {
  const pool = new ThreadPool(new URL(file, import.meta.url), { context: 2, ...options });
  onTestFinished(() => pool.close());
  return pool;
}

test('gives every report before the result, keeps a refusal whole, and runs from source', async () => {
  const [pool, reports] = [open(), []];
  expect(await pool.run('task', 500, (step) => reports.push(step))).toBe(1000);
  expect(reports).toEqual([...Array(500).keys()]);
  const refusal = await pool.run('task', 'refuse').catch((error) => error);
  expect(refusal).toBeInstanceOf(InputError);
  expect(refusal.code).toBe('out_of_range');
  expect(await pool.run('task', 'where')).toContain('thread-entry.ts');
  await expect(pool.run('task', 'fail')).rejects.toThrow('broken');
  expect(pool.closed).toBe(true);
});

test('an abort ends the task in hand and those that wait, with its reason', async () => {
  const abort = new AbortController();
  const pool = open({ signal: abort.signal });
  await pool.run('task', 1);
  const outcomes = Promise.allSettled([pool.run('task', 'spin'), pool.run('task', 1)]);
  abort.abort('enough');
  expect((await outcomes).map(({ reason }) => reason)).toEqual(['enough', 'enough']);
});

test('a module that cannot be loaded fails its task', async () => {
  await expect(open({}, 'absent.js').run('task', 1)).rejects.toThrow('absent');
});
