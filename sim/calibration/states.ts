import type { Design } from '../model/design.js';
import { commandRange, type Group, groupBiasFor, groupCapacitance, type VaractorGroup } from '../model/group.js';
import type { Bias } from '../model/tuning-state.js';

export const MAX_SWEEPS = 40;

/** Points of the bias lattice. A prime, so that with any stride every group visits every level once. */
const LEVELS = 19;
/** Strides of a rank-1 lattice, one for each group, chosen so that the points spread evenly in every pair. */
const STRIDES = [1, 7, 4, 8, 3, 5, 6, 2];
/** Sweeps that open the first stage, where the lattice has too few: each group's share of the way up that stage. */
const OPENING = [
  [0, 0],
  [1, 0],
  [0.4, 1],
  [1, 0.4],
];
export const OPENING_SWEEPS = OPENING.length;
/** The opening, the lattice, one repeat, and the probes. */
const MAX_PROBES = MAX_SWEEPS - OPENING_SWEEPS - LEVELS - 1;

/** The sweeps climb in stages, each up to one of these shares of the range. The bias chains are checked after each. */
const STAGE_TOPS = [0.125, 0.3, 0.5, 0.75];
/** A source rounds a bias, and a calibration in force narrows the range; neither moves a state to another stage. */
const STAGE_SLACK = 0.01;
const PROBE_TOP = STAGE_TOPS[1];

/** The sweeps keep these shares of the range clear: room for an offset, and for a gain too near 1 to be refused. */
const CLEAR_AT_BOTTOM = 0.01;
const CLEAR_AT_TOP = 0.12;

/** Some of a group's channels, moved away from the rest to show whether they reach the array, and with what voltage. */
export interface ChannelProbe {
  readonly group: string;
  readonly channels: readonly string[];
  readonly diodeV: number;
  /** The share of the analyser's reading that comes from their elements. */
  readonly share: number;
}

/** The bias for one sweep. */
export interface BiasState {
  /** Fit to be a file's name. */
  readonly name: string;
  readonly bias: Bias;
  readonly probe?: ChannelProbe;
}

/** What the analyser sees of one group: the channel of each element that it taps. */
export interface TappedGroup {
  readonly group: VaractorGroup;
  readonly channelOfElement: readonly string[];
}

/** The share of the range that a stage goes up to, counting stages from 0. */
export function topOfStage(stage: number): number {
  return STAGE_TOPS[stage] ?? 1 - CLEAR_AT_TOP;
}

/** The range that is swept, across one diode. */
function sweptRange(group: Group): { minV: number; maxV: number } {
  const { minV, maxV } = commandRange(group);
  if (group.kind !== 'varactor') return { minV, maxV };
  return { minV: minV + CLEAR_AT_BOTTOM * (maxV - minV), maxV: maxV - CLEAR_AT_TOP * (maxV - minV) };
}

/** The bias a share of the way through the swept range: evenly in log C for a varactor, to the millivolt. */
export function biasAlong(group: Group, share: number): number {
  const { minV, maxV } = sweptRange(group);
  if (group.kind === 'switch') return share < 0.5 ? minV : maxV;
  if (group.kind === 'positioner') return Math.min(maxV, minV + share * (maxV - minV));
  const [fromF, toF] = [groupCapacitance(group, minV), groupCapacitance(group, maxV)];
  return Math.round(1000 * (share < 1 ? groupBiasFor(group, fromF * (toF / fromF) ** share) : maxV)) / 1000;
}

/** The bias a share of the way from the bottom of a group's range to its top, in volts, rounded down to the millivolt. */
function voltsAt(group: VaractorGroup, share: number): number {
  return Math.max(biasAlong(group, 0), Math.floor(1000 * (group.minV + share * (group.maxV - group.minV))) / 1000);
}

/** The lowest stage, counted from 0, whose top a state takes none of `groups` past. */
export function stageOf(groups: readonly VaractorGroup[], { bias, probe }: Omit<BiasState, 'name'>): number {
  const highestV = ({ name }: Group): number => Math.max(bias[name], probe?.group === name ? probe.diodeV : 0);
  return STAGE_TOPS.filter((top) => groups.some((group) => highestV(group) > voltsAt(group, top + STAGE_SLACK))).length;
}

/** Varactors that the analyser does not see cannot be checked, so they stay at the bottom of their range. */
function gridBiases({ groups }: Design, seen: readonly VaractorGroup[]): Bias[] {
  const biasOf = (ofSeen: (group: VaractorGroup, rank: number) => number, ofOther: (index: number) => number): Bias =>
    Object.fromEntries(
      groups.map((group, index) => {
        if (group.kind !== 'varactor') return [group.name, biasAlong(group, ofOther(index))];
        return [group.name, seen.includes(group) ? ofSeen(group, seen.indexOf(group)) : biasAlong(group, 0)];
      }),
    );
  const opening = OPENING.map((shares) =>
    biasOf(
      (group, rank) => voltsAt(group, STAGE_TOPS[0] * shares[rank % 2]),
      () => 0.5,
    ),
  );
  const lattice = Array.from({ length: LEVELS }, (_, point) => {
    const share = (index: number): number =>
      ((point * STRIDES[index % STRIDES.length] + (LEVELS - 1) / 2) % LEVELS) / (LEVELS - 1);
    return biasOf((group) => biasAlong(group, share(groups.indexOf(group))), share);
  });
  return [...opening, ...lattice];
}

/** One probe for each channel or, where that would take more than `most` sweeps, for each run of channels. */
function probesOf({ group, channelOfElement }: TappedGroup, diodeV: number, most: number): ChannelProbe[] {
  const names = [...new Set(channelOfElement)];
  const size = Math.ceil(names.length / most);
  return Array.from({ length: Math.ceil(names.length / size) }, (_, run) => {
    const channels = names.slice(run * size, (run + 1) * size);
    const share = channelOfElement.filter((name) => channels.includes(name)).length / channelOfElement.length;
    return { group: group.name, channels, diodeV, share };
  });
}

/**
 * The sweeps of a calibration, at most `MAX_SWEEPS`, from the lowest stage up: a grid over all groups together, a probe
 * of each channel from the grid's first point, and last that point again, which shows noise and drift.
 */
export function planStates(design: Design, tapped: readonly TappedGroup[]): BiasState[] {
  const seen = tapped.map(({ group }) => group);
  const grid = gridBiases(design, seen).map((bias) => ({ bias }));
  const [lowest] = grid;
  const most = Math.floor(MAX_PROBES / tapped.length);
  const probes = tapped.flatMap((each) => probesOf(each, voltsAt(each.group, PROBE_TOP), most));
  const climb = [...grid, ...probes.map((probe) => ({ ...lowest, probe }))];
  climb.sort((a, b) => stageOf(seen, a) - stageOf(seen, b));
  return [...climb, lowest].map((state, index) => ({ name: `state-${String(index + 1).padStart(2, '0')}`, ...state }));
}
