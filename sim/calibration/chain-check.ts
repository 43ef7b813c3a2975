import { quote } from '../base/input-error.js';
import type { Design } from '../model/design.js';
import type { Polarisation } from '../model/group.js';
import { type BiasRatio, groupRatios, probeRatios } from './bias-ratio.js';
import { fittedGroups } from './correction.js';
import { fitSweeps, misfitOf } from './fit.js';
import type { Fixture } from './fixture.js';
import { channelResponses } from './probes.js';
import type { Reflection } from './reflection.js';
import { type BiasState, topOfStage } from './states.js';
import { movingPart, packSweeps, rms } from './sweep-block.js';
import { GAIN_SIGMA } from './unknowns.js';
import { deadChannels, type FitRejection, MAX_MISFIT, objectToReadings, percent } from './verdict.js';

/** An amplifier's tolerance and an error in the C–V curve can account for a ratio between these. */
const LEAST_RATIO = 0.88;
const MOST_RATIO = 1.05;
/** Standard deviations by which a group must be past those, and a probe away from the others, to be refused. */
const GROUP_SIGMAS = 2;
const PROBE_SIGMAS = 3.5;
/** Standard deviations from 1 at which a ratio gets a warning. */
const WARNING_SIGMAS = 3;
/** Nearer the others than this, as a logarithm, a probe may only have met a row of other capacitance. */
const LEAST_PROBE_GAP = 0.12;
/** Up to this share of the range the sweeps go on while that is safe, since each stage sharpens the count. */
const LOW_BIAS = 0.5;
/** A group's ratio that is less sure than this clears no high bias. */
const MAX_SIGMA = 0.2;
/** A probe's ratio that is less sure than this narrows no range, and raises no warning. */
const MAX_PROBE_SIGMA = 0.1;

/** What the rig says of one channel. */
export interface StatedChain {
  readonly name: string;
  readonly group: string;
  readonly diodesInBiasChain: number;
  readonly amplifierGain: number;
}

/** Sweeps, with all that is known of them: the model, the bias that the sources confirmed, and the readings. */
export interface SweptProblem {
  /** With no calibration applied. */
  readonly design: Design;
  readonly polarisation: Polarisation;
  readonly statedFixture: Fixture;
  readonly channels: readonly StatedChain[];
  /** As `planStates` orders them. */
  readonly states: readonly BiasState[];
  readonly readings: readonly Reflection[];
  readonly maxMisfit?: number;
}

/** What the sweeps say of the voltage that reaches the diodes, when nothing is assumed of it. */
export interface ChainSurvey {
  readonly groups: readonly BiasRatio[];
  readonly probes: readonly BiasRatio[];
  /** A dead channel, which spoils every ratio. */
  readonly dead?: FitRejection;
  readonly misfit: number;
  readonly noise: number;
}

function gridOf({ states, readings }: SweptProblem): { biases: BiasState['bias'][]; readings: Reflection[] } {
  return {
    biases: states.filter(({ probe }) => !probe).map(({ bias }) => bias),
    readings: readings.filter((_, index) => !states[index].probe),
  };
}

function signalOf(problem: SweptProblem): number {
  return rms(movingPart(packSweeps(gridOf(problem).readings), problem.readings[0].frequencyHz.length));
}

export function surveyChains(problem: SweptProblem): ChainSurvey {
  const { design, polarisation, states, readings } = problem;
  const groups = fittedGroups(design, polarisation);
  const fit = fitSweeps({ ...problem, ...gridOf(problem), groups, gainSigma: GAIN_SIGMA.free });
  return {
    groups: groupRatios(fit),
    probes: probeRatios(fit, states, readings),
    dead: deadChannels(channelResponses(fit, states, readings, fit.noise)),
    misfit: misfitOf(rms(fit.residuals), fit.noise) / signalOf(problem),
    noise: fit.noise,
  };
}

function moved({ ratio, sigma }: BiasRatio, sigmas: number): number {
  return ratio * Math.exp(sigmas * sigma);
}

const isSurelyHigh = (each: BiasRatio): boolean => moved(each, -GROUP_SIGMAS) > MOST_RATIO;
const isSurelyLow = (each: BiasRatio): boolean => moved(each, GROUP_SIGMAS) < LEAST_RATIO;

/** The probes that are far from the intended voltage, in each group whose probes disagree among themselves. */
function oddProbes({ groups, probes }: ChainSurvey): BiasRatio[] {
  const isApart = ({ ratio, sigma }: BiasRatio, from: number): boolean =>
    Math.abs(Math.log(ratio / from)) > Math.max(LEAST_PROBE_GAP, PROBE_SIGMAS * sigma);
  return groups.flatMap(({ group }) => {
    const own = probes.filter((probe) => probe.group === group);
    const middle = own.map(({ ratio }) => ratio).sort((a, b) => a - b)[(own.length - 1) >> 1];
    return own.some((probe) => isApart(probe, middle)) ? own.filter((probe) => isApart(probe, 1)) : [];
  });
}

function likelyCause({ diodesInBiasChain: stated, amplifierGain }: StatedChain, found: BiasRatio): string {
  const [least, likely, most] = [GROUP_SIGMAS, 0, -GROUP_SIGMAS].map((by) => Math.round(stated / moved(found, by)));
  const gain = `the amplifier's gain is about ${Number((amplifierGain * found.ratio).toPrecision(3))}, not ${amplifierGain}`;
  if (likely === stated || likely < 1) return gain;
  const spread = least < most ? ` (${Math.max(1, least)} to ${most})` : '';
  return `the chain likely has ${likely} diode${likely > 1 ? 's' : ''}${spread}, not ${stated}, or ${gain}`;
}

