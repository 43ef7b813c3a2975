import { InputError, quote } from '../base/input-error.js';
import type { Bias, GroupState, Tuning } from './tuning-state.js';
import { biasFor, capacitanceAt, describedRange, type Varactor } from './varactor/varactor.js';

/** The axis of the dipoles. A `y` element sees the scan at φ − 90°. */
export type Polarisation = 'x' | 'y';

/** What every kind of group has: the element that it tunes, and its range of bias. */
export interface GroupBase {
  readonly name: string;
  /** The place in the model: `coupling`, `layer`, `layer2`, `stub`, `ground`, or a port's name. */
  readonly element: string;
  readonly polarisation: Polarisation;
  /** Usable range across one diode, or of the control input. `commandRange` allows for calibration too. */
  readonly minV: number;
  readonly maxV: number;
}

/** `parallel` strings of `series` equal diodes, all at one bias. RS and LS are the diode's. */
export interface VaractorGroup extends GroupBase {
  readonly kind: 'varactor';
  readonly diode: Varactor;
  readonly series: number;
  readonly parallel: number;
  /** Pads and bias lines, across the whole group. */
  readonly parasiticF: number;
  /** From calibration: true diode capacitance over the datasheet's. */
  readonly capacitanceScale: number;
  /** From calibration: the diode really sees `biasGain` × diodeV + `biasOffsetV`. */
  readonly biasGain: number;
  readonly biasOffsetV: number;
}

/** A ground plane that moves linearly from `minHeightM` below the dipoles at `minV` to `maxHeightM` at `maxV`. */
export interface PositionerGroup extends GroupBase {
  readonly kind: 'positioner';
  readonly minHeightM: number;
  readonly maxHeightM: number;
}

/** Open at `minV` and closed at `maxV`; it changes state half-way. */
export interface SwitchGroup extends GroupBase {
  readonly kind: 'switch';
}

/** Parts that share one bias. */
export type Group = VaractorGroup | PositionerGroup | SwitchGroup;

/** One uncalibrated x-polarised diode over its whole range, at the element of the group's name, but for `changes`. */
export function varactorGroup(name: string, diode: Varactor, changes: Partial<VaractorGroup> = {}): VaractorGroup {
  return {
    kind: 'varactor',
    name,
    element: name,
    polarisation: 'x',
    ...describedRange(diode),
    diode,
    series: 1,
    parallel: 1,
    parasiticF: 0,
    capacitanceScale: 1,
    biasGain: 1,
    biasOffsetV: 0,
    ...changes,
  };
}

/** The `diodeV` values for which both the voltage asked for and the one that calibration expects are usable. */
export function commandRange(group: Group): { minV: number; maxV: number } {
  const { minV, maxV } = group;
  if (group.kind !== 'varactor') return { minV, maxV };
  return {
    minV: Math.max(minV, (minV - group.biasOffsetV) / group.biasGain),
    maxV: Math.min(maxV, (maxV - group.biasOffsetV) / group.biasGain),
  };
}

/** C = scale · C_diode(gain · V + offset) · parallel / series + C_parasitic, in farads. */
export function groupCapacitance(group: VaractorGroup, diodeV: number): number {
  const diodeF = capacitanceAt(group.diode, group.biasGain * diodeV + group.biasOffsetV);
  return (group.capacitanceScale * diodeF * group.parallel) / group.series + group.parasiticF;
}

/** The `diodeV` inside `commandRange` whose group capacitance is nearest `capacitanceF`. */
export function groupBiasFor(group: VaractorGroup, capacitanceF: number): number {
  const diodeF = ((capacitanceF - group.parasiticF) * group.series) / (group.parallel * group.capacitanceScale);
  const { minV, maxV } = commandRange(group);
  return Math.max(minV, Math.min(maxV, (biasFor(group.diode, diodeF) - group.biasOffsetV) / group.biasGain));
}

/** What the group presents to the RF circuit at `diodeV`. */
export function groupState(group: Group, diodeV: number): GroupState {
  if (group.kind === 'varactor') {
    const ratio = group.series / group.parallel;
    return {
      diodeV,
      capacitanceF: groupCapacitance(group, diodeV),
      resistanceOhm: group.diode.resistanceOhm * ratio,
      inductanceH: group.diode.inductanceH * ratio,
    };
  }
  const state = { diodeV, capacitanceF: 0, resistanceOhm: 0, inductanceH: 0 };
  const travel = Math.max(0, Math.min(1, (diodeV - group.minV) / (group.maxV - group.minV)));
  if (group.kind === 'switch') return { ...state, closed: travel >= 0.5 };
  return { ...state, heightM: group.minHeightM + travel * (group.maxHeightM - group.minHeightM) };
}

/** The state of each of a design's groups. */
export function tuningFor(design: { readonly groups: readonly Group[] }, bias: Bias): Tuning {
  const tuning: Record<string, GroupState> = {};
  for (const group of design.groups) {
    const diodeV = bias[group.name];
    if (!Number.isFinite(diodeV)) {
      throw new InputError(`Group ${quote(group.name)} needs a bias in volts; got ${quote(diodeV)}.`);
    }
    tuning[group.name] = groupState(group, diodeV);
  }
  return tuning;
}
