import { maxVOf, type SourceRange } from '../../../hal/bias-source.js';
import type { Design } from '../../../sim/model/design.js';
import { commandRange, type Group } from '../../../sim/model/group.js';
import { arrayVolts, type Channel, toleratedWindow, type VoltageWindow } from './channel.js';
import type { Rig } from './rig.js';

/** A loaded rig has a group for every channel. */
export function groupOf(channel: Pick<Channel, 'group'>, design: Design): Group {
  const group = design.groups.find(({ name }) => name === channel.group);
  if (!group) throw new Error(`Design "${design.name}" has no group "${channel.group}".`);
  return group;
}

/**
 * The volts that may be commanded at the array: within the channel's limits despite the amplifier's tolerances, and
 * neither forward bias nor past the diodes' range once the calibrated gain and offset are applied.
 */
export function allowedWindow(channel: Channel, design: Design): VoltageWindow {
  const group = groupOf(channel, design);
  const { lowV, highV } = toleratedWindow(channel);
  if (group.kind !== 'varactor') return { lowV, highV };
  return {
    lowV: Math.max(lowV, (channel.diodesInBiasChain * -group.biasOffsetV) / group.biasGain),
    highV: Math.min(highV, channel.diodesInBiasChain * commandRange(group).maxV),
  };
}

/** Where a park takes a line. Tolerances and calibration may put that a little off its `safeV`. */
export function parkedVolts(channel: Channel, design: Design): number {
  const { lowV, highV } = allowedWindow(channel, design);
  return Math.max(lowV, Math.min(highV, channel.safeV));
}

export function formatVolts(volts: number): string {
  return `${Number(volts.toPrecision(5))} V`;
}

function listOutputs(outputs: readonly number[]): string {
  const isRun = outputs.length > 2 && outputs.every((output, i) => output === outputs[0] + i);
  return isRun ? `${outputs[0]} to ${outputs.at(-1)}` : outputs.join(', ');
}

/**
 * Why a source cannot serve its channels, as `file:line: ...`. At load this is given what the driver knows beforehand;
 * on connecting, what the device says of itself.
 */
export function sourceProblems(rig: Rig, source: string, range: Partial<SourceRange> & { stepV?: number }): string[] {
  const { outputs, minV = Number.NEGATIVE_INFINITY, stepV = 0 } = range;
  return rig.channels.flatMap((channel, index) => {
    if (channel.source !== source) return [];
    const { name, diodesInBiasChain: chain, amplifierGain } = channel;
    const at = `${rig.where(['channels', index])}: ${name}`;
    if (outputs && !outputs.includes(channel.output)) {
      return [`${at} is on output ${channel.output}, but source "${source}" has outputs ${listOutputs(outputs)}.`];
    }
    const group = groupOf(channel, rig.design);
    const maxV = maxVOf(range, channel.output);
    const ends = [arrayVolts(channel, minV), arrayVolts(channel, maxV)];
    const slackV = stepV * Math.abs(amplifierGain) + 1e-9;
    const highV = Math.max(chain * group.maxV, channel.safeV);
    const lowV = Math.min(chain * group.minV, channel.safeV);
    if (Math.max(...ends) < highV - slackV) {
      const through = amplifierGain === 1 ? '' : ` through a gain of ${amplifierGain}`;
      const amplify = amplifierGain === 1 ? 'add an amplifier' : 'raise the gain';
      const fix =
        chain > 1 ? `Shorten the bias chain or ${amplify}.` : `Narrow the group's range under "groups", or ${amplify}.`;
      const output = range.outputMaxV ? `output ${channel.output} of ` : '';
      return [
        `${at} needs ${formatVolts(highV)}, but ${output}source "${source}" reaches ${formatVolts(Math.max(...ends))}${through}. ${fix}`,
      ];
    }
    if (Math.min(...ends) > lowV + slackV) {
      return [
        `${at} needs ${formatVolts(lowV)}, but source "${source}" goes no lower than ${formatVolts(Math.min(...ends))} at the array.`,
      ];
    }
    return [];
  });
}
