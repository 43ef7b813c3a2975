import { InputError } from '../base/input-error.js';
import { formatQuantity, SPEED_OF_LIGHT_M_PER_S } from '../base/units.js';
import { polarisationsOf } from '../cell/parts.js';
import type { Design } from '../model/design.js';
import type { Polarisation } from '../model/group.js';
import type { Tuning } from '../model/tuning-state.js';
import { sweep } from '../prediction/sweep.js';
import { formatBand } from '../scan/band.js';
import { type Direction, RADIANS_PER_DEGREE, wrapDeg } from '../scan/direction.js';
import type { AngleGrid } from '../scan/symmetry.js';
import { type ArrayGeometry, apertureLimit, arrayFactor, gratingLobes, gratingOnsetHz } from './pattern.js';

/** The scan direction, tuning and frequency at which a beam is wanted. */
export interface BeamRequest extends Direction {
  readonly tuning: Tuning;
  readonly frequencyHz: number;
  readonly polarisation?: Polarisation;
}

/** The plane through broadside and the beam. Negative θ is the opposite azimuth. */
export interface BeamCut {
  readonly thetaDeg: readonly number[];
  readonly coDbi: readonly number[];
  readonly crossDbi: readonly number[] | null;
}

/**
 * The predicted beam at one frequency. Gains are realised: mismatch and diode loss are in them. They are co-polar
 * (Ludwig 3), except that an imported model has no cross-polarisation data and gives the total.
 */
export interface Beam extends Direction {
  readonly frequencyHz: number;
  readonly polarisation: Polarisation;
  /** In the steered direction, as are the next four. */
  readonly realisedGainDbi: number;
  readonly apertureLimitDbi: number;
  readonly efficiency: number;
  /** What the gain counts: the part of `efficiency` in the wanted polarisation. Null for an imported model. */
  readonly coPolarEfficiency: number | null;
  /** Cross-polar over co-polar power. */
  readonly crossPolDb: number | null;
  /** Where the cut peaks: the element pattern pulls a wide beam toward broadside. */
  readonly peakThetaDeg: number;
  /** Between the cut's half-power points; null if one of them lies outside the cut. */
  readonly beamwidthDeg: number | null;
  readonly gratingLobes: readonly Direction[];
  readonly gratingOnsetHz: number | null;
  readonly warnings: readonly string[];
  readonly cut: BeamCut;
  /** Co-polar gain before the array factor, as a power ratio by θ and then φ; times `arrayFactor`, the whole pattern. */
  readonly envelope: AngleGrid & { readonly gain: readonly (readonly number[])[] };
}

/** Stands for no power at all, which JSON could not carry in decibels. */
export const FLOOR_DB = -100;

/** The circuit's TE and TM lines have no finite value at the horizon itself. */
const GRAZING_DEG = 89;
const ENVELOPE_STEP_DEG = { theta: 5, phi: 15 };
const PITCH_TOLERANCE = 0.02;

export function decibels(powerRatio: number): number {
  return powerRatio > 0 ? Math.max(FLOOR_DB, 10 * Math.log10(powerRatio)) : FLOOR_DB;
}

interface Envelope {
  readonly efficiency: number;
  readonly crossPol: number | null;
  readonly coGain: number;
}

/**
 * N times the embedded element pattern: G = η(θ, φ) · 4π A cos θ / λ², where η is the efficiency that the infinite
 * array would have if it were scanned toward (θ, φ) with its bias left as it is.
 */
export function envelopeToward(
  design: Design,
  geometry: ArrayGeometry,
  request: BeamRequest,
  toward: Direction,
): Envelope {
  const response = sweep(design, toward, request.tuning, [request.frequencyHz], request.polarisation);
  const efficiency = response.efficiency[0];
  const crossPol = response.crossPol?.[0] ?? null;
  const totalGain = efficiency * apertureLimit(geometry, toward.thetaDeg, request.frequencyHz);
  return { efficiency, crossPol, coGain: totalGain / (1 + (crossPol ?? 0)) };
}

/** `from`, `to`, and evenly spaced angles between that are at most `stepDeg` apart. */
function anglesAcross(fromDeg: number, toDeg: number, stepDeg: number): number[] {
  const steps = Math.max(1, Math.ceil((toDeg - fromDeg) / stepDeg));
  return Array.from({ length: steps + 1 }, (_, step) => (fromDeg * (steps - step) + toDeg * step) / steps);
}

/** About ten points to a sidelobe, within 0.05° to 0.5°. */
function cutStepDeg({ rows, columns, pitchM }: ArrayGeometry, frequencyHz: number): number {
  const lobeRadians = SPEED_OF_LIGHT_M_PER_S / (frequencyHz * pitchM * Math.hypot(rows, columns));
  return Math.max(0.05, Math.min(0.5, lobeRadians / RADIANS_PER_DEGREE / 10));
}

/** Peak and half-power width of the lobe that `steeredDeg` lies in. */
function mainLobe({ thetaDeg, coDbi }: BeamCut, steeredDeg: number): Pick<Beam, 'peakThetaDeg' | 'beamwidthDeg'> {
  let peak = thetaDeg.findLastIndex((angleDeg) => angleDeg <= steeredDeg);
  for (const step of [1, -1]) while (coDbi[peak + step] > coDbi[peak]) peak += step;
  const halfDbi = coDbi[peak] + decibels(0.5);
  const [lowDeg, highDeg] = [-1, 1].map((step) => {
    let inside = peak;
    while (coDbi[inside + step] > halfDbi) inside += step;
    if (coDbi[inside + step] === undefined) return null;
    const share = (coDbi[inside] - halfDbi) / (coDbi[inside] - coDbi[inside + step]);
    return thetaDeg[inside] + share * (thetaDeg[inside + step] - thetaDeg[inside]);
  });
  return { peakThetaDeg: thetaDeg[peak], beamwidthDeg: lowDeg === null || highDeg === null ? null : highDeg - lowDeg };
}

