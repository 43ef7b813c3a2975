// The smallest case of each outside solver that tests the post. `npm run bench -- openems nec2c` runs them all, finer.
import { expect, test } from 'vitest';
import { NEC2C } from './nec.js';
import { OPENEMS } from './openems.js';
import { NEC_CASES, OPENEMS_CASES, type OutsideVerdict } from './outside-cases.js';

const LONG = { timeout: 600_000 };

function expectAgreement({ differences, tolerance, controls: [control] }: OutsideVerdict) {
  expect(differences.at(-1)).toBeLessThan(tolerance);
  expect(control.difference).toBeGreaterThan(tolerance);
}

test.skipIf(!OPENEMS)('Γ in a waveguide simulator agrees, and only with the post (needs openEMS)', LONG, () => {
  expectAgreement(OPENEMS_CASES['E-plane, slab and post']([1, 2]));
});

test.skipIf(!NEC2C)('Γ of a finite array of wires agrees, and only with the post (needs nec2c)', LONG, () => {
  expectAgreement(NEC_CASES.post([6, 12]));
});
