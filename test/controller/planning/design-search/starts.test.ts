import { expect, it } from 'vitest';
import { loadDesign } from '../../../../controller/config/design/load.js';
import { searchFromStarts } from '../../../../controller/planning/design-search/starts.js';
import { templateFrom } from '../../../../sim/synthesis/template.js';

const problem = { template: templateFrom(loadDesign('tcda'), { maxScanDeg: 0 }), maxHeightM: 0.06 };

it('depends on the seed and not on the threads', async () => {
  const point = async (options) => (await searchFromStarts(problem, { starts: 2, ...options })).point;
  const first = await point({ threads: 1 });
  expect(await point({ threads: 2 })).toEqual(first);
  expect(await point({ threads: 1, seed: 2 })).not.toEqual(first);
});

it('gives nothing if it is ended before it begins', async () => {
  expect(await searchFromStarts(problem, { signal: AbortSignal.abort() })).toBeUndefined();
});

it("passes on a worker's error", async () => {
  const template = { ...problem.template, fixed: {} };
  await expect(searchFromStarts({ ...problem, template }, { starts: 1 })).rejects.toThrow(/coupling/);
});
