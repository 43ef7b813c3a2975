import { execFileSync, execSync } from 'node:child_process';
import { copyFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { serveTcda } from '../support/command.js';
import { ROOT } from '../support/environment.js';

const project = mkdtempSync(join(tmpdir(), 'tcda-user-'));
const installed = join(project, 'node_modules', 'tcda-controller');
const node = (...args) => execFileSync(process.execPath, args, { cwd: project, encoding: 'utf8' });

// Lays the packed files out as npm would, beside the run-time dependencies alone, with no need for a registry.
// .ci/check-install does the same with npm itself.
beforeAll(() => {
  const packed = execSync('npm pack --dry-run --json --ignore-scripts', { cwd: ROOT, stdio: 'pipe' });
  const place = (path, put) => {
    mkdirSync(dirname(path), { recursive: true });
    put(path);
  };
  for (const { path } of JSON.parse(String(packed))[0].files) {
    place(join(installed, path), (to) => copyFileSync(join(ROOT, path), to));
  }
  const { dependencies } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  for (const name of Object.keys(dependencies)) {
    place(join(project, 'node_modules', name), (to) => symlinkSync(join(ROOT, 'node_modules', name), to, 'junction'));
  }
});

afterAll(() => rmSync(project, { recursive: true, force: true }));

describe('the packed package', () => {
  it('serves the page and its assets, with no table to build', async () => {
    const server = await serveTcda([], { entry: join(installed, 'dist/cli/main.js'), cwd: project });
    onTestFinished(() => server.stop());
    const page = await (await fetch(server.url)).text();
    const assets = [...page.matchAll(/(?:src|href)="([^"]+\.(?:js|css))"/g)].map(
      ([, path]) => new URL(path, server.url),
    );
    expect(assets.length).toBeGreaterThan(0);
    for (const asset of assets) expect((await fetch(asset)).status).toBe(200);
    expect(server.output.stderr).not.toMatch(/Building/);
  });

  it('runs the example script', () => {
    copyFileSync(join(installed, 'examples/scripts/scan.mjs'), join(project, 'scan.mjs'));
    expect(
      node('scan.mjs').match(/^θ \d+°: coupling [\d.]+ V, layer [\d.]+ V; predicted VSWR [12]\.\d+$/gm),
    ).toHaveLength(3);
  });

  it('has types that accept a right call and refuse a wrong one', () => {
    copyFileSync(join(ROOT, 'test/fixtures/consumer.mts'), join(project, 'typed.mts'));
    const flags = ['--strict', '--noEmit', '--module', 'nodenext', '--target', 'es2023'];
    expect(node(join(ROOT, 'node_modules/typescript/bin/tsc'), ...flags, 'typed.mts')).toBe('');
  });
});
