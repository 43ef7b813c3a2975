import type { Design } from '../model/design.js';
import { fillingPowerDbm, roomV } from '../model/room.js';
import type { Tuning } from '../model/tuning-state.js';

/** The RF voltage on the diodes at one bias, and the power that it allows. Powers are available at each element. */
export interface RfPower {
  /** The power that the bias was chosen to leave room for. Null if none is stated. */
  readonly powerDbm: number | null;
  /** The most power at which no diode conducts or passes its rating. Null if there is no room, or no diode. */
  readonly maxPowerDbm: number | null;
  /** By varactor group: the peak volts across one junction for 1 W, at the worst frequency. They grow as √P. */
  readonly peakVPerRootW: Readonly<Record<string, number>>;
}

export function rfPowerFrom(design: Design, tuning: Tuning, peakVPerRootW: RfPower['peakVPerRootW']): RfPower {
  let mostDbm = Number.POSITIVE_INFINITY;
  for (const group of design.groups) {
    if (group.kind !== 'varactor' || !Object.hasOwn(peakVPerRootW, group.name)) continue;
    mostDbm = Math.min(mostDbm, fillingPowerDbm(roomV(group, tuning[group.name].diodeV), peakVPerRootW[group.name]));
  }
  return { powerDbm: design.powerDbm ?? null, maxPowerDbm: Number.isFinite(mostDbm) ? mostDbm : null, peakVPerRootW };
}
