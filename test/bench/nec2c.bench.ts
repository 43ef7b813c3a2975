// The method of moments against nec2c, on three sizes of array.
import { NEC2C } from '../sim/geometry/nec.js';
import { NEC_CASES } from '../sim/geometry/outside-cases.js';
import { reportVerdict } from './outside-verdict.js';

if (!NEC2C) throw new Error('This benchmark needs nec2c on PATH: install the package nec2c.');

/** An offset layer leaves one plane of symmetry in place of two, which costs nec2c four times the work. */
const ROWS = { post: [4, 8, 16], layer: [4, 8, 16], 'post and offset layer': [4, 6, 12] };

for (const [name, check] of Object.entries(NEC_CASES)) {
  reportVerdict(name, `${ROWS[name].join(', ')} rows`, check(ROWS[name]));
}
