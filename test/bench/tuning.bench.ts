// The tuner against brute force, on every kind of design, at random angles, bands and efficiency floors.
import { seededRandom } from '../../sim/base/random.js';
import { tune } from '../../sim/tuning/tune.js';
import { DUAL, SYSTEMS } from '../sim/circuit/cases.js';
import { bruteForce } from '../sim/tuning/brute-force.js';
import { report } from './report.js';

const CASES = 36;
const FLOORS = [0, 0.7, 0.85, 0.95];

/** In turn: the whole band, any part of it, and a part under 200 MHz wide. */
function bandFor(index, whole, random) {
  const lowHz = whole.lowHz + random() * (whole.highHz - whole.lowHz - 2e8);
  return [
    whole,
    { lowHz, highHz: lowHz + random() * (whole.highHz - lowHz) },
    { lowHz, highHz: lowHz + random() * 2e8 },
  ][index % 3];
}

const random = seededRandom(1);
const shortfalls = [];
for (const [name, system] of Object.entries({ ...SYSTEMS, 'two polarisations': DUAL })) {
  let excess = 0;
  for (let index = 0; index < CASES; index++) {
    const design = { ...system, efficiencyFloor: FLOORS[index % FLOORS.length] };
    const direction = { thetaDeg: design.maxScanDeg * Math.sqrt(random()), phiDeg: 360 * random() };
    const band = bandFor(index, design.band, random);
    const [got, rival] = [tune(design, direction, band), bruteForce(design, direction, band)];
    if (rival.floorHeld) excess = Math.max(excess, got.floorHeld ? got.worstVswr - rival.worstVswr : Infinity);
    else shortfalls.push(rival.minEfficiency - got.minEfficiency);
  }
  report(`${name}, most by which VSWR is worse`, excess, { atMost: 0.005, unit: '' });
}
report('where the floor is out of reach, most by which efficiency is lower', Math.max(0, ...shortfalls), {
  atMost: 0.001,
  unit: '',
  detail: `${shortfalls.length} cases`,
});
