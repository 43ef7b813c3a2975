import { quote } from '../base/input-error.js';
import type { ChannelResponse } from './probes.js';
import type { Estimate } from './report.js';

/** By default, the model must explain all but this share of what bias does to the readings, by amplitude. */
export const MAX_MISFIT = 0.1;
const MAX_NOISE = 0.5;
const MAX_VSWR_SIGMA = 0.15;
const MAX_EFFICIENCY_SIGMA = 0.1;
const MAX_QUIET_EFFICIENCY_SIGMA = 0.02;
const MAX_QUIET_BACKGROUND = 0.05;
/** A channel's response is judged only where it is off by this many standard deviations. */
const SURE_SIGMAS = 4;
const DEAD_RESPONSE = 0.5;
const UNEVEN_RESPONSE = 0.2;

/** Past these, the design or the rig is wrong, and a calibration would only hide it. */
const PLAUSIBLE: Readonly<Record<string, readonly [number, number]>> = {
  capacitanceScale: [0.6, 1.6],
  biasGain: [0.92, 1.08],
  biasOffsetV: [-0.3, 0.3],
};

/** How well the sweeps were explained. Each residual is an RMS |Γ| at the analyser. */
export interface FitReport {
  readonly estimates: Estimate[];
  /** By group: the largest standard deviation of its capacitance, as a fraction. */
  readonly capacitanceSigma: Record<string, number>;
  /** The largest standard deviations of a predicted worst VSWR and least efficiency, over the cone. */
  readonly vswrSigma: number;
  readonly efficiencySigma: number;
  readonly sweeps: { readonly name: string; readonly residual: number }[];
  /** How much bias moves the readings. */
  readonly signal: number;
  readonly residual: number;
  /** With the datasheet's diodes. */
  readonly nominalResidual: number;
  /** Both from the first and last sweeps, which share a bias. */
  readonly noise: number;
  readonly drift: number;
  /** The residual beyond the noise, as a share of the signal. */
  readonly misfit: number;
  /** What the model leaves that bias does not move. It is neither fitted nor removed from measurements. */
  readonly background: number;
}

export interface FitRejection {
  readonly code: 'no_response' | 'drifted' | 'dead_channel' | 'poor_fit' | 'not_identifiable';
  readonly message: string;
}

export function percent(share: number): string {
  return `${Number((100 * share).toPrecision(2))}%`;
}

/** Whether the readings are worth fitting at all. */
export function objectToReadings(
  { signal, noise, drift }: Pick<FitReport, 'signal' | 'noise' | 'drift'>,
  maxMisfit: number,
): FitRejection | undefined {
  if (!(noise < MAX_NOISE * signal && signal > 1e-9)) {
    const seen = `Bias moves the readings by ${signal.toPrecision(2)} RMS, against noise of ${noise.toPrecision(2)}`;
    const advice = 'Check that the analyser is on the array and that bias reaches it.';
    return { code: 'no_response', message: `${seen}: too little to fit. ${advice}` };
  }
  if (drift <= maxMisfit * signal) return undefined;
  const seen = `The first and last sweeps share a bias, yet differ by ${percent(drift / signal)} of the response to bias`;
  const advice = 'Let the bench warm up, keep the cables still, and check that the bias has time to settle.';
  return { code: 'drifted', message: `${seen}; the limit is ${percent(maxMisfit)}. ${advice}` };
}

function isSurelyOff({ response, sigma }: ChannelResponse): boolean {
  return Math.abs(response - 1) > SURE_SIGMAS * sigma;
}

function describeResponse({ channels, response }: ChannelResponse): string {
  const who = channels.length > 1 ? `Channels ${channels.join(', ')} together move` : `Channel ${channels[0]} moves`;
  return `${who} the reading by ${Math.round(100 * Math.max(0, response))}% of what is expected.`;
}

export function deadChannels(responses: readonly ChannelResponse[]): FitRejection | undefined {
  const dead = responses.filter((each) => each.response < DEAD_RESPONSE && isSurelyOff(each));
  if (dead.length === 0) return undefined;
  const advice = 'Look for a broken bias line, a failed amplifier or a shorted diode.';
  return { code: 'dead_channel', message: `${dead.map(describeResponse).join(' ')} ${advice}` };
}

