import type { Design } from '../model/design.js';
import { biasErrorOf, fillingPowerDbm, roomV } from '../model/room.js';
import type { Bias, Tuning } from '../model/tuning-state.js';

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

/**
 * The most power that has room wherever in the design's `biasError` each bias lies: −∞ for none, and ∞ with no diode.
 * @param bias Only the groups that it names, and that have a swing, are counted.
 */
export function safePowerDbm(design: Design, bias: Bias, peakVPerRootW: RfPower['peakVPerRootW']): number {
  let mostDbm = Number.POSITIVE_INFINITY;
  for (const group of design.groups) {
    const { name } = group;
    if (group.kind !== 'varactor' || !Object.hasOwn(bias, name) || !Object.hasOwn(peakVPerRootW, name)) continue;
    const room = roomV(group, bias[name], biasErrorOf(design, group));
    mostDbm = Math.min(mostDbm, fillingPowerDbm(room, peakVPerRootW[name]));
  }
  return mostDbm;
}

/** Goes with any VSWR or efficiency that is printed beside a stated power. */
export const SMALL_SIGNAL_CAUTION =
  'VSWR and efficiency are for small signals. "tcda distortion" shows whether they hold at this power.';

/** `10 dBm`, to two decimals at most. */
export function formatPower(powerDbm: number): string {
  return `${Number(powerDbm.toFixed(2))} dBm`;
}

/** `room for 3.2 dBm`, rounded down, or `no room for RF`. */
export function formatRoom(mostDbm: number | null): string {
  if (mostDbm === null || !Number.isFinite(mostDbm)) return 'no room for RF';
  return `room for ${formatPower(Math.floor(100 * mostDbm) / 100)}`;
}
