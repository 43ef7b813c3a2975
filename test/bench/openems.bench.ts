// The method of moments against openEMS, on three meshes.
import { OPENEMS } from '../sim/geometry/openems.js';
import { OPENEMS_CASES } from '../sim/geometry/outside-cases.js';
import { reportVerdict } from './outside-verdict.js';

if (!OPENEMS) throw new Error('This benchmark needs openEMS on PATH: install the package openems.');

const REFINEMENTS = [1, 2, 3];

for (const [name, check] of Object.entries(OPENEMS_CASES)) {
  reportVerdict(name, `mesh refinements ${REFINEMENTS.join(', ')}`, check(REFINEMENTS));
}
