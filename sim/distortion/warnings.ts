import { formatQuantity } from '../base/units.js';
import { seenBy, varactorsOf } from '../cell/parts.js';
import { type Design, modelledBand } from '../model/design.js';
import { formatPower } from '../prediction/rf-power.js';
import { formatBand } from '../scan/band.js';
import { RADIANS_PER_DEGREE } from '../scan/direction.js';
import type { Distortion } from './distortion.js';
import { isBeatShorted } from './products.js';

type DistortionResult = Omit<Distortion, 'warnings'>;

const hertz = (hz: number): string => formatQuantity(hz, 'Hz');

function* pastValidity({ powerDbm, validToDbm, worst }: DistortionResult): Generator<string> {
  const least = worst.validToDbm;
  if (!least || powerDbm <= least.value) return;
  const count = validToDbm.filter((limit) => limit !== null && powerDbm > limit).length;
  const carriers = validToDbm.length > 1 ? `, at ${count} of ${validToDbm.length} carriers` : '';
  yield `${formatPower(powerDbm)} is beyond the expansion${carriers}: at ${hertz(least.frequencyHz)} it holds to ` +
    `${formatPower(Math.floor(10 * least.value) / 10)}. Past that, the harmonics and the VSWR shift may be far too low or too high.`;
}

function* pastModel(
  design: Design,
  { frequencyHz, secondHarmonicDbc, thirdHarmonicDbc, inputIp3Dbm }: DistortionResult,
): Generator<string> {
  const reach = modelledBand(design);
  const gaps = [
    secondHarmonicDbc.includes(null) && `no figure for a carrier above ${hertz(reach.highHz / 2)}`,
    thirdHarmonicDbc.some((level, i) => level === null && secondHarmonicDbc[i] !== null) &&
      `no third harmonic for a carrier above ${hertz(reach.highHz / 3)}`,
    inputIp3Dbm.some((level, i) => level === null && secondHarmonicDbc[i] !== null) &&
      'no intercept where the second tone takes a product outside that',
  ].filter(Boolean);
  if (gaps.length === 0) return;
  const neededHz = 3 * frequencyHz[frequencyHz.length - 1];
  const advice =
    design.model.kind === 'network' && neededHz > reach.highHz ? ` Export the files up to ${hertz(neededHz)}.` : '';
  yield `The model covers ${formatBand(reach)}, so there is ${gaps.join(', and ')}.${advice}`;
}

function* belowModel(design: Design, { frequencyHz, spacingHz }: DistortionResult): Generator<string> {
  if (isBeatShorted(frequencyHz[0], spacingHz) || spacingHz >= modelledBand(design).lowHz) return;
  yield `The model does not reach down to the tones' beat, ${hertz(spacingHz)}, so the intercept takes each ` +
    'group to be shorted there.';
}

/** Every figure rests on the second harmonic, which mixes with the carrier again. */
function* pastCircuitBand({ band }: Design, { frequencyHz }: DistortionResult): Generator<string> {
  const topHz = frequencyHz[frequencyHz.length - 1];
  if (3 * topHz <= band.highHz) return;
  const third = `the third harmonic of a carrier above ${hertz(band.highHz / 3)}`;
  const affected =
    2 * topHz > band.highHz ? `${third}, and every figure of one above ${hertz(band.highHz / 2)}` : third;
  yield `Harmonics above ${hertz(band.highHz)} are outside the circuit's band, and it has no grating lobes or surface ` +
    `waves. Take as a rough guide ${affected}.`;
}

function* joinedHalves({ halves }: Design, { thetaDeg, phiDeg, polarisation }: DistortionResult): Generator<string> {
  const seen = seenBy(polarisation, { thetaDeg, phiDeg });
  const alongDipoles = Math.sin(seen.thetaDeg * RADIANS_PER_DEGREE) * Math.cos(seen.phiDeg * RADIANS_PER_DEGREE);
  if (halves !== 'joined' || Math.abs(alongDipoles) < 1e-6) return;
  yield 'These figures, the VSWR too, are for halves that each have their own delay. In this direction joined halves ' +
    'are driven unequally, and one of them may distort more.';
}

/** Why a prediction of distortion should not be taken at face value, in words. */
export function distortionWarnings(design: Design, result: DistortionResult): string[] {
  const { model } = design;
  const ideal = varactorsOf(design, result.polarisation).filter(({ diode }) => diode.curve.kind === 'ideal');
  return [
    ...pastValidity(result),
    ...(model.kind === 'circuit' ? pastCircuitBand(design, result) : []),
    ...pastModel(design, result),
    ...belowModel(design, result),
    ...joinedHalves(design, result),
    ...(model.kind === 'network' ? model.network.cautions : []),
    ...ideal.map(({ name }) => `Group ${name} is an ideal capacitor, whose C-V curve is that of no real diode.`),
  ];
}
