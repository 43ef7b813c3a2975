import { ARRAY_FAULTS } from '../../../hal/simulated/settings.js';
import { InputError, quote } from '../../../sim/base/input-error.js';
import { matchName, suggestName } from '../../../sim/base/spelling.js';
import { type Band, checkBand, formatBand } from '../../../sim/scan/band.js';
import { resolveDirection } from '../../../sim/scan/coordinates.js';
import { type Direction, formatDirection } from '../../../sim/scan/direction.js';
import { listProblems } from '../../config/files/document.js';
import type { Rig } from '../../config/rig/rig.js';
import { analyserOf } from '../../station/analyser/instrument.js';
import { requireTurnable } from '../../station/beam/positioner.js';
import { requireSteered } from '../../station/beam/rig-beamformer.js';
import { type HilPlan, type HilStep, type Injection, type Limits, MAX_CASES } from './plan.js';

/** One step of a plan, at one angle and in one band. */
export interface HilCase {
  readonly name: string;
  readonly stepName: string;
  readonly stepIndex: number;
  /** Whether it is the last case of its step. */
  readonly endsStep: boolean;
  readonly check: HilStep['check'];
  readonly direction: Direction;
  readonly band: Band;
  /** The step's own, over the plan's. */
  readonly limits: Limits;
  readonly inject?: Injection;
}

/** The limits that each kind of check looks at. One with none of them in force could not fail. */
const JUDGED_BY: Readonly<Record<HilStep['check'], readonly (keyof Limits)[]>> = {
  match: ['maxVswr', 'maxPredictionError', 'maxSettleMs'],
  settling: ['maxSettleMs'],
  channels: ['minResponse'],
  fault: ['maxDetectMs'],
  gain: ['maxScanLossDb', 'minRetuneGainDb', 'maxGainErrorDb'],
};

function checkInjection(inject: Injection, rig: Rig): Injection {
  const key = (ARRAY_FAULTS as readonly string[]).includes(inject.fault) ? 'channel' : 'source';
  const given = inject[key];
  if (given === undefined || (inject.source !== undefined && inject.channel !== undefined)) {
    throw new InputError(`the fault "${inject.fault}" goes with a ${key}, and nothing else.`);
  }
  const names = (key === 'channel' ? rig.channels : rig.sources).map(({ name }) => name);
  const name = matchName(given, names);
  if (name === undefined) throw new InputError(`the rig has no ${key} ${quote(given)}. ${suggestName(given, names)}`);
  return { ...inject, [key]: name };
}

function checkLimits({ check, limits: own }: HilStep, limits: Limits): void {
  const idle = Object.keys(own).find((key) => !JUDGED_BY[check].includes(key as keyof Limits));
  if (idle) throw new InputError(`a ${check} check does not look at ${idle}; it takes ${JUDGED_BY[check].join(', ')}.`);
  if (JUDGED_BY[check].every((key) => limits[key] === undefined)) {
    throw new InputError(`a ${check} check with no limit cannot fail. Give it ${JUDGED_BY[check].join(' or ')}.`);
  }
}

function casesOfStep(step: HilStep, stepIndex: number, plan: HilPlan, rig: Rig): HilCase[] {
  const { check } = step;
  const limits = { ...plan.limits, ...step.limits };
  checkLimits(step, limits);
  if (check === 'fault' && !step.inject) throw new InputError('a fault check needs "inject".');
  const inject = step.inject && checkInjection(step.inject, rig);
  const directions = step.angles.map((angle) => resolveDirection(angle, rig.mounting, rig.design.maxScanDeg));
  if (check === 'gain' && directions.every(({ thetaDeg }) => thetaDeg === 0)) {
    throw new InputError('gain is taken relative to broadside, where it cannot fail. Give "angles" off broadside.');
  }
  const bands = step.bands?.map((band) => checkBand(band, rig.design.band)) ?? [rig.design.band];
  return directions.flatMap((direction) => {
    const isScanned = direction.thetaDeg !== 0;
    if (isScanned && check === 'channels')
      throw new InputError('channels are checked at broadside. Leave "angles" out.');
    if (isScanned && check === 'match' && analyserOf(rig).attachment === 'divider') {
      const why = "a scanned reading through a divider is falsely good, and is not the array's VSWR";
      throw new InputError(`${why}. Check the match at broadside, use "check: settling", or attach a coupler.`);
    }
    if (check === 'match' || check === 'gain') requireSteered(rig, direction);
    if (check === 'gain') requireTurnable(rig, direction);
    const at = formatDirection(direction);
    return bands.map((band, index) => {
      const name = `${step.name} (${at}${step.bands ? `, ${formatBand(band)}` : ''})`;
      const endsStep = direction === directions.at(-1) && index === bands.length - 1;
      return { name, stepName: step.name, stepIndex, endsStep, check, direction, band, limits, inject };
    });
  });
}

/** Checks a whole plan against a rig, before anything moves, and lists its cases. */
export function casesOf(plan: HilPlan, rig: Rig): HilCase[] {
  const count = plan.steps.reduce((sum, { angles, bands }) => sum + angles.length * (bands?.length ?? 1), 0);
  if (count > MAX_CASES)
    throw new InputError(`${plan.where(['steps'])}: the plan has ${count} cases; the limit is ${MAX_CASES}.`);
  const problems: string[] = [];
  const cases = plan.steps.flatMap((step, index) => {
    try {
      return casesOfStep(step, index, plan, rig);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      problems.push(`${plan.where(['steps', index])}: step ${quote(step.name)}: ${error.message}`);
      return [];
    }
  });
  if (problems.length > 0) throw listProblems(problems);
  return cases;
}
