import { expect, test } from 'vitest';
import { seededRandom } from '../../../sim/base/random.js';
import { solveBias } from '../../../sim/tuning/tune.js';
import { NGSPICE } from '../circuit/ngspice.js';
import { modelled, withLaws } from './cases.js';
import { compare } from './transient.js';

const DESIGNS = [
  withLaws('wide70'),
  withLaws('wide60'),
  withLaws('wide70-two-layer'),
  withLaws('wide70', { coupling: { diode: modelled('SMV1413-079'), series: 3 }, layer: { series: 6, parallel: 2 } }),
  withLaws('wide60', { coupling: { diode: modelled('SMV2019-079') } }),
];

/** A random direction and carrier, at the tuned bias, or at that bias moved up to 3 V off the ends of its range. */
function randomCase(design, random) {
  const { band, maxScanDeg } = design;
  const [thetaDeg, phiDeg] = [maxScanDeg * Math.sqrt(random()), 90 * random()];
  const roomV = Math.max(0, 5 * random() - 2);
  const tuned = solveBias(design, { thetaDeg, phiDeg }, band);
  const bias = Object.fromEntries(
    design.groups.map(({ name, maxV }) => [name, Math.max(roomV, Math.min(maxV - roomV, tuned[name]))]),
  );
  return [design, [thetaDeg, phiDeg], band.lowHz * (band.highHz / band.lowHz) ** random(), bias];
}

test.skipIf(!NGSPICE)(
  'at the power to which the expansion is said to hold, both harmonics are within 1 dB of ngspice (needs ngspice)',
  { timeout: 600_000 },
  () => {
    const random = seededRandom(1);
    const cases = Array.from({ length: 50 }, (_, i) => randomCase(DESIGNS[i % DESIGNS.length], random));
    const errorsDb = cases.map((each) => compare(each, 0).errorDb);
    expect(Math.max(...errorsDb)).toBeLessThan(1);
  },
);
