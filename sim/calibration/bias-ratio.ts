import type { Fit } from './fit.js';
import type { Reflection } from './reflection.js';
import type { BiasState, ChannelProbe } from './states.js';
import { difference, dot, type PackedSweeps, packSweeps, sweepOf } from './sweep-block.js';

/** Ratios tried for a probe: this far apart in their logarithm, from 1 / 4.5 to 4.5. */
const TRIAL_STEP = 0.02;
const TRIALS_EACH_WAY = 75;
/** How far a row's capacitance is expected to lie from its group's, as a fraction. */
const ROW_CAPACITANCE_SIGMA = 0.02;
/** What the error of the group's own fit adds to a probe's ratio, as a fraction. */
const MODEL_SIGMA = 0.02;
/** RMS |Γ|. No analyser is trusted further than this, −70 dB. */
const LEAST_NOISE = 3e-4;

/** The true voltage across a diode over the one that the rig intends. */
export interface BiasRatio {
  readonly group: string;
  /** Absent for the whole group. */
  readonly channels?: readonly string[];
  readonly ratio: number;
  /** The standard deviation of its logarithm. */
  readonly sigma: number;
}

/** @param fit With the gain left free. */
export function groupRatios({ unknowns, solution }: Fit): BiasRatio[] {
  return unknowns.flatMap(({ group, parameter, sigma }, index) => {
    if (group === null || parameter !== 'biasGain') return [];
    const ratio = Math.exp(sigma * solution.unknowns[index]);
    return { group, ratio, sigma: sigma * Math.sqrt(solution.covariance[index][index]) };
  });
}

/** What moving a whole group from a state's bias to a probe's volts would change, at one ratio. */
interface RatioTrial {
  readonly change: PackedSweeps;
  /** What one `ROW_CAPACITANCE_SIGMA` more capacitance adds to that. */
  readonly byCapacitance: PackedSweeps;
}

function trialsOf(fit: Fit, { bias }: BiasState, { group, diodeV }: ChannelProbe, points: number): RatioTrial[] {
  const groups = fit.design.groups.map((each) =>
    each.name === group && each.kind === 'varactor'
      ? { ...each, capacitanceScale: each.capacitanceScale * (1 + ROW_CAPACITANCE_SIGMA) }
      : each,
  );
  return Array.from({ length: 2 * TRIALS_EACH_WAY + 1 }, (_, trial) => {
    const ratio = Math.exp(TRIAL_STEP * (trial - TRIALS_EACH_WAY));
    const biases = [diodeV, bias[group]].map((volts) => ({ ...bias, [group]: ratio * volts }));
    const [change, heavier] = [fit.design, { ...fit.design, groups }].map((design) => {
      const ends = fit.model(design, fit.fixture, biases, fit.mismatch);
      return difference(sweepOf(ends, points, 0), sweepOf(ends, points, 1));
    });
    return { change, byCapacitance: difference(heavier, change) };
  });
}

/** χ² of a residual r once the row's capacitance has taken up what it can: (|r|² − ⟨r, D⟩² / (|D|² + σ²)) / σ². */
function chiSquared(residual: PackedSweeps, { byCapacitance }: RatioTrial, sigma: number): number {
  const takenUp = dot(residual, byCapacitance) ** 2 / (dot(byCapacitance, byCapacitance) + sigma ** 2);
  return (dot(residual, residual) - takenUp) / sigma ** 2;
}

/**
 * For each probe that moves only a part of its group: the ratio that best explains what it did to the first reading.
 * @param fit With the gain left free.
 */
export function probeRatios(fit: Fit, states: readonly BiasState[], readings: readonly Reflection[]): BiasRatio[] {
  const points = readings[0].frequencyHz.length;
  const first = packSweeps([readings[0]]);
  return groupRatios(fit).flatMap(({ group, ratio }) => {
    const probed = states.flatMap((state, index) =>
      state.probe?.group === group && state.probe.share < 1 ? { state, probe: state.probe, index } : [],
    );
    if (probed.length === 0) return [];
    const trials = trialsOf(fit, probed[0].state, probed[0].probe, points);
    const even = trials[TRIALS_EACH_WAY];
    const slope = difference(trials[TRIALS_EACH_WAY + 1].change, even.change);
    const found = probed.map(({ probe: { channels, share }, index }) => {
      const change = difference(packSweeps([readings[index]]), first).map((value) => value / share);
      const scatter = Math.max(fit.noise, LEAST_NOISE) / share;
      const costs = trials.map((trial) => chiSquared(difference(change, trial.change), trial, scatter));
      const least = Math.min(...costs);
      const logRatio = TRIAL_STEP * (costs.indexOf(least) - TRIALS_EACH_WAY);
      // Capacitance levels off at high bias, so a far ratio is less sure than the slope at 1 makes it look.
      const bySlope = TRIAL_STEP / Math.sqrt(chiSquared(slope, even, scatter));
      const byCost = logRatio === 0 ? 0 : Math.abs(logRatio) / Math.sqrt(costs[TRIALS_EACH_WAY] - least);
      const sigma = Math.hypot(Math.max(bySlope, byCost), MODEL_SIGMA);
      return { channels, logRatio, sigma };
    });
    // What the probes share is an error of the model or of the first reading: together they are the group.
    const shared = found.reduce((sum, { logRatio }) => sum + logRatio, 0) / found.length;
    return found.map(({ logRatio, ...rest }) => ({ group, ...rest, ratio: ratio * Math.exp(logRatio - shared) }));
  });
}
