import { quote } from '../base/input-error.js';
import type { Design } from '../model/design.js';
import { commandRange } from '../model/group.js';
import { coneDirections, type Verification, verifyCone } from '../prediction/verify.js';
import { formatBand, frequencyGrid } from '../scan/band.js';
import { createTuner } from '../tuning/tune.js';
import {
  type ChainSurvey,
  chainWarnings,
  highestRatio,
  objectToChains,
  type SweptProblem,
  surveyChains,
} from './chain-check.js';
import { type Correction, correctDesign, fittedGroups } from './correction.js';
import { type Fit, fitSweeps, misfitOf } from './fit.js';
import type { Fixture } from './fixture.js';
import { channelResponses } from './probes.js';
import { compareRepeat } from './reflection.js';
import { capacitanceSigma, listEstimates, safeCorrection, scoreSigmas } from './report.js';
import { movingPart, packSweeps, rms, sweepOf } from './sweep-block.js';
import { GAIN_SIGMA } from './unknowns.js';
import {
  type FitRejection,
  type FitReport,
  fitWarnings,
  MAX_MISFIT,
  objectToFit,
  objectToReadings,
} from './verdict.js';

const OUTLOOK_STEP_DEG = 5;
const WHOLE_BAND_SHARE = 0.95;

/** Everything that the fit is told. */
export interface CalibrationProblem extends SweptProblem {
  /** Corrections to keep, for the groups of the other polarisation. */
  readonly kept?: Readonly<Record<string, Correction>>;
}

/** Over the cone, by the calibrated model. */
export interface ConePerformance {
  readonly worstVswr: number;
  readonly minEfficiency: number;
  /** At the bias that the datasheet's diodes would be given. */
  readonly uncalibratedVswr: number;
}

export interface AcceptedFit {
  readonly groups: Record<string, Correction>;
  readonly fixture: Fixture;
  readonly fit: FitReport;
  readonly predicted: ConePerformance;
  readonly warnings: string[];
}

function outlookFor(nominal: Design, calibrated: Design): { predicted: ConePerformance; after: Verification } {
  const grid = frequencyGrid(nominal.band);
  const options = { directions: coneDirections(nominal, OUTLOOK_STEP_DEG), points: grid.length };
  const [before, after] = [nominal, calibrated].map((believed) => {
    const tune = createTuner(believed, grid);
    return verifyCone(calibrated, (direction) => tune(direction).bias, options);
  });
  const { worstVswr, minEfficiency } = after;
  return { predicted: { worstVswr, minEfficiency, uncalibratedVswr: before.worstVswr }, after };
}

function outlookWarnings(outlook: Verification): string[] {
  const { vswrLimit, efficiencyFloor, worstVswr, minEfficiency, coPolarFloor, minCoPolarEfficiency } = outlook;
  const reached: string[] = [];
  if (!(worstVswr <= vswrLimit && minEfficiency >= efficiencyFloor)) {
    const best = `VSWR ${worstVswr.toFixed(3)} and efficiency ${minEfficiency.toFixed(3)}`;
    reached.push(`reaches only ${best}; the design asks for ${vswrLimit} and ${efficiencyFloor}`);
  }
  if (coPolarFloor !== null && minCoPolarEfficiency !== null && minCoPolarEfficiency < coPolarFloor) {
    reached.push(
      `reaches a co-polar efficiency of only ${minCoPolarEfficiency.toFixed(3)}; the floor is ${coPolarFloor}`,
    );
  }
  return reached.map((words) => `With these diodes the array ${words}.`);
}

/** What the calibration says of the design without having seen it. */
function coverageWarnings({ design, readings }: CalibrationProblem, corrections: AcceptedFit['groups']): string[] {
  const { frequencyHz } = readings[0];
  const swept = { lowHz: frequencyHz[0], highHz: frequencyHz[frequencyHz.length - 1] };
  const isPartial = swept.highHz - swept.lowHz < WHOLE_BAND_SHARE * (design.band.highHz - design.band.lowHz);
  const unfitted = design.groups.filter(({ name }) => !Object.hasOwn(corrections, name)).map(({ name }) => quote(name));
  return [
    ...(isPartial ? [`Only ${formatBand(swept)} was swept; the model carries the fit to the rest of the band.`] : []),
    ...(unfitted.length > 0 ? [`Not calibrated, and taken as designed: ${unfitted.join(', ')}.`] : []),
  ];
}

function accept(
  problem: CalibrationProblem,
  fit: Fit,
  chains: ChainSurvey,
  report: FitReport,
  warnings: string[],
): AcceptedFit | FitRejection {
  const { design, polarisation, kept } = problem;
  const own = fittedGroups(design, polarisation).map(
    (group) => [group.name, safeCorrection(fit, group, highestRatio(chains, group.name))] as const,
  );
  const groups = { ...kept, ...Object.fromEntries(own) };
  const calibrated = correctDesign(design, groups);
  const squeezed = calibrated.groups.find((group) => !(commandRange(group).minV < commandRange(group).maxV));
  if (squeezed) {
    return { code: 'not_identifiable', message: `No bias of group "${squeezed.name}" is sure to be within its range.` };
  }
  const { predicted, after } = outlookFor(design, calibrated);
  const cautions = [
    ...warnings,
    ...chainWarnings(chains, problem),
    ...coverageWarnings(problem, groups),
    ...outlookWarnings(after),
  ];
  return { groups, fixture: fit.fixture, fit: report, predicted, warnings: cautions };
}

/** Fits the sweeps of one calibration and judges the result. */
export function solveCalibration(problem: CalibrationProblem): AcceptedFit | FitRejection {
  const { design, polarisation, statedFixture, states, maxMisfit = MAX_MISFIT } = problem;
  const grid = states.filter(({ probe }) => !probe);
  const readings = problem.readings.filter((_, index) => !states[index].probe);
  const points = readings[0].frequencyHz.length;
  const signal = rms(movingPart(packSweeps(readings), points));
  const { noise, drift } = compareRepeat(readings[0], readings[grid.length - 1]);
  const unusable = objectToReadings({ signal, noise, drift }, maxMisfit);
  if (unusable) return unusable;
  const chains = surveyChains(problem);
  const miswired = objectToChains(chains, problem);
  if (miswired) return miswired;

  const groups = fittedGroups(design, polarisation);
  const biases = grid.map(({ bias }) => bias);
  const fit = fitSweeps({
    design,
    groups,
    polarisation,
    statedFixture,
    biases,
    readings,
    noise,
    gainSigma: GAIN_SIGMA.trusted,
  });
  const residual = rms(fit.residuals);
  const report: FitReport = {
    estimates: listEstimates(fit, statedFixture),
    capacitanceSigma: Object.fromEntries(groups.map((group) => [group.name, capacitanceSigma(fit, group)])),
    ...scoreSigmas(fit),
    sweeps: grid.map(({ name }, sweep) => ({ name, residual: rms(sweepOf(fit.residuals, points, sweep)) })),
    signal,
    residual,
    nominalResidual: fit.nominalResidual,
    noise,
    drift,
    misfit: misfitOf(residual, noise) / signal,
    background: fit.background,
  };
  const responses = channelResponses(fit, states, problem.readings, noise);
  const objection = objectToFit(report, responses, maxMisfit);
  if (objection) return objection;
  if (!fit.solution.converged) return { code: 'not_identifiable', message: 'The fit did not settle on one answer.' };
  return accept(problem, fit, chains, report, fitWarnings(report, responses));
}
