import { conjugate, magnitude, plus, scaled, squaredMagnitude } from '../base/complex.js';
import { vswrFromAccepted } from '../cell/response.js';
import type { Junctions } from './junction.js';
import type { LoadedCell } from './loaded-cell.js';
import type { Excitation } from './loaded-network.js';
import { beatVolts, intermodulation, linearResponse, secondHarmonic, type Tone, thirdHarmonic } from './volterra.js';

/** What the junctions make of one frequency. A figure is null if it needs a frequency that the model lacks. */
export interface Products {
  /** Radiated power over the carrier's, as are the next two. */
  readonly second: number | null;
  readonly third: number | null;
  /** The stronger of 2f₁ − f₂ and 2f₂ − f₁, with each tone as strong as the single one. */
  readonly intermodulation: number | null;
  readonly vswr: number;
  readonly vswrShift: number | null;
  /** The power at which the expansion stops being valid, over the power asked for. */
  readonly margin: number | null;
}

// The expansion ends at the first of these three. They were set against ngspice transients, for an error of 1 dB.
/** The share by which a tone changes its own voltage across the junctions. */
const MOST_COMPRESSION = 0.025;
/** The share by which the slope of the C–V curve changes over the swing. */
const MOST_SLOPE_CHANGE = 0.5;
/** How far the swing goes past 0 V, where a junction starts to conduct, or past the rating. */
const MOST_OVERRUN_V = 0.4;

/** At a beat this slow the junctions' reactance dwarfs the rest of their loop, and a field solver loses its accuracy. */
export function isBeatShorted(hz: number, spacingHz: number): boolean {
  return spacingHz < 0.01 * hz;
}

/** Every frequency that `productsAt` asks the cell for. */
export function mixingFrequencies(hz: number, spacingHz: number): number[] {
  const upperHz = hz + spacingHz;
  const beat = isBeatShorted(hz, spacingHz) ? [] : [spacingHz];
  return [hz, 2 * hz, 3 * hz, upperHz, 2 * upperHz, hz - spacingHz, upperHz + spacingHz, ...beat];
}

function toneAt(cell: LoadedCell, junctions: readonly Junctions[], hz: number): Tone | undefined {
  const [network, doubled] = [cell.at(hz), cell.at(2 * hz)];
  if (!network || !doubled) return undefined;
  const linear = linearResponse(network, junctions);
  return { linear, second: secondHarmonic(doubled, junctions, linear) };
}

/** For waves of 1 V. Where the model does not reach down to the beat, the bias supply is taken to short it. */
function sidebands(cell: LoadedCell, junctions: readonly Junctions[], hz: number, spacingHz: number): number | null {
  const upperHz = hz + spacingHz;
  const [lower, upper] = [toneAt(cell, junctions, hz), toneAt(cell, junctions, upperHz)];
  const [below, above] = [cell.at(hz - spacingHz), cell.at(upperHz + spacingHz)];
  if (!lower || !upper || !below || !above) return null;
  const atBeat = isBeatShorted(hz, spacingHz) ? undefined : cell.at(spacingHz);
  const beat = atBeat && beatVolts(atBeat, junctions, upper.linear, lower.linear);
  return Math.max(
    share(intermodulation(below, junctions, lower, upper.linear, beat?.map(conjugate)), lower.linear),
    share(intermodulation(above, junctions, upper, lower.linear, beat), upper.linear),
  );
}

/** Keeps a ratio finite where the carrier is not radiated at all. */
const LEAST_RADIATED_V2 = 1e-20;

function share(product: Excitation, carrier: Excitation): number {
  return product.radiatedV2 / Math.max(LEAST_RADIATED_V2, carrier.radiatedV2);
}

/** The square of the largest wave at the feed for which the expansion holds, in V². */
function validWaveV2(junctions: readonly Junctions[], linear: Excitation, change: Excitation): number {
  const modulation = ({ volts }: Excitation): number =>
    Math.max(
      ...junctions.map(({ quadratic, capacitanceF }, k) => (Math.abs(quadratic) * magnitude(volts[k])) / capacitanceF),
    );
  const limits = junctions.map(({ quadratic, cubic, series, roomV }, k) => {
    const bendV = cubic === 0 ? Infinity : (MOST_SLOPE_CHANGE * Math.abs(quadratic / cubic)) / 3;
    return Math.min(bendV, series * Math.max(0, roomV + MOST_OVERRUN_V)) ** 2 / squaredMagnitude(linear.volts[k]);
  });
  return Math.min(...limits, (MOST_COMPRESSION * modulation(linear)) / modulation(change) || Infinity);
}

/**
 * @param junctions In the order of the cell's elements.
 * @param waveV2 The square of the peak wave into the feed.
 */
export function productsAt(
  cell: LoadedCell,
  junctions: readonly Junctions[],
  { hz, spacingHz, waveV2 }: { readonly hz: number; readonly spacingHz: number; readonly waveV2: number },
): Products {
  const network = cell.at(hz);
  if (!network) throw new RangeError(`The cell was not loaded at ${hz} Hz.`);
  const tone = toneAt(cell, junctions, hz);
  const linear = tone?.linear ?? linearResponse(network, junctions);
  const vswr = vswrFromAccepted(1 - squaredMagnitude(linear.reflected));
  if (!tone) return { second: null, third: null, intermodulation: null, vswr, vswrShift: null, margin: null };
  const change = intermodulation(network, junctions, tone, linear);
  const tripled = cell.at(3 * hz);
  const mixed = sidebands(cell, junctions, hz, spacingHz);
  return {
    second: share(tone.second, linear) * waveV2,
    third: tripled ? share(thirdHarmonic(tripled, junctions, tone), linear) * waveV2 ** 2 : null,
    intermodulation: mixed === null ? null : mixed * waveV2 ** 2,
    vswr,
    vswrShift: vswrFromAccepted(1 - squaredMagnitude(plus(linear.reflected, scaled(change.reflected, waveV2)))) - vswr,
    margin: validWaveV2(junctions, linear, change) / waveV2,
  };
}
