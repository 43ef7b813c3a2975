// How much of the bound on ∫ ω⁻² ln(1/|Γ|) dω a design's own predicted match uses.
import { SPEED_OF_LIGHT_M_PER_S } from '../base/units.js';
import { gratingOnsetHz } from '../beam/pattern.js';
import { type Design, modelledBand } from '../model/design.js';
import { tuningFor } from '../model/group.js';
import { meanPermeability, stackupHeightM, stackupOf } from '../model/stackup.js';
import { sweep } from '../prediction/sweep.js';
import { type Direction, formatDirection } from '../scan/direction.js';
import { tune } from '../tuning/tune.js';
import { efficiencyAsReturnLossNp } from './matching.js';
import { anyPolarisationBound, linearBound } from './polarisation.js';

/** Steps of the midpoint rule under, in and over the band. */
const STEPS = { under: 48, inBand: 96, over: 32 };
/** Keeps the logarithm finite at a perfect match. */
const MOST_EFFICIENCY = 1 - 1e-12;

/** The Fano integral of a design that is tuned for one direction, and its bound, in seconds. */
export interface FanoIntegral {
  readonly direction: Direction;
  /** From 0 Hz to the first grating lobe, or to the top of the band if that is higher. */
  readonly integralS: number;
  /** The part of it that lies in the design's band. */
  readonly inBandS: number;
  /** (3.9) in the principal planes. Between them the polarisation changes with frequency, and only (3.70) holds. */
  readonly boundS: number;
  /** No passive array can exceed 1. */
  readonly shareOfBound: number;
}

/** A frequency, and ∫ ω⁻² dω over the step that it stands for. */
interface QuadraturePoint {
  readonly hz: number;
  readonly weightS: number;
}

function evenSteps(highHz: number, count: number): QuadraturePoint[] {
  return Array.from({ length: count }, (_, i) => {
    const hz = (highHz * (i + 0.5)) / count;
    return { hz, weightS: highHz / count / (2 * Math.PI * hz * hz) };
  });
}

function logarithmicSteps(lowHz: number, highHz: number, count: number): QuadraturePoint[] {
  if (highHz <= lowHz) return [];
  const at = (step: number): number => lowHz * (highHz / lowHz) ** (step / count);
  return Array.from({ length: count }, (_, i) => ({
    hz: at(i + 0.5),
    weightS: (1 / at(i) - 1 / at(i + 1)) / (2 * Math.PI),
  }));
}

/**
 * For the x polarisation, with 1 − efficiency in place of |Γ|²: the two are equal with no loss, and loss must not
 * count as a match (3.12). Undefined for an imported model, whose height is unknown.
 */
export function fanoIntegral(design: Design, direction: Direction): FanoIntegral | undefined {
  const stackup = stackupOf(design);
  if (!stackup) return undefined;
  const { lowHz, highHz } = design.band;
  const lobeHz = gratingOnsetHz({ rows: Infinity, columns: Infinity, pitchM: design.pitchM }, direction) ?? highHz;
  const modelled = modelledBand(design);
  const under = evenSteps(lowHz, STEPS.under).filter(({ hz }) => hz >= modelled.lowHz);
  const inBand = logarithmicSteps(lowHz, highHz, STEPS.inBand);
  const over = logarithmicSteps(highHz, Math.min(lobeHz, modelled.highHz), STEPS.over);
  const points = [...under, ...inBand, ...over];
  const frequencyHz = points.map(({ hz }) => hz);
  const { efficiency } = sweep(design, direction, tuningFor(design, tune(design, direction).bias), frequencyHz);
  const termsS = points.map(
    ({ weightS }, i) => weightS * efficiencyAsReturnLossNp(Math.min(efficiency[i], MOST_EFFICIENCY)),
  );
  const sum = (terms: readonly number[]): number => terms.reduce((total, term) => total + term, 0);
  const isOneMode = direction.thetaDeg === 0 || direction.phiDeg % 90 === 0;
  const broadsideS = (Math.PI * meanPermeability(stackup) * stackupHeightM(stackup)) / SPEED_OF_LIGHT_M_PER_S;
  const boundS = broadsideS * (isOneMode ? linearBound(direction) : anyPolarisationBound(direction));
  const integralS = sum(termsS);
  const inBandS = sum(termsS.slice(under.length, under.length + inBand.length));
  return { direction, integralS, inBandS, boundS, shareOfBound: integralS / boundS };
}

/** At broadside, and at the edge of the cone in the E- and H-planes. Empty for an imported model. */
export function principalFanoIntegrals(design: Design): FanoIntegral[] {
  const thetaDeg = design.maxScanDeg;
  const edges = thetaDeg > 0 ? [0, 90].map((phiDeg) => ({ thetaDeg, phiDeg })) : [];
  return [{ thetaDeg: 0, phiDeg: 0 }, ...edges].flatMap((direction) => fanoIntegral(design, direction) ?? []);
}

export function describeFanoIntegral({ direction, integralS, inBandS, boundS }: FanoIntegral): string {
  const percent = (partS: number): string => `${((100 * partS) / boundS).toFixed(0)}%`;
  return `At ${formatDirection(direction)}: ${percent(integralS)} of its bound, ${percent(inBandS)} in the band.`;
}
