import { expect, it } from 'vitest';
import { runTcda } from '../support/command.js';

it('reports every tolerance that has a place in a design', async () => {
  const { code, stdout } = await runTcda(['design', 'sensitivity', 'tcda-ib', '--threads', '1']);
  expect(code).toBe(0);
  expect(stdout).toMatch(/as designed +2\.\d{3} +0\.\d{3}\n/);
  expect(stdout).toMatch(/slab thickness −200 µm.*\n(.*\n)+ +coupling inductance \+300 pH/);
  expect(stdout).not.toMatch(/strip widths/);
});

it('exits 1 if a stated tolerance is not held', async () => {
  const { code, stdout } = await runTcda(['design', 'sensitivity', 'tcda-ib', '--tolerance', 'strayH=3nH', '--json']);
  expect(code).toBe(1);
  expect(JSON.parse(stdout)).toMatchObject({
    passed: false,
    asDesigned: { passed: true },
    deviations: [{ kind: 'strayH', amount: 3e-9, passed: false }],
  });
});

it('refuses an error that leaves no design', async () => {
  const { code, stderr } = await runTcda(['design', 'sensitivity', 'etched70', '--tolerance', 'etchM=1.5mm']);
  expect([code, stderr]).toEqual([2, expect.stringMatching(/With strip widths \+1.5 mm, .*Give a smaller etchM/)]);
});

it('refuses a power that the design has no room for, and names one that it has', async () => {
  const { code, stderr } = await runTcda(['design', 'sensitivity', 'wide70', '--power', '100mW']);
  expect([code, stderr]).toEqual([2, expect.stringMatching(/room for 20 dBm .* 15\.3 dBm would have room/)]);
});