function gratingWarning(lobes: readonly Direction[], onsetHz: number): string {
  const { thetaDeg, phiDeg } = lobes.reduce((a, b) => (b.thetaDeg < a.thetaDeg ? b : a));
  const others = lobes.length > 1 ? `, and ${lobes.length - 1} more` : '';
  return (
    `Grating lobe at θ = ${thetaDeg.toFixed(1)}°, φ = ${phiDeg.toFixed(1)}°${others}. For this direction they start ` +
    `at ${formatQuantity(onsetHz, 'Hz')}. The gain shown leaves out the power that they take, so it is too high.`
  );
}

/** Where an infinite array of the design's cells is a poor stand-in for this one. */
function modelWarnings(design: Design, { rows, columns, pitchM }: ArrayGeometry, frequencyHz: number): string[] {
  const warnings: string[] = [];
  if (Math.abs(pitchM / design.pitchM - 1) > PITCH_TOLERANCE) {
    const [given, modelled] = [pitchM, design.pitchM].map((lengthM) => formatQuantity(lengthM, 'm'));
    warnings.push(`The pitch is ${given}, but efficiency and cross-polarisation are those of a ${modelled} cell.`);
  }
  const wavelengths = (Math.min(rows, columns) * pitchM * frequencyHz) / SPEED_OF_LIGHT_M_PER_S;
  if (wavelengths < 1) {
    warnings.push('The array is under a wavelength across, so its edges, which the model leaves out, will matter.');
  }
  return warnings;
}

/** Why the gain toward a direction is not co-polar, where dipoles radiate both polarisations and the model adds them. */
export function totalGainWarning({ model }: Design, { thetaDeg, phiDeg }: Direction): string | undefined {
  if (model.kind !== 'network' || thetaDeg === 0 || phiDeg % 90 === 0) return undefined;
  return (
    'The gain predicted by an imported model counts both polarisations. Between the E- and H-planes at wide scan, ' +
    'the co-polar gain can be several decibels lower.'
  );
}

function checkRequest({ frequencyHz, polarisation = 'x' }: BeamRequest, design: Design): void {
  if (!polarisationsOf(design).includes(polarisation)) {
    throw new InputError(`Design ${design.name} has no ${polarisation} polarisation.`);
  }
  if (frequencyHz >= design.band.lowHz && frequencyHz <= design.band.highHz) return;
  const given = formatQuantity(frequencyHz, 'Hz');
  throw new InputError(`${given} is outside the design's band, ${formatBand(design.band)}.`, 'out_of_range');
}

/** Array factor times element pattern, for equal weights and the delays of `steeringDelays`. */
export function beamPattern(design: Design, geometry: ArrayGeometry, request: BeamRequest): Beam {
  const { thetaDeg, phiDeg, frequencyHz, polarisation = 'x' } = request;
  checkRequest(request, design);
  const { model } = design;
  const reachDeg = Math.min(GRAZING_DEG, model.kind === 'network' ? Math.max(...model.network.thetaDeg) : 90);
  const envelopeAt = (toward: Direction): Envelope => envelopeToward(design, geometry, request, toward);
  const factor = arrayFactor(geometry, request, frequencyHz);
  const steered = envelopeAt(request);

  const cutDeg = anglesAcross(-reachDeg, reachDeg, cutStepDeg(geometry, frequencyHz));
  const gains = cutDeg.map((angleDeg) => {
    const toward = { thetaDeg: Math.abs(angleDeg), phiDeg: angleDeg < 0 ? wrapDeg(phiDeg + 180) : phiDeg };
    const { coGain, crossPol } = envelopeAt(toward);
    return { co: coGain * factor(toward), crossPol: crossPol ?? 0 };
  });
  const cut = {
    thetaDeg: cutDeg,
    coDbi: gains.map(({ co }) => decibels(co)),
    crossDbi: steered.crossPol === null ? null : gains.map(({ co, crossPol }) => decibels(co * crossPol)),
  };

  const rings = anglesAcross(0, reachDeg, ENVELOPE_STEP_DEG.theta);
  const spokes = anglesAcross(0, 360, ENVELOPE_STEP_DEG.phi);
  const gain = rings.map((ring) => spokes.map((spoke) => envelopeAt({ thetaDeg: ring, phiDeg: spoke }).coGain));
  const lobes = gratingLobes(geometry, request, frequencyHz);
  const onsetHz = gratingOnsetHz(geometry, request);
  const totalGain = totalGainWarning(design, request);

  return {
    thetaDeg,
    phiDeg,
    frequencyHz,
    polarisation,
    realisedGainDbi: decibels(steered.coGain),
    apertureLimitDbi: decibels(apertureLimit(geometry, thetaDeg, frequencyHz)),
    efficiency: steered.efficiency,
    coPolarEfficiency: steered.crossPol === null ? null : steered.efficiency / (1 + steered.crossPol),
    crossPolDb: steered.crossPol === null ? null : decibels(steered.crossPol),
    ...mainLobe(cut, thetaDeg),
    gratingLobes: lobes,
    gratingOnsetHz: onsetHz,
    warnings: [
      ...(onsetHz !== null && lobes.length > 0 ? [gratingWarning(lobes, onsetHz)] : []),
      ...(totalGain ? [totalGain] : []),
      ...modelWarnings(design, geometry, frequencyHz),
    ],
    cut,
    envelope: { thetaDeg: rings, phiDeg: spokes, gain },
  };
}
