import { expect, it } from 'vitest';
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

it.each([
  ['--vswr 1', /--vswr must be from 1.01/],
  ['--band 1GHz:5GHz', /together/],
  ['--band 1GHz:5GHz --height 47', /write 47mm/],
])('refuses %s', async (args, message) => {
  expect(await runTcda(['limits', ...args.split(' ')])).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(message),
  });
});
