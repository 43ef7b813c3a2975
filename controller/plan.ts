import type { Band } from '../sim/band.js';
import type { Design } from '../sim/design.js';
import type { Direction } from '../sim/direction.js';
import { tuningFor } from '../sim/group.js';
import { steeringDelays } from '../sim/pattern.js';
import { predict } from '../sim/sweep.js';
import type { Plan, Prediction } from './array-state.js';
import type { Rig } from './rig/rig.js';

function warningsFor(design: Design, { worstVswr, minEfficiency }: Prediction): string[] {
  const warnings: string[] = [];
  if (!(worstVswr <= design.vswrLimit)) {
    warnings.push(`Predicted VSWR reaches ${worstVswr.toFixed(3)}, over the design's limit of ${design.vswrLimit}.`);
  }
  if (!(minEfficiency >= design.efficiencyFloor)) {
    warnings.push(
      `Predicted efficiency falls to ${minEfficiency.toFixed(3)}, under the design's floor of ${design.efficiencyFloor}.`,
    );
  }
  return warnings;
}

/**
 * The plan that a set of channel voltages amounts to. The model has one cell, so each group is predicted at the mean
 * of its channels' volts across one diode.
 * @param volts At the array, in the order of the rig's channels.
 */
export function planFrom(
  rig: Rig,
  design: Design,
  { direction, band }: { direction: Direction; band: Band },
  volts: readonly number[],
): Plan {
  const bias: Record<string, number> = {};
  for (const { name } of design.groups) {
    const diodeVolts = rig.channels.flatMap((channel, i) =>
      channel.group === name ? volts[i] / channel.diodesInBiasChain : [],
    );
    // Summing differences keeps the mean of equal values exact.
    bias[name] =
      diodeVolts[0] + diodeVolts.reduce((sum, diodeV) => sum + (diodeV - diodeVolts[0]), 0) / diodeVolts.length;
  }
  const tuning = tuningFor(design, bias);
  const prediction = predict(design, direction, tuning, band);
  return {
    thetaDeg: direction.thetaDeg,
    phiDeg: direction.phiDeg,
    band,
    tuning,
    channels: rig.channels.map(({ name, group }, i) => ({ name, group, volts: volts[i] })),
    prediction,
    warnings: warningsFor(design, prediction),
    delaysS: steeringDelays(rig.array, direction),
  };
}
