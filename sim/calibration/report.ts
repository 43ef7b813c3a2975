import type { Design } from '../model/design.js';
import { type Group, groupCapacitance, type VaractorGroup } from '../model/group.js';
import { scorer } from '../prediction/score.js';
import { coneDirections } from '../prediction/verify.js';
import { frequencyGrid } from '../scan/band.js';
import { createTuner } from '../tuning/tune.js';
import { type Correction, correctionOf } from './correction.js';
import type { Fit, FittedModel } from './fit.js';
import type { Fixture } from './fixture.js';
import { NO_MISMATCH } from './fixture.js';
import { biasAlong } from './states.js';
import { valueAt } from './unknowns.js';

/**
 * Standard deviations by which the fitted diode voltage is kept inside its limits. The bottom margin costs range that
 * weak diodes need at wide scan, but a smaller one lets some arrays go a few millivolts into forward bias.
 */
const MARGIN_SIGMAS = 3;
/**
 * An error in the shape of the C–V curve reads as one of gain, and no σ of the fit counts it. So whatever the fit
 * says, the top of the range leaves room for an amplifier that gives this much too much.
 */
const LEAST_RATIO = 1.05;
/** A value counts as resolved if the data leave less than this share of its prior's standard deviation. */
const RESOLVED_SHARE = 0.5;
const SIGMA_STEP_DEG = 15;
const RANGE_SHARES = [0, 0.25, 0.5, 0.75, 1];

export interface Estimate {
  /** Null for the fixture. */
  readonly group: string | null;
  readonly parameter: string;
  readonly nominal: number;
  readonly value: number;
  readonly sigma: number;
  /** False if the value rests mostly on what was assumed beforehand. */
  readonly resolved: boolean;
}

/** The fitted form of `group` in a design made from the same one. */
function counterpart({ groups }: Design, group: VaractorGroup): VaractorGroup {
  const isSame = (other: Group): other is VaractorGroup => other.kind === 'varactor' && other.name === group.name;
  return groups.find(isSame) ?? group;
}

export function listEstimates({ unknowns, solution }: Fit, stated: Fixture): Estimate[] {
  return unknowns.map((unknown, index) => {
    const value = valueAt(unknown, solution.unknowns[index]);
    const share = Math.sqrt(solution.covariance[index][index]);
    return {
      group: unknown.group,
      parameter: unknown.parameter,
      nominal: unknown.group === null ? { ...stated, ...NO_MISMATCH }[unknown.parameter] : unknown.nominal,
      value,
      sigma: share * unknown.sigma * (unknown.isRatio ? value : 1),
      resolved: share < RESOLVED_SHARE,
    };
  });
}

/** The largest standard deviation of a group's capacitance over the swept range, as a fraction of it. */
export function capacitanceSigma(fit: Fit, group: VaractorGroup): number {
  const sigmaAt = (diodeV: number): number => {
    const capacitanceF = ({ design }: FittedModel): number => groupCapacitance(counterpart(design, group), diodeV);
    return fit.sigma(capacitanceF) / Math.abs(capacitanceF(fit));
  };
  return Math.max(...RANGE_SHARES.map((share) => sigmaAt(biasAlong(group, share))));
}

/** The largest standard deviations, over the cone, of what the fitted model predicts at its own best bias. */
export function scoreSigmas(fit: Fit): { vswrSigma: number; efficiencySigma: number } {
  const tune = createTuner(fit.design, frequencyGrid(fit.design.band));
  const tuned = coneDirections(fit.design, SIGMA_STEP_DEG).map((direction) => ({ direction, ...tune(direction) }));
  const largest = (figure: 'worstVswr' | 'minEfficiency'): number =>
    Math.max(...tuned.map(({ direction, bias }) => fit.sigma(({ design }) => scorer(design, direction)(bias)[figure])));
  return { vswrSigma: largest('worstVswr'), efficiencySigma: largest('minEfficiency') };
}

/**
 * A group's fitted values, with its range narrowed until the true voltage, gain · V + offset, stays inside the
 * design's range by a margin for the fit's uncertainty. `commandRange` of the result gives the V that do so.
 * @param highestRatio Of true to intended voltage, with nothing assumed of the gain.
 */
export function safeCorrection(fit: Fit, group: VaractorGroup, highestRatio: number): Correction {
  const trueV = ({ design }: FittedModel, diodeV: number): number => {
    const { biasGain, biasOffsetV } = counterpart(design, group);
    return biasGain * diodeV + biasOffsetV;
  };
  const fitted = correctionOf(counterpart(fit.design, group));
  const commandFor = (limitV: number, inwardSigmas: number): number => {
    const marginV = inwardSigmas * fit.sigma((candidate) => trueV(candidate, limitV));
    return (limitV + marginV - fitted.biasOffsetV) / fitted.biasGain;
  };
  const lowV = Math.max(group.minV, commandFor(group.minV, MARGIN_SIGMAS));
  const highV = Math.min(group.maxV / Math.max(LEAST_RATIO, highestRatio), commandFor(group.maxV, -MARGIN_SIGMAS));
  return { ...fitted, minV: Math.min(lowV, trueV(fit, lowV)), maxV: Math.max(highV, trueV(fit, highV)) };
}
