import { type Band, checkBand, formatBand } from '../../sim/band.js';
import { fittedGroups } from '../../sim/calibration/correction.js';
import { channelByElement, tappedElements } from '../../sim/calibration/layout.js';
import { type BiasState, planStates } from '../../sim/calibration/states.js';
import type { Design } from '../../sim/design.js';
import { InputError, quote } from '../../sim/input-error.js';
import { analyserOf } from '../analyser/instrument.js';
import type { BiasRequest } from '../array-state.js';
import type { Rig } from '../rig/rig.js';

/** @param design The rig's, with any active calibration: its ranges are the ones that the controller allows. */
export function statesFor(rig: Rig, design: Design, band: Band): BiasState[] {
  const tap = analyserOf(rig);
  const elements = tappedElements(tap, rig.array);
  const tapped = fittedGroups(design, tap.polarisation).map((group) => {
    const feeds = channelByElement(rig.channels, group.name, rig.array);
    return { group, channelOfElement: elements.map((element) => feeds[element] ?? '') };
  });
  if (tapped.length === 0) {
    const lack = `has no varactors in polarisation ${tap.polarisation}, so there is nothing to calibrate`;
    throw new InputError(`Design ${quote(design.name)} ${lack}.`);
  }
  return planStates(design, tapped, band);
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
