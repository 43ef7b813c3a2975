import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { VECTORS } from '../sim/circuit/cases.js';
import { runTcda, serveTcda } from '../support/command.js';
import { ROOT } from '../support/environment.js';
import { scratchDir } from '../support/scratch.js';

const json = async (args: string[], options = {}) => JSON.parse((await runTcda([...args, '--json'], options)).stdout);

test('design show gives the circuit in the shape of the reference vectors', async () => {
  const shown = await json(['design', 'show', 'wide70-start']);
  expect(shown.circuit).toEqual(VECTORS.circuits.tunable);
  expect(shown).toMatchObject({
    rules: ['grating-lobe', 'common-mode', 'surface-wave'].map((rule) => ({ rule, passed: true })),
    fanoIntegrals: [0, 0, 90].map((phiDeg) => ({ direction: { phiDeg } })),
    band: { lowHz: 1e9, highHz: 5e9 },
    maxScanDeg: 70,
    heightM: expect.closeTo(0.0456, 4),
  });
});

test('design show draws a geometry on request, and says that a circuit has no dimensions', async () => {
  const cwd = scratchDir();
  const show = (...args: string[]) => runTcda(['design', 'show', ...args], { cwd });
  const geometry = join(ROOT, 'test/fixtures/post-and-layer.yaml');
  expect((await show(geometry)).stdout).toContain('add --svg cell.svg');
  expect((await show(geometry, '--svg', 'cell.svg')).code).toBe(0);
  expect(readFileSync(join(cwd, 'cell.svg'), 'utf8')).toMatch(/^<svg .*dipole 3\.88 mm/s);
  expect((await show(geometry, '--svg', 'mine.yaml')).code).toBe(2);
  expect((await show('wide70')).stdout).toContain('Its values are not dimensions');
});

test('design list and design diodes name what is bundled', async () => {
  expect((await runTcda(['design', 'list'])).stdout).toMatch(/^wide70-start +1 GHz to 5 GHz +70°/m);
  expect((await runTcda(['design', 'diodes'])).stdout).toMatch(/^MAVR-011020-1411 .* 15 V \(assumed\) .* untraced$/m);
});

test('a copy can be edited and shown, and is not overwritten by another', async () => {
  const cwd = scratchDir();
  expect((await runTcda(['design', 'copy', 'wide70-start', 'mine.yaml'], { cwd })).code).toBe(0);
  const path = join(cwd, 'mine.yaml');
  writeFileSync(path, readFileSync(path, 'utf8').replace('series: 3', 'series: 2'));
  expect(await runTcda(['design', 'copy', 'wide70-start', 'mine.yaml'], { cwd })).toMatchObject({ code: 2 });
  expect((await runTcda(['design', 'show', 'mine.yaml'], { cwd })).stdout).toMatch(
    /^mine: Started as a copy of wide70-start\.\n[\s\S]*2 in series: 116\.5 fF/,
  );
});

test('an exported full-wave model gives the plan that its circuit does, and is not mixed with another', async () => {
  const cwd = scratchDir();
  const exporting = ['design', 'export', 'wide70-start', '--out', 'cell', '--step', '10', '--points', '41'];
  const { designFile } = await json(exporting, { cwd });
  expect(await runTcda(exporting, { cwd })).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('already in use'),
  });
  const [circuit, network] = await Promise.all(
    ['wide70-start', designFile].map((design) =>
      json(['point', '--theta', '64', '--phi', '37', '--design', design], { cwd }),
    ),
  );
  expect(network.prediction.worstVswr).toBeCloseTo(circuit.prediction.worstVswr, 1);
});

test('serve builds the table of a full-wave model, and steers with it', async () => {
  const cwd = scratchDir();
  const source = readFileSync(join(ROOT, 'designs/wide70-start.yaml'), 'utf8');
  writeFileSync(join(cwd, 'd.yaml'), source.replace('maxScanDeg: 70', 'maxScanDeg: 6'));
  const { designFile } = await json(['design', 'export', 'd.yaml', '--out', 'cell', '--points', '41'], { cwd });
  const server = await serveTcda(['--design', designFile], { cwd });
  onTestFinished(async () => void (await server.stop()));
  const response = await fetch(`${server.url}/api/v1/scan`, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ thetaDeg: 2.5, phiDeg: 217.5 }),
  });
  const circuit = await json(['point', '--theta', '2.5', '--phi', '217.5', '--design', 'wide70-start']);
  expect((await response.json()).prediction.worstVswr).toBeCloseTo(circuit.prediction.worstVswr, 1);
});
