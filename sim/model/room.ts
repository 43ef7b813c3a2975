import type { Design } from './design.js';
import type { VaractorGroup } from './group.js';

/**
 * The peak RF volts that one junction can take at `diodeV` before it conducts or passes its rating. It is negative
 * where the bias alone does so.
 * @param errorV How far the real bias may lie from `diodeV`.
 */
export function roomV(group: VaractorGroup, diodeV: number, errorV = 0): number {
  const junctionV = group.biasGain * diodeV + group.biasOffsetV;
  return Math.min(junctionV, group.diode.ratedV - junctionV) - errorV;
}

/** How far a group's real bias may lie from the planned one, across one diode. */
export function biasErrorV(design: Design, group: VaractorGroup): number {
  return design.biasErrorV?.[group.name] ?? 0;
}

export function rootWatts(powerDbm: number): number {
  return 10 ** ((powerDbm - 30) / 20);
}

/** The power at which a swing just fills the room: −∞ where there is none. Swing grows as √P. */
export function fillingPowerDbm(room: number, peakVPerRootW: number): number {
  return room > 0 && peakVPerRootW >= 0 ? 30 + 20 * Math.log10(room / peakVPerRootW) : Number.NEGATIVE_INFINITY;
}
