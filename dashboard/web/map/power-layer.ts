import type { Direction } from '../../../sim/scan/direction.js';
import { foldPhiDeg } from '../../../sim/scan/symmetry.js';
import type { ConeMap } from '../../server/protocol/messages.js';
import { type ColourScale, colourOf, levelScale, limitScale, type Rgb } from '../plot/colour-scale.js';
import { sampleGrid } from '../plot/polar.js';
import type { MapLayer } from './map-layer.js';

/** Where the bias has room for no power at all. It is in neither scale. */
const NO_ROOM: Rgb = [150, 150, 150];

/** A bias that all but touches its limit would otherwise use up the colours. */
const WIDEST_SPAN_DB = 30;

/** One scale for the tuned and the frozen array. A stated power is its limit. */
function powerScale({ tuned, frozen }: ConeMap, statedDbm: number | undefined): ColourScale {
  const known = [...tuned.maxPowerDbm, ...frozen.maxPowerDbm].flat().filter((level) => level !== null);
  const levels = known.length > 0 ? known : [statedDbm ?? 0];
  const high = Math.floor(Math.max(...levels)) + 1;
  const low = Math.max(high - WIDEST_SPAN_DB, Math.floor(Math.min(...levels)));
  if (statedDbm === undefined) return levelScale(low, high);
  return limitScale(Math.max(high, statedDbm + 1), statedDbm, Math.min(low, statedDbm - 5));
}

/** The most power over the cone. Its value is −∞ where the nearest nodes have no room. */
export function powerLayer(
  map: ConeMap,
  grid: ConeMap['tuned']['maxPowerDbm'],
  statedDbm: number | undefined,
): MapLayer {
  const scale = powerScale(map, statedDbm);
  const hasRoom = grid.map((ring) => ring.map((level) => Number(level !== null)));
  const levels = grid.map((ring) => ring.map((level) => level ?? 0));
  const valueAt = ({ thetaDeg, phiDeg }: Direction): number => {
    const folded = { thetaDeg, phiDeg: foldPhiDeg(map.symmetry, phiDeg) };
    const share = sampleGrid(map, hasRoom, folded);
    return share > 0.5 ? sampleGrid(map, levels, folded) / share : -Infinity;
  };
  return {
    scale,
    valueAt,
    shader(direction) {
      const level = valueAt(direction);
      return level > -Infinity ? colourOf(scale, level) : NO_ROOM;
    },
    worst: Math.min(...grid.flat().map((level) => level ?? -Infinity)),
  };
}
