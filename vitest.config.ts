import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { BaseSequencer, type TestSpecification } from 'vitest/node';

/** Files that start processes take longest, so they go first, and the short ones fill the cores at the end. */
class ProcessesFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const rank = ({ moduleId }: TestSpecification): number => (/\/test\/(e2e|cli)\//.test(moduleId) ? 0 : 1);
    return (await super.sort(files)).sort((a, b) => rank(a) - rank(b));
  }
}

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    // Searches and fits over many seeded cases, which .ci/run adds.
    exclude: process.env.TCDA_LONG_TESTS ? [] : ['**/*.long.test.ts'],
    setupFiles: ['test/support/setup.ts'],
    reporters: ['default', './test/support/skip-reporter.ts'],
    // Many tests wait for a ramp or a sweep in real time, so a core has room for two.
    maxWorkers: Math.min(8, 2 * availableParallelism()),
    sequence: { sequencer: ProcessesFirst },
    // These only end a test that hangs: a loaded machine is no failure.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    expect: { poll: { timeout: 60_000 } },
  },
});
