import { InputError } from '../../../sim/base/input-error.js';
import { formatQuantity } from '../../../sim/base/units.js';
import type { Design } from '../../../sim/model/design.js';
import type { ScanNetwork } from '../../../sim/model/scan-network.js';
import { highestFrequencyHz, readScanNetwork } from './read-network.js';

/** Interpolation near the top of the band differs a little once there are points above it. */
const MOST_DIFFERENCE = 1e-3;

/** Whether `wider` holds the values of `loaded`, below the top of its band. */
function agrees(loaded: ScanNetwork, wider: ScanNetwork): boolean {
  const count = (loaded.frequencyHz.length - 1) * (loaded.elements.length + 1) ** 2;
  const isNear = (known: Float64Array, read: Float64Array): boolean =>
    known.subarray(0, count).every((value, at) => Math.abs(value - read[at]) <= MOST_DIFFERENCE);
  return (
    loaded.nodes.length === wider.nodes.length &&
    loaded.nodes.every(({ s }, at) => isNear(s.re, wider.nodes[at].s.re) && isNear(s.im, wider.nodes[at].s.im))
  );
}

/**
 * A design for `predictDistortion`. An imported model is loaded over the design's band alone; this reads its files
 * again, up to the band's third harmonic or as far as they go. Where they cannot be used that far, it tries the second
 * harmonic and then keeps the band, and the model's cautions say why. Any other design is returned as it is.
 */
export function readHarmonics(design: Design): Design {
  const { model, band, maxScanDeg } = design;
  if (model.kind !== 'network') return design;
  const { files, symmetry, feedOhm, cell, elements } = model.network;
  const entry = { ...files, ports: [...files.ports], symmetry, feedOhm, cell };
  const problems = new Map<string, string>();
  let { network } = model;
  for (const harmonic of [3, 2]) {
    try {
      const highHz = Math.min(harmonic * band.highHz, highestFrequencyHz(entry));
      if (highHz <= band.highHz) break;
      const wider = readScanNetwork(entry, { ...band, highHz }, maxScanDeg, elements);
      if (!agrees(network, wider)) throw new InputError('they have changed since the design was loaded.');
      network = wider;
      break;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const wanted = formatQuantity(harmonic * band.highHz, 'Hz');
      problems.set(error.message, `The files could not be used up to ${wanted}: ${error.message}`);
    }
  }
  const cautions = [...problems.values(), ...model.network.cautions];
  return { ...design, model: { ...model, network: { ...network, cautions } } };
}
