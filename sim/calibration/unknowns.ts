import type { Design } from '../model/design.js';
import { groupCapacitance, type VaractorGroup } from '../model/group.js';
import { type Correction, correctDesign, correctionOf, GROUP_PARAMETERS, type GroupParameter } from './correction.js';
import type { Fixture } from './fixture.js';
import { type Mismatch, NO_MISMATCH } from './fixture.js';

/** How far a value is expected to lie from its nominal one: a standard deviation, of its logarithm if `isRatio`. */
interface Prior {
  readonly sigma: number;
  readonly isRatio?: boolean;
}

/** One fitted value. The fit itself sees z, its distance from `nominal` in standard deviations of the prior. */
export type Unknown = Prior & { readonly nominal: number } & (
    | { readonly group: string; readonly parameter: GroupParameter }
    | { readonly group: null; readonly parameter: keyof Fixture | keyof Mismatch }
  );

/** So wide that they leave the fixture to the data. */
const FIXTURE_PRIORS: Readonly<Record<keyof Fixture, Prior>> = {
  lossDb: { sigma: 20 },
  cableLossDb: { sigma: 10 },
  delayS: { sigma: 1e-9 },
  phaseDeg: { sigma: 180 },
};

const MISMATCH_PRIORS: Readonly<Record<keyof Mismatch, Prior>> = {
  mismatchRe: { sigma: 0.1 },
  mismatchIm: { sigma: 0.1 },
  mismatchDelayS: { sigma: 0.2e-9 },
};

/** The prior on a group's gain, as a standard deviation of its logarithm: an amplifier's tolerance, or none to speak of. */
export const GAIN_SIGMA = { trusted: 0.02, free: 1 } as const;

/** RF data alone cannot tell an offset from a change of scale and gain; these decide what the data leave open. */
function groupPriors(group: VaractorGroup, gainSigma: number): Record<GroupParameter, Prior> {
  return {
    capacitanceScale: { sigma: 0.15, isRatio: true },
    parasiticF: { sigma: 5e-15 + 0.05 * groupCapacitance(group, group.maxV) },
    biasGain: { sigma: gainSigma, isRatio: true },
    biasOffsetV: { sigma: 0.04 },
    resistanceOhm: { sigma: 0.5, isRatio: true },
    inductanceH: { sigma: (0.5e-9 * group.parallel) / group.series },
  };
}

export function listUnknowns(groups: readonly VaractorGroup[], fixture: Fixture, gainSigma: number): Unknown[] {
  const ofGroups = groups.flatMap((group) => {
    const [priors, nominal] = [groupPriors(group, gainSigma), correctionOf(group)];
    return GROUP_PARAMETERS.map((parameter) => ({
      group: group.name,
      parameter,
      nominal: nominal[parameter],
      ...priors[parameter],
    }));
  });
  const ofFixture = (Object.keys(FIXTURE_PRIORS) as (keyof Fixture)[]).map((parameter) => ({
    group: null,
    parameter,
    nominal: fixture[parameter],
    ...FIXTURE_PRIORS[parameter],
  }));
  return [...ofGroups, ...ofFixture];
}

export function mismatchUnknowns(mismatchDelayS: number): Unknown[] {
  return (Object.keys(MISMATCH_PRIORS) as (keyof Mismatch)[]).map((parameter) => ({
    group: null,
    parameter,
    nominal: { ...NO_MISMATCH, mismatchDelayS }[parameter],
    ...MISMATCH_PRIORS[parameter],
  }));
}

export function valueAt({ nominal, sigma, isRatio }: Unknown, z: number): number {
  return isRatio ? nominal * Math.exp(sigma * z) : nominal + sigma * z;
}

/** The design and the fixture that a vector of z stands for. */
export function realise(
  design: Design,
  unknowns: readonly Unknown[],
  z: readonly number[],
): { design: Design; fixture: Fixture; mismatch: Mismatch } {
  const valuesOf = (group: string | null): Record<string, number> =>
    Object.fromEntries(
      unknowns.flatMap((unknown, i) => (unknown.group === group ? [[unknown.parameter, valueAt(unknown, z[i])]] : [])),
    );
  const corrections: Record<string, Correction> = {};
  for (const group of design.groups) {
    if (group.kind === 'varactor') corrections[group.name] = { ...correctionOf(group), ...valuesOf(group.name) };
  }
  const { lossDb, cableLossDb, delayS, phaseDeg, ...mismatch } = valuesOf(null);
  return {
    design: correctDesign(design, corrections),
    fixture: { lossDb, cableLossDb, delayS, phaseDeg },
    mismatch: { ...NO_MISMATCH, ...mismatch },
  };
}
