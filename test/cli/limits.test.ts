import { expect, it } from 'vitest';
import { describePlacement, placeAgainstLimits } from '../../sim/limits/placement.js';
import { runTcda } from '../support/command.js';

it('lists the limits at every order, and places an array', async () => {
  const { code, stdout } = await runTcda('limits --band 1GHz:4GHz --height 30mm --scan 60 --json'.split(' '));
  const { orders, placement, bestSuperstrate } = JSON.parse(stdout);
  expect(code).toBe(0);
  expect(orders[1]).toMatchObject({ order: 2, planarRatio: expect.closeTo(5, 2) });
  expect(orders.at(-1)).toMatchObject({ order: null, planarRatio: expect.closeTo(8.34, 2) });
  expect(bestSuperstrate.eps).toBeCloseTo(5.29, 2);
  expect(placement.shareOfLimit).toBeCloseTo(0.834, 3);
});

it('gives the limits in one direction and by polarisation, and marks what is no limit', async () => {
  const { stdout } = await runTcda('limits --band 1GHz:4GHz --height 48mm --phi 45 --superstrate-eps 5.29'.split(' '));
  expect(stdout).toMatch(/^5 .* ~8\.83:1 /m);
  expect(stdout).toMatch(/^∞ .* {2}12\.14:1 /m);
  expect(stdout).toContain('Polarisation (order ∞, θ 0°, φ 45°)');
  expect(stdout).toMatch(/^Circular, one lossless feed +0\.75 /m);
});

it('names the permeability in the limit only where there is one', () => {
  const performance = { band: { lowHz: 1e9, highHz: 5e9 }, maxScanDeg: 70, heightM: 0.0472, vswr: 2 };
  const [air, ferrite] = [1, 2].map((mu) => describePlacement(placeAgainstLimits(performance, mu)));
  expect(air).toContain('limit π·k0·h = 6.95');
  expect(ferrite).toContain('limit π·μ_r·k0·h = 13.90');
});

it.each([
  ['--phi north', /--phi must be a number/],
  ['--vswr 1', /--vswr must be from 1.01/],
  ['--band 1GHz:5GHz', /together/],
  ['--band 1GHz:5GHz --height 47', /write 47mm/],
])('refuses %s', async (args, message) => {
  expect(await runTcda(['limits', ...args.split(' ')])).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(message),
  });
});
