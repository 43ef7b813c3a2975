import type { BiasError, Design } from '../model/design.js';
import { commandRange, type Group, type Polarisation, type VaractorGroup } from '../model/group.js';
import { withBiasError } from '../model/room.js';

/** What calibration learns about a varactor group. RS and LS are those of one diode. */
export const GROUP_PARAMETERS = [
  'capacitanceScale',
  'parasiticF',
  'biasGain',
  'biasOffsetV',
  'resistanceOhm',
  'inductanceH',
] as const;
export type GroupParameter = (typeof GROUP_PARAMETERS)[number];

/** A group's fitted values, and the range across one diode that stays usable with them. */
export type Correction = Readonly<Record<GroupParameter | 'minV' | 'maxV', number>>;

/** The groups that an analyser on one polarisation can calibrate. */
export function fittedGroups({ groups }: Design, polarisation: Polarisation): VaractorGroup[] {
  return groups.filter((group) => group.kind === 'varactor').filter((group) => group.polarisation === polarisation);
}

export function correctionOf(group: VaractorGroup): Correction {
  const { capacitanceScale, parasiticF, biasGain, biasOffsetV, minV, maxV } = group;
  const { resistanceOhm, inductanceH } = group.diode;
  return { capacitanceScale, parasiticF, biasGain, biasOffsetV, resistanceOhm, inductanceH, minV, maxV };
}

/** A correction can narrow the group's range but never widen it. */
function correctGroup(group: VaractorGroup, correction: Correction): VaractorGroup {
  const { resistanceOhm, inductanceH, minV, maxV, ...fitted } = correction;
  return {
    ...group,
    ...fitted,
    diode: { ...group.diode, resistanceOhm, inductanceH },
    minV: Math.max(group.minV, minV),
    maxV: Math.min(group.maxV, maxV),
  };
}

/** The margins that a correction keeps inside the group's range stand for its uncertainty, which room must allow for. */
function uncertaintyOf(group: VaractorGroup, correction: Correction): BiasError {
  const { minV, maxV } = commandRange(correctGroup(group, correction));
  const { biasGain, biasOffsetV } = correction;
  const lowV = Math.max(0, minV - (group.minV - biasOffsetV) / biasGain);
  const highV = (group.maxV - biasOffsetV) / biasGain - maxV;
  return { offsetV: lowV, share: Math.max(0, (highV - lowV) / maxV) };
}

/** @param corrections By group name. */
export function correctDesign(design: Design, corrections: Readonly<Record<string, Correction>>): Design {
  const correct = (group: Group): Group =>
    group.kind === 'varactor' && Object.hasOwn(corrections, group.name)
      ? correctGroup(group, corrections[group.name])
      : group;
  const uncertain = withBiasError(design, (group) =>
    Object.hasOwn(corrections, group.name) ? uncertaintyOf(group, corrections[group.name]) : {},
  );
  return { ...uncertain, groups: design.groups.map(correct) };
}
