import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { loadDesign } from '../../controller/config/design/load.js';
import { runTcda, serveTcda, startTcda } from '../support/command.js';
import { scratchDir, scratchFile } from '../support/scratch.js';

/** An array with no diodes and no balun is searched in about a second. */
const QUICK = '--from tcda --band 1GHz:5GHz --vswr 2.5 --efficiency 0.7 --scan 10 --starts 1';

const optimize = (flags, out) => ['design', 'optimize', ...flags.split(' '), '--out', out];

async function optimized(flags, name = 'mine.yaml') {
  const out = join(scratchDir(), name);
  const { code, stdout, stderr } = await runTcda(optimize(`${flags} --json`, out));
  return { code, stderr, out, ...JSON.parse(stdout) };
}

it('meets a requirement with diodes, and serve runs the result', async () => {
  const flags = '--band 1.5GHz:4GHz --scan 10 --vswr 1.8 --efficiency 0.85 --layer none --height 40mm --starts 1';
  const { code, out, stderr, placement } = await optimized(flags);
  expect(code).toBe(0);
  expect(stderr).toMatch(/1 of 1 starts done/);
  expect(placement.heightM).toBeLessThanOrEqual(0.04);
  expect(loadDesign(out).madeBy).toBe(`tcda design optimize ${flags}`);

  const server = await serveTcda(['--design', out]);
  onTestFinished(() => server.stop());
  const reply = await fetch(`${server.url}/api/v1/scan`, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ thetaDeg: 9.3, phiDeg: 211 }),
  });
  const { band, prediction } = await reply.json();
  expect(band).toEqual({ lowHz: 1.5e9, highHz: 4e9 });
  expect(prediction.worstVswr).toBeLessThanOrEqual(1.8);
  expect(prediction.minEfficiency).toBeGreaterThanOrEqual(0.85);
});

it('keeps volts to spare out of the search, but not out of the design', async () => {
  const flags = '--band 1GHz:4GHz --scan 10 --layer none --starts 1';
  const [whole, spared] = [await optimized(flags), await optimized(`${flags} --spare 12V`)];
  expect(loadDesign(spared.out).groups).toEqual(loadDesign(whole.out).groups);
  expect(spared.verification.worstVswr).toBeGreaterThan(whole.verification.worstVswr + 0.02);
  expect(await optimized(`${flags} --spare 15V`)).toMatchObject({
    code: 2,
    error: { message: expect.stringContaining('no range') },
  });
});

it("finds the dissertation's 5.5:1 for an array with no balun, and writes JSON", async () => {
  const { code, out, verification } = await optimized(
    '--from tcda --scan 0 --vswr 2 --height 60mm --widest --starts 1',
    'a.json',
  );
  const { band } = loadDesign(out);
  expect(code).toBe(0);
  expect(JSON.parse(readFileSync(out, 'utf8')).name).toBe('a');
  expect(band.highHz / band.lowHz).toBeGreaterThan(5.5);
  expect(verification.worstVswr).toBeCloseTo(2, 1);
});

it('says how near it came, and that a fundamental limit binds', async () => {
  const { code, out, verification, bindings } = await optimized(`${QUICK} --height 5mm`);
  expect(code).toBe(1);
  expect(verification.worstVswr).toBeGreaterThan(2.5);
  expect(bindings.map(({ kind }) => kind)).toEqual(expect.arrayContaining(['fundamental', 'vswr', 'height']));
  // B·ℓ / cos θ = π·k0·h, solved for h by hand.
  expect(bindings[0].message).toMatch(/at least 10\.45 mm/);
  expect(loadDesign(out).description).toMatch(/MISSES/);
});

it('keeps and verifies its best when interrupted', async () => {
  const out = join(scratchDir(), 'mine.yaml');
  const running = startTcda(optimize(`${QUICK} --starts 1000 --threads 1 --json`, out));
  await running.waitFor(/best so far/);
  expect(loadDesign(out).description).toMatch(/NOT VERIFIED/);
  const { interrupted, design } = JSON.parse((await running.stop('SIGINT')).stdout);
  expect(interrupted).toBe(true);
  expect(loadDesign(out).description).toMatch(/redicted VSWR/);
  expect(loadDesign(out).model.circuit.dipoleH).toBe(design.model.circuit.dipoleH);
});

