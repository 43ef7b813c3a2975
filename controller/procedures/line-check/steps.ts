import { InputError, quote } from '../../../sim/base/input-error.js';
import { matchName, suggestName } from '../../../sim/base/spelling.js';
import { parseQuantity } from '../../../sim/base/units.js';
import type { Design } from '../../../sim/model/design.js';
import type { Channel } from '../../config/rig/channel.js';
import { allowedWindow, formatVolts, parkedVolts } from '../../config/rig/limits.js';
import type { Rig } from '../../config/rig/rig.js';

/** At the array, whatever the chain's length: a single diode bears it if the lines prove to be swapped. */
const USUAL_STEP_V = 1;
const [LEAST_STEP_V, MOST_STEP_V] = [0.1, 5];
/** Of the step. It tells a wrong gain from a right one, and asks little of the meter. */
const READING_TOLERANCE = 0.1;

/** Which lines to check, and by how much to move each. */
export interface LineCheckRequest {
  /** By name. Default: all of them, in the rig's order. */
  readonly channels?: readonly string[];
  /** From the safe bias, at the array: 0.1 V to 5 V. Default: 1 V. */
  readonly stepV?: number | string;
}

/** One line of a check. Volts are at the array, after any amplifier. */
export interface LineStep {
  readonly name: string;
  readonly source: string;
  readonly output: number;
  readonly parkedV: number;
  readonly expectedV: number;
  /** How far a meter may read from `expectedV`. */
  readonly toleranceV: number;
}

function stepOf(channel: Channel, design: Design, stepV: number): LineStep {
  const { name, source, output } = channel;
  const { lowV, highV } = allowedWindow(channel, design);
  const parkedV = parkedVolts(channel, design);
  const expectedV = [parkedV + stepV, parkedV - stepV].find((volts) => volts >= lowV && volts <= highV);
  if (expectedV === undefined) {
    const range = `it takes ${formatVolts(lowV)} to ${formatVolts(highV)}`;
    throw new InputError(
      `${name} cannot move ${stepV} V from its safe bias: ${range}. Give a smaller step.`,
      'out_of_range',
    );
  }
  const amplifierV = channel.gainTolerance * Math.abs(expectedV - channel.amplifierOffsetV) + channel.offsetToleranceV;
  // A line that has not moved must never pass.
  const toleranceV = Math.min(stepV / 2, READING_TOLERANCE * stepV + amplifierV);
  return { name, source, output, parkedV, expectedV, toleranceV };
}

/**
 * Checks a request whole, before anything moves.
 * @param bench `design` is the rig's, with any calibration.
 */
export function lineSteps(
  { rig, design }: { readonly rig: Rig; readonly design: Design },
  request: LineCheckRequest = {},
): LineStep[] {
  const stepV = parseQuantity(request.stepV ?? USUAL_STEP_V, 'V', 'The step');
  if (stepV < LEAST_STEP_V || stepV > MOST_STEP_V) {
    throw new InputError(
      `The step must be from ${LEAST_STEP_V} V to ${MOST_STEP_V} V; got ${stepV} V.`,
      'out_of_range',
    );
  }
  const names = rig.channels.map(({ name }) => name);
  if (names.length === 0) throw new InputError(`Rig ${quote(rig.name)} has no bias line to check.`);
  const chosen = (request.channels?.length ? request.channels : names).map((given) => {
    const name = matchName(given, names);
    if (name === undefined) throw new InputError(`There is no channel ${quote(given)}. ${suggestName(given, names)}`);
    return rig.channels[names.indexOf(name)];
  });
  return [...new Set(chosen)].map((channel) => stepOf(channel, design, stepV));
}
