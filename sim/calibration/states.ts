import { type Band, frequencyGrid } from '../band.js';
import type { Design } from '../design.js';
import { commandRange, type Group, groupBiasFor, groupCapacitance, type VaractorGroup } from '../group.js';
import type { Bias } from '../tuning-state.js';
import { NO_FIXTURE } from './fixture.js';
import { movingPart, readingModel, rms } from './sweep-block.js';

export const MAX_SWEEPS = 40;

/** Points of the bias grid. A prime, so that with any stride every group visits every level once. */
const LEVELS = 23;
/** Strides of a rank-1 lattice, one for each group, chosen so that the points spread evenly in every pair. */
const STRIDES = [1, 5, 7, 9, 4, 10, 3, 6];
/** The grid, one repeat, and the probes. */
const MAX_PROBES = MAX_SWEEPS - LEVELS - 1;

/** An amplifier's errors are unknown until they are fitted, so the sweeps keep these shares of the range clear. */
const CLEAR_AT_BOTTOM = 0.01;
const CLEAR_AT_TOP = 0.05;

/** Some of a group's channels, moved away from the rest to show whether they reach the array. */
export interface Probe {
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
  readonly probe?: Probe;
}

/** What the analyser sees of one group: the channel of each element that it taps. */
export interface TappedGroup {
  readonly group: VaractorGroup;
  readonly channelOfElement: readonly string[];
}

/** The range that is swept, across one diode. */
export function sweptRange(group: Group): { minV: number; maxV: number } {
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

/** The first point is the middle of every range. */
function gridBias(groups: readonly Group[], point: number): Bias {
  const level = (index: number): number => (point * STRIDES[index % STRIDES.length] + (LEVELS - 1) / 2) % LEVELS;
  return Object.fromEntries(groups.map((group, index) => [group.name, biasAlong(group, level(index) / (LEVELS - 1))]));
}

/** The end of a group's range that the model says moves the reading further from where `bias` has it. */
function louderEnd(design: Design, group: VaractorGroup, bias: Bias, band: Band): number {
  const grid = [...frequencyGrid(band)];
  const model = readingModel(design, grid, group.polarisation);
  const loudness = (diodeV: number): number =>
    rms(movingPart(model(design, NO_FIXTURE, [bias, { ...bias, [group.name]: diodeV }]), grid.length));
  const [lowV, highV] = [biasAlong(group, 0), biasAlong(group, 1)];
  return loudness(lowV) > loudness(highV) ? lowV : highV;
}

/** One probe for each channel or, where that would take more than `most` sweeps, for each run of channels. */
function probesOf({ group, channelOfElement }: TappedGroup, diodeV: number, most: number): Probe[] {
  const names = [...new Set(channelOfElement)];
  const size = Math.ceil(names.length / most);
  return Array.from({ length: Math.ceil(names.length / size) }, (_, run) => {
    const channels = names.slice(run * size, (run + 1) * size);
    const share = channelOfElement.filter((name) => channels.includes(name)).length / channelOfElement.length;
    return { group: group.name, channels, diodeV, share };
  });
}

/**
 * The sweeps of a calibration, at most `MAX_SWEEPS`: a grid over all groups together, a probe of each channel from the
 * grid's first point, and last that point again, which shows noise and drift.
 */
export function planStates(design: Design, tapped: readonly TappedGroup[], band: Band): BiasState[] {
  const grid = Array.from({ length: LEVELS }, (_, point) => ({ bias: gridBias(design.groups, point) }));
  const [middle] = grid;
  const most = Math.floor(MAX_PROBES / tapped.length);
  const probes = tapped.flatMap((each) => probesOf(each, louderEnd(design, each.group, middle.bias, band), most));
  return [...grid, ...probes.map((probe) => ({ ...middle, probe })), middle].map((state, index) => ({
    name: `state-${String(index + 1).padStart(2, '0')}`,
    ...state,
  }));
}
