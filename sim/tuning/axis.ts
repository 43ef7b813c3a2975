import type { CellPart } from '../cell/parts.js';
import {
  commandRange,
  type Group,
  groupBiasFor,
  groupCapacitance,
  groupState,
  type VaractorGroup,
} from '../model/group.js';

/** A continuous group's range as a search sees it, from 0 to 1. */
export interface BiasAxis {
  readonly group: Group;
  /** Intervals that a scan of the range needs. */
  readonly steps: number;
  partAt(x: number): CellPart;
  diodeVAt(x: number): number;
}

/**
 * A varactor's axis is even in the logarithm of capacitance, which no C–V curve can distort.
 * @param scanStep The largest relative change of capacitance or height between scanned points.
 */
export function axisOf(group: Group, scanStep: number): BiasAxis {
  const { minV, maxV } = commandRange(group);
  if (group.kind !== 'varactor') {
    const diodeVAt = (x: number): number => Math.min(maxV, minV + x * (maxV - minV));
    const partAt = (x: number): CellPart => groupState(group, diodeVAt(x));
    const [first, last] = [partAt(0).heightM ?? 1, partAt(1).heightM ?? 1];
    return { group, steps: stepsFor((3 * (last - first)) / Math.max(first, last), scanStep), partAt, diodeVAt };
  }
  const { resistanceOhm, inductanceH } = groupState(group, minV);
  const { mostF, leastF } = capacitanceRange(group);
  const span = Math.log(leastF / mostF);
  return {
    group,
    steps: stepsFor(span, scanStep),
    partAt: (x) => ({ capacitanceF: mostF * Math.exp(x * span), resistanceOhm, inductanceH }),
    diodeVAt: (x) => groupBiasFor(group, mostF * Math.exp(x * span)),
  };
}

export function capacitanceRange(group: VaractorGroup): { leastF: number; mostF: number } {
  const { minV, maxV } = commandRange(group);
  return { leastF: groupCapacitance(group, maxV), mostF: groupCapacitance(group, minV) };
}

function stepsFor(span: number, scanStep: number): number {
  return Math.max(4, Math.ceil(Math.abs(span) / scanStep));
}
