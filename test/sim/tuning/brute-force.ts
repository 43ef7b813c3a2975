import { scorer } from '../../../sim/prediction/score.js';
import { floorShortfall, roomShortfallDb } from '../../../sim/prediction/shortfall.js';
import { biasAt } from '../circuit/cases.js';

/** Grid nodes on each axis, by the number of groups. */
const NODES = [1, 200, 40, 12, 7];

/** The best of every bias on a grid, shrunk round the leader five times. It shares no search code with the tuner. */
export function bruteForce(design, direction, band) {
  const score = scorer(design, direction, band);
  const rank = (tried) => {
    if (roomShortfallDb(design, tried) > 0) return 10 + roomShortfallDb(design, tried);
    return floorShortfall(design, tried) > 0 ? floorShortfall(design, tried) : -1 / tried.worstVswr;
  };
  const count = NODES[design.groups.length];
  let best = { at: design.groups.map(() => 0.5), worstVswr: Infinity, minEfficiency: -1, safePowerDbm: -Infinity };
  for (let round = 0, width = 1; round < 6; round++, width *= 3 / count) {
    const centre = best.at;
    for (let node = 0; node < count ** centre.length; node++) {
      const offset = (axis) => width * ((Math.floor(node / count ** axis) % count) / (count - 1) - 0.5);
      const at = centre.map((x, axis) => Math.max(0, Math.min(1, x + offset(axis))));
      // Squaring crowds the nodes toward 0 V, where capacitance changes fastest.
      const tried = { at, ...score(biasAt(design, ...at.map((x) => x * x))) };
      if (rank(tried) < rank(best)) best = tried;
    }
  }
  return { ...best, floorHeld: floorShortfall(design, best) <= 0, roomHeld: roomShortfallDb(design, best) <= 0 };
}
