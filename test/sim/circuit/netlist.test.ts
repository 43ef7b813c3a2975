import { describe, expect, test } from 'vitest';
import { loadDesign } from '../../../controller/config/design/load.js';
import { spiceNetlist } from '../../../sim/circuit/netlist.js';
import { tuningFor } from '../../../sim/model/group.js';
import { sweep } from '../../../sim/prediction/sweep.js';
import { frequencyGrid } from '../../../sim/scan/band.js';
import { BROADSIDE } from '../../../sim/scan/direction.js';
import { scratchFile } from '../../support/scratch.js';
import { biasAt, largestGap, MATERIALS, START, SYSTEMS, variant } from './cases.js';
import { NGSPICE, simulate } from './ngspice.js';

const twoLayers = SYSTEMS['two layers'].groups;
const DESIGNS = {
  ...SYSTEMS,
  'lossless materials': variant({ substrateEps: 3, substrateMu: 2, upperSlabs: [{ eps: 4, thicknessDeg: 20 }] }),
  'a slab with no superstrate': variant({ superstrateDeg: 0, upperSlabs: [{ eps: 4, thicknessDeg: 20 }] }),
  'no balun': loadDesign('tcda'),
  'no superstrate or wire': variant({ superstrateDeg: 0, dipoleH: 0, substrateMode: 'floquet' }),
  'the second layer on top': variant({ layer2: { depthDeg: 4, wireH: 0 } }, twoLayers),
  'both layers at one depth': variant({ layer2: START.model.circuit.layer }, twoLayers),
  'a layer under a screen': variant({ screenDeg: 50, layer: { depthDeg: 60, wireH: 1e-9 } }, [
    ...START.groups,
    SYSTEMS.switch.groups[1],
  ]),
};

function expectAgreement(design, direction, share, options = {}, tolerance = 1e-5) {
  const tuning = tuningFor(design, biasAt(design, share));
  const got = simulate(scratchFile('cell.cir', spiceNetlist(design, direction, tuning, { points: 21, ...options })));
  const grid = frequencyGrid(options.band ?? design.band, options.band ? 1 : 21);
  const wanted = sweep(design, direction, tuning, grid, options.polarisation);
  for (const curve of Object.keys(got)) expect(largestGap(got[curve], wanted[curve]), curve).toBeLessThan(tolerance);
}

describe.skipIf(!NGSPICE)('ngspice agrees with the sweep (needs ngspice)', () => {
  test.each(Object.keys(DESIGNS))('off the principal planes: %s', (name) => {
    expectAgreement(DESIGNS[name], { thetaDeg: 60, phiDeg: 40 }, 0.2);
    expectAgreement(DESIGNS[name], { thetaDeg: 33, phiDeg: 251 }, 0.7);
  });

  test.each([BROADSIDE, { thetaDeg: 70, phiDeg: 0 }, { thetaDeg: 70, phiDeg: 90 }])(
    'at ($thetaDeg, $phiDeg)',
    (direction) => expectAgreement(START, direction, 0.3),
  );

  test.each(['tem', 'floquet'])('with lossy materials, which the netlist cuts into steps: %s', (substrateMode) => {
    expectAgreement(variant({ ...MATERIALS, substrateMode }), { thetaDeg: 60, phiDeg: 40 }, 0.2, {}, 1e-4);
  });

  test('for the y polarisation, at one frequency', () => {
    const design = { ...START, groups: START.groups.map((group) => ({ ...group, polarisation: 'y' })) };
    expectAgreement(design, { thetaDeg: 50, phiDeg: 20 }, 0.3, {
      polarisation: 'y',
      band: { lowHz: 2e9, highHz: 2e9 },
    });
  });
});

test("a design's name stays inside its comment", () => {
  const tuning = tuningFor(START, biasAt(START, 0.3));
  const lines = (name) => spiceNetlist({ ...START, name }, BROADSIDE, tuning).split(/[\n\r\u2028]/);
  expect(lines('a\nR1 feed 0 1\r\u2028.end').toSpliced(1, 1)).toEqual(lines('a').toSpliced(1, 1));
});