it('leaves an existing file alone', async () => {
  const out = scratchFile('mine.yaml', 'precious');
  expect(await runTcda(optimize(QUICK, out))).toMatchObject({ code: 2, stderr: expect.stringMatching(/--force/) });
  expect(readFileSync(out, 'utf8')).toBe('precious');
});

it.each([
  ['--layer MAVR-011020,maxV=40', /rated for 15 V/],
  ['--ground movable', /--layer none/],
  ['--band 1:5', /unit/],
  ['--min-width 0.3mm', /needs a geometry/],
  ['--tolerance etch', /does not apply to a circuit/],
  ['--from etched70 --bound dipoleH=2nH', /geometry has no dipoleH/],
  ['--layer none --bound layerWireH=2nH', /no layerWireH/],
])('refuses %s', async (flags, message) => {
  const out = join(scratchDir(), 'mine.yaml');
  expect(await runTcda(optimize(flags, out))).toMatchObject({ code: 2, stderr: expect.stringMatching(message) });
  expect(existsSync(out)).toBe(false);
});

it('chooses more diodes for more power, and says what they need', async () => {
  const flags = '--band 1.5GHz:4GHz --scan 0 --vswr 1.8 --layer none --coupling SMV1413-079 --starts 1';
  const [low, high] = [await optimized(`${flags} --power 1mW`), await optimized(`${flags} --power 36dBm`)];
  const [{ series, parallel }] = loadDesign(high.out).groups;
  expect([low.code, high.code, loadDesign(high.out).powerDbm]).toEqual([0, 0, 36]);
  expect(high.verification.maxPowerDbm).toBeGreaterThanOrEqual(36);
  expect(high.diodes).toMatchObject([
    { diode: 'SMV1413-079', diodesPerHalfCell: series * parallel, stringV: 30 * series },
  ]);
  expect(series * parallel).toBeGreaterThan(low.diodes[0].diodesPerHalfCell);
});

it('says that a co-polar floor is missed, where the other limits are met', async () => {
  const { code, out, verification, bindings } = await optimized(
    `${QUICK} --band 1.5GHz:4GHz --scan 30 --co-polar 0.995`,
  );
  expect([code, loadDesign(out).coPolarFloor]).toEqual([1, 0.995]);
  expect(verification.minEfficiency).toBeGreaterThan(0.7);
  expect(verification.minCoPolarEfficiency).toSatisfy((share) => share > 0.925 && share < 0.995);
  expect(bindings.find(({ kind }) => kind === 'co-polar').message).toMatch(/is missed/);
});

it('holds a tolerance better than a search that was not told of it', async () => {
  const tolerance = ['--tolerance', 'strayH=1nH'];
  const worstOf = ({ deviations }) => Math.max(...deviations.map(({ worstVswr }) => worstVswr));
  const [plain, held] = [await optimized(QUICK), await optimized(`${QUICK} ${tolerance.join(' ')}`)];
  const { stdout } = await runTcda(['design', 'sensitivity', plain.out, ...tolerance, '--json']);
  expect(worstOf(held.sensitivity)).toBeLessThan(worstOf(JSON.parse(stdout)) - 0.05);
  expect(loadDesign(held.out).description).toMatch(/Holds its tolerance/);
});

it('searches the dimensions of a geometry from no guess', async () => {
  const flags = '--from etched70 --band 1.5GHz:5GHz --scan 0 --vswr 1.8 --height 40mm --starts 1';
  const { code, out } = await optimized(flags);
  const { heightM, slab } = loadDesign(out).model.geometry;
  expect(code).toBe(0);
  expect(heightM + slab.thicknessM).toBeLessThanOrEqual(0.04);
});