function poorFit({ misfit, sweeps }: FitReport, maxMisfit: number): FitRejection | undefined {
  if (misfit <= maxMisfit) return undefined;
  const worst = sweeps.reduce((a, b) => (b.residual > a.residual ? b : a));
  const left = `The model leaves ${percent(misfit)} of the response to bias unexplained, and the limit is ${percent(maxMisfit)}`;
  const advice = "Check the design, each channel's group and chain length, and the analyser's own calibration.";
  return { code: 'poor_fit', message: `${left}; ${worst.name} fits worst. ${advice}` };
}

function implausible({ estimates }: FitReport): FitRejection | undefined {
  for (const { group, parameter, value } of estimates) {
    const [least, most] = PLAUSIBLE[parameter] ?? [Number.NEGATIVE_INFINITY, Number.POSITIVE_INFINITY];
    if (value >= least && value <= most) continue;
    const found = `The fit gives group ${quote(group)} a ${parameter} of ${value.toPrecision(3)}, outside ${least} to ${most}`;
    return { code: 'poor_fit', message: `${found}. Check its diode, its chain length and its amplifier's gain.` };
  }
  return undefined;
}

function undetermined({ vswrSigma, efficiencySigma, capacitanceSigma }: FitReport): FitRejection | undefined {
  const doubt = [
    { figure: 'VSWR', sigma: vswrSigma, limit: MAX_VSWR_SIGMA },
    { figure: 'efficiency', sigma: efficiencySigma, limit: MAX_EFFICIENCY_SIGMA },
  ].find(({ sigma, limit }) => !(sigma <= limit));
  if (!doubt) return undefined;
  const groups = Object.entries(capacitanceSigma).map(([name, sigma]) => `${quote(name)} to ±${percent(sigma)}`);
  const known = `The sweeps fix the capacitance of ${groups.join(' and ')}`;
  const effect = `which leaves the predicted ${doubt.figure} uncertain by ±${doubt.sigma.toPrecision(3)}; the limit is ±${doubt.limit}`;
  const advice = "Sweep a wider band, or lower the noise and the fixture's loss and mismatch.";
  return { code: 'not_identifiable', message: `${known}, ${effect}. ${advice}` };
}

/** Why a fit must not be used, the most telling reason first. */
export function objectToFit(
  report: FitReport,
  responses: readonly ChannelResponse[],
  maxMisfit: number,
): FitRejection | undefined {
  return deadChannels(responses) ?? poorFit(report, maxMisfit) ?? implausible(report) ?? undetermined(report);
}

/** What a user should know of a fit that is accepted. */
export function fitWarnings(report: FitReport, responses: readonly ChannelResponse[]): string[] {
  const { background, misfit, efficiencySigma } = report;
  const uneven = responses.filter((each) => Math.abs(each.response - 1) > UNEVEN_RESPONSE && isSurelyOff(each));
  const unsure = responses.filter(({ sigma }) => SURE_SIGMAS * sigma > 1 - DEAD_RESPONSE);
  const warnings = uneven.map(describeResponse);
  if (unsure.length > 0) {
    warnings.push(`Noise would hide a dead channel among ${unsure.flatMap(({ channels }) => channels).join(', ')}.`);
  }
  if (misfit > MAX_MISFIT) warnings.push(`The model leaves ${percent(misfit)} of the response to bias unexplained.`);
  if (efficiencySigma > MAX_QUIET_EFFICIENCY_SIGMA) {
    warnings.push(`Efficiency is known only to ±${efficiencySigma.toFixed(2)}, so it may truly be under its floor.`);
  }
  if (background > MAX_QUIET_BACKGROUND) {
    const size = `A reflection of ${background.toPrecision(2)} RMS does not move with bias and is not in the model`;
    warnings.push(`${size}. If it is the array's and not the fixture's, the predictions are off by that much.`);
  }
  return warnings;
}
