import { InputError } from '../base/input-error.js';
import { addScaled, lagrangeStencil, type Stencil } from '../base/stencil.js';
import { formatQuantity } from '../base/units.js';
import type { Multiport } from '../cell/multiport.js';
import type { NetworkNode, ScanNetwork } from '../model/scan-network.js';
import { formatBand } from '../scan/band.js';
import { type Direction, RADIANS_PER_DEGREE } from '../scan/direction.js';
import { foldPhiDeg, type Symmetry } from '../scan/symmetry.js';

/** A series of matrices, `size` numbers each, at the frequencies that `stencils` stand for. */
export function resample(series: ArrayLike<number>, size: number, stencils: readonly Stencil[]): Float64Array {
  const result = new Float64Array(stencils.length * size);
  stencils.forEach(({ first, weights }, point) => {
    for (let k = 0; k < weights.length; k++) {
      const from = (first + k) * size;
      for (let entry = 0; entry < size; entry++) result[point * size + entry] += weights[k] * series[from + entry];
    }
  });
  return result;
}

function frequencyStencils({ frequencyHz: knownHz }: ScanNetwork, frequencyHz: ArrayLike<number>): Stencil[] {
  const known = { lowHz: knownHz[0], highHz: knownHz[knownHz.length - 1] };
  return Array.from(frequencyHz, (hz) => {
    if (hz >= known.lowHz && hz <= known.highHz) return lagrangeStencil(knownHz, hz);
    const asked = formatQuantity(hz, 'Hz');
    throw new InputError(`The full-wave model covers ${formatBand(known)}, and not ${asked}.`, 'out_of_range');
  });
}

/** Whether the planes lie too far apart for a cubic in φ itself. */
export function isCoarseInPhi(phiDeg: readonly number[]): boolean {
  return phiDeg.some((angleDeg, i) => angleDeg - phiDeg[i - 1] > 30.005);
}

/** A variable that rises with φ (in radians) and has the cell's symmetry, so that a polynomial in it has that too. */
const SYMMETRIC_VARIABLE: Readonly<Record<Symmetry, (phi: number) => number>> = {
  quadrant: (phi) => -Math.cos(2 * phi),
  'mirror-x': (phi) => -Math.cos(phi),
  'mirror-y': Math.sin,
  none: (phi) => phi,
};

/** Through φ = 0°, 45° and 90° alone, this fits a + b·cos 2φ + c·cos 4φ. */
function phiStencil({ symmetry, phiDeg: planesDeg }: ScanNetwork, phiDeg: number): Stencil {
  const foldedDeg = foldPhiDeg(symmetry, phiDeg);
  if (planesDeg.length < 3 || !isCoarseInPhi(planesDeg)) return lagrangeStencil(planesDeg, foldedDeg);
  const variable = (angleDeg: number): number => SYMMETRIC_VARIABLE[symmetry](angleDeg * RADIANS_PER_DEGREE);
  return lagrangeStencil(planesDeg.map(variable), variable(foldedDeg));
}

/** The files round a direction, each with its weight. */
function nodesAround(network: ScanNetwork, { thetaDeg, phiDeg }: Direction): { node: NetworkNode; weight: number }[] {
  const lastDeg = network.thetaDeg[network.thetaDeg.length - 1];
  if (!(thetaDeg >= 0 && thetaDeg <= lastDeg)) {
    throw new InputError(`The full-wave model covers θ from 0° to ${lastDeg}°, and not ${thetaDeg}°.`, 'out_of_range');
  }
  const theta = lagrangeStencil(network.thetaDeg, thetaDeg);
  const phi = phiStencil(network, phiDeg);
  return theta.weights.flatMap((thetaWeight, i) =>
    phi.weights.map((phiWeight, j) => ({
      node: network.nodes[(theta.first + i) * network.phiDeg.length + phi.first + j],
      weight: thetaWeight * phiWeight,
    })),
  );
}

/**
 * The model at any direction and frequencies inside its data, by cubics in θ, φ and f. It is the unterminated
 * network that is interpolated, which is smooth where the tuned response is not. Nothing is extrapolated.
 */
export function networkAt(network: ScanNetwork, direction: Direction, frequencyHz: ArrayLike<number>): Multiport {
  const size = (network.elements.length + 1) ** 2;
  const around = nodesAround(network, direction);
  const stencils = frequencyStencils(network, frequencyHz);
  const interpolate = (matrix: keyof NetworkNode, part: 're' | 'im'): Float64Array => {
    const sum = new Float64Array(network.frequencyHz.length * size);
    for (const { node, weight } of around) {
      const series = node[matrix];
      if (series) addScaled(sum, series[part], weight);
    }
    return resample(sum, size, stencils);
  };
  return {
    elements: network.elements,
    referenceOhm: network.feedOhm,
    frequencyHz,
    powerShare: network.cell === 'half' ? 0.5 : 1,
    sRe: interpolate('s', 're'),
    sIm: interpolate('s', 'im'),
    ...(network.nodes[0].loss && { lossRe: interpolate('loss', 're'), lossIm: interpolate('loss', 'im') }),
  };
}