function describeRatio(found: BiasRatio, stated: readonly StatedChain[]): string {
  const { group, channels, ratio, sigma } = found;
  const own = stated.filter((each) => (channels ? channels.includes(each.name) : each.group === group));
  const causes = new Set(own.map((each) => likelyCause(each, found)));
  const who = channels ? `channel${channels.length > 1 ? 's' : ''} ${channels.join(', ')}` : `group ${quote(group)}`;
  const times = `${ratio.toFixed(2)} ± ${(ratio * sigma).toFixed(2)} times the voltage that the rig intends`;
  return `The diodes of ${who} get ${times}: ${[...causes].join('; ')}.`;
}

function wrongChains(wrong: readonly BiasRatio[], { channels }: SweptProblem): FitRejection | undefined {
  if (wrong.length === 0) return undefined;
  const advice = 'Count the diodes and measure the gain, then correct diodesInBiasChain or amplifierGain in the rig.';
  const danger = wrong.some(({ ratio }) => ratio > 1) ? ' Do not steer until then: it can destroy the diodes.' : '';
  return {
    code: 'poor_fit',
    message: `${wrong.map((each) => describeRatio(each, channels)).join(' ')} ${advice}${danger}`,
  };
}

/** Whether the whole set of sweeps shows a wrong chain. Nothing is blamed on one where the model does not fit. */
export function objectToChains(survey: ChainSurvey, problem: SweptProblem): FitRejection | undefined {
  if (survey.dead) return survey.dead;
  if (!(survey.misfit <= (problem.maxMisfit ?? MAX_MISFIT))) return undefined;
  const wrong = survey.groups.filter((each) => isSurelyHigh(each) || isSurelyLow(each));
  return wrongChains(oddProbes(survey), problem) ?? wrongChains(wrong, problem);
}

/** Why the sweeps so far do not clear the bias to go up to the top of `stage`. */
export function checkChainsForStage(problem: SweptProblem, stage: number): FitRejection | undefined {
  const { maxMisfit = MAX_MISFIT } = problem;
  const signal = signalOf(problem);
  const silent = objectToReadings({ signal, noise: 0, drift: 0 }, maxMisfit);
  if (silent) return silent;
  const survey = surveyChains(problem);
  const { dead, misfit, noise } = survey;
  const top = topOfStage(stage);
  const isUnsafe = (each: BiasRatio): boolean =>
    top <= LOW_BIAS
      ? !(moved(each, GROUP_SIGMAS) * top <= 1)
      : isSurelyHigh(each) || !(each.ratio * top <= 1 && each.sigma <= MAX_SIGMA);
  const [odd, unsafe] = [oddProbes(survey), survey.groups.filter(isUnsafe)];
  const isUnexplained = !(misfit <= maxMisfit);
  if (dead) return dead;
  if (odd.length + unsafe.length === 0 && !(isUnexplained && top > LOW_BIAS)) return undefined;

  const faint = objectToReadings({ signal, noise, drift: 0 }, maxMisfit);
  if (faint) return faint;
  const halt = `so the sweeps do not go on to ${percent(top)} of the range`;
  if (isUnexplained) {
    const left = `The model leaves ${percent(misfit)} of the response to low bias unexplained, and the limit is ${percent(maxMisfit)}`;
    const advice = "Check the design, each channel's group, chain length and gain, and the analyser's own calibration.";
    return { code: 'poor_fit', message: `${left}, ${halt}. ${advice}` };
  }
  const known = unsafe.map(({ group, ratio, sigma }) => `${quote(group)} ${ratio.toFixed(2)} ± ${percent(sigma)}`);
  const doubt = `Low bias does not rule out a miscounted chain (true over intended voltage: ${known.join(', ')}), ${halt}`;
  return (
    wrongChains(odd, problem) ??
    wrongChains(unsafe.filter(isSurelyHigh), problem) ?? {
      code: 'not_identifiable',
      message: `${doubt}. Count the diodes, then sweep a wider band or more points, or lower the noise.`,
    }
  );
}

function isSuspect({ ratio, sigma }: BiasRatio): boolean {
  return Math.abs(Math.log(ratio)) > Math.max(Math.log(MOST_RATIO), WARNING_SIGMAS * sigma);
}

/** Groups, or else probes, that seem to get another voltage than intended, though not surely enough for a refusal. */
export function chainWarnings({ groups, probes }: ChainSurvey, { channels }: SweptProblem): string[] {
  return groups
    .flatMap((each) =>
      isSuspect(each)
        ? each
        : probes.filter((probe) => probe.group === each.group && probe.sigma <= MAX_PROBE_SIGMA && isSuspect(probe)),
    )
    .map((each) => `${describeRatio(each, channels)} An error in capacitance can look the same; count the diodes.`);
}

/** The highest ratio that the sweeps make likely for any diode of a group. The highest of many probes is partly noise. */
export function highestRatio({ groups, probes }: ChainSurvey, group: string): number {
  const ofGroup = groups.filter((each) => each.group === group).map((each) => moved(each, GROUP_SIGMAS));
  const ofProbes = probes.filter((each) => each.group === group && each.sigma <= MAX_PROBE_SIGMA);
  return Math.max(...ofGroup, ...ofProbes.map((each) => moved(each, isSuspect(each) ? 0 : -1)));
}
