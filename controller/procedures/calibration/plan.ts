import { InputError, quote } from '../../../sim/base/input-error.js';
import { fittedGroups } from '../../../sim/calibration/correction.js';
import { channelByElement, tappedElements } from '../../../sim/calibration/layout.js';
import { type BiasState, planStates, type TappedGroup } from '../../../sim/calibration/states.js';
import type { Design } from '../../../sim/model/design.js';
import { commandRange } from '../../../sim/model/group.js';
import { type Band, checkBand, formatBand } from '../../../sim/scan/band.js';
import type { Rig } from '../../config/rig/rig.js';
import type { BiasRequest } from '../../planning/bias-target.js';
import { analyserOf } from '../../station/analyser/instrument.js';

/** The groups that the analyser sees, each with the channel of every element that it taps. */
function tappedGroups(rig: Rig): TappedGroup[] {
  const tap = analyserOf(rig);
  const elements = tappedElements(tap, rig.array);
  const tapped = fittedGroups(rig.design, tap.polarisation).map((group) => {
    const feeds = channelByElement(rig.channels, group.name, rig.array);
    return { group, channelOfElement: elements.map((element) => feeds[element] ?? '') };
  });
  if (tapped.length > 0) return tapped;
  const lack = `has no varactors in polarisation ${tap.polarisation}, so there is nothing to calibrate`;
  throw new InputError(`Design ${quote(rig.design.name)} ${lack}.`);
}

/** Channels that the sweeps take to high bias, though the analyser sees none of their elements. */
export function unseenChannels(rig: Rig): string[] {
  return tappedGroups(rig).flatMap(({ group, channelOfElement }) =>
    rig.channels.flatMap((each) =>
      each.group === group.name && !channelOfElement.includes(each.name) ? each.name : [],
    ),
  );
}

/**
 * The states are planned on the datasheet's diodes, so that a wrong calibration cannot mislead the next.
 * @param design The rig's, with any active calibration: its ranges are the ones that the controller allows.
 */
export function statesFor(rig: Rig, design: Design): BiasState[] {
  const allowed = (name: string, diodeV: number): number => {
    const group = design.groups.find((each) => each.name === name);
    if (group?.kind !== 'varactor') return diodeV;
    const { minV, maxV } = commandRange(group);
    return Math.max(Math.ceil(1000 * minV) / 1000, Math.min(Math.floor(1000 * maxV) / 1000, diodeV));
  };
  return planStates(rig.design, tappedGroups(rig)).map(({ name, bias, probe }) => ({
    name,
    bias: Object.fromEntries(Object.entries(bias).map(([group, diodeV]) => [group, allowed(group, diodeV)])),
    ...(probe && { probe: { ...probe, diodeV: allowed(probe.group, probe.diodeV) } }),
  }));
}

export function requestFor({ bias, probe }: BiasState): BiasRequest {
  return probe ? { bias, channels: Object.fromEntries(probe.channels.map((name) => [name, probe.diodeV])) } : { bias };
}

/** The band to sweep: the design's, or the part of it that is given. */
export function bandFor({ design }: Rig, given: Band | string = design.band): Band {
  const band = checkBand(given, design.band);
  if (band.highHz > band.lowHz) return band;
  throw new InputError(`One frequency cannot tell delay from capacitance; got ${formatBand(band)}.`, 'bad_band');
}
