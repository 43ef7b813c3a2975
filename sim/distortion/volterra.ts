// The Volterra method: each order's voltages set the extra charges that drive the linear network at the next.
// Everything is for a wave of 1 V peak at the feed; a product of order n grows with the nth power of that wave.
// The bias supply holds each string's mean voltage, so nothing mixes through 0 Hz.

import { conjugate, ONE, plus, scaled, times, ZERO } from '../base/complex.js';
import type { Complex } from '../base/complex-matrix.js';
import type { ChargeSeries } from './junction.js';
import type { Excitation, LoadedNetwork } from './loaded-network.js';

/** One tone, to second order. */
export interface Tone {
  readonly linear: Excitation;
  readonly second: Excitation;
}

/** The response to a wave of 1 V at the feed. */
export function linearResponse(network: LoadedNetwork, charges: readonly ChargeSeries[]): Excitation {
  return network.drive(
    ONE,
    charges.map(() => ZERO),
  );
}

/** q = a₂V²/2, at 2f. */
export function secondHarmonic(
  network: LoadedNetwork,
  charges: readonly ChargeSeries[],
  { volts }: Excitation,
): Excitation {
  return network.drive(
    ZERO,
    charges.map(({ quadratic }, k) => scaled(times(volts[k], volts[k]), quadratic / 2)),
  );
}

/** q = a₃V³/4 + a₂·V·V(2f), at 3f. */
export function thirdHarmonic(network: LoadedNetwork, charges: readonly ChargeSeries[], tone: Tone): Excitation {
  const charge = ({ quadratic, cubic }: ChargeSeries, k: number): Complex => {
    const volts = tone.linear.volts[k];
    return times(volts, plus(scaled(times(volts, volts), cubic / 4), scaled(tone.second.volts[k], quadratic)));
  };
  return network.drive(ZERO, charges.map(charge));
}

/** V(f₁ − f₂) from q = a₂·V₁·V₂*, where f₁ is the higher tone. */
export function beatVolts(
  network: LoadedNetwork,
  charges: readonly ChargeSeries[],
  higher: Excitation,
  lower: Excitation,
): readonly Complex[] {
  return network.drive(
    ZERO,
    charges.map(({ quadratic }, k) => scaled(times(higher.volts[k], conjugate(lower.volts[k])), quadratic)),
  ).volts;
}

/**
 * q = ¾·a₃·V₁²·V₂* + a₂·(V(2f₁)·V₂* + V₁·V(f₁ − f₂)), at 2f₁ − f₂. With one tone as both, and no beat, it is the
 * change that the tone makes in itself.
 */
export function intermodulation(
  network: LoadedNetwork,
  charges: readonly ChargeSeries[],
  tone: Tone,
  other: Excitation,
  beat?: readonly Complex[],
): Excitation {
  const charge = ({ quadratic, cubic }: ChargeSeries, k: number): Complex => {
    const volts = tone.linear.volts[k];
    const doubled = plus(scaled(times(volts, volts), 0.75 * cubic), scaled(tone.second.volts[k], quadratic));
    return plus(times(doubled, conjugate(other.volts[k])), scaled(times(volts, beat?.[k] ?? ZERO), quadratic));
  };
  return network.drive(ZERO, charges.map(charge));
}
