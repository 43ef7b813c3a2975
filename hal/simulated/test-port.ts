import { gaussian, type Random, seededRandom } from '../../sim/base/random.js';
import { addFixture, type Fixture, roundTrip } from '../../sim/calibration/fixture.js';
import type { Tap } from '../../sim/calibration/layout.js';
import { type StandardName, withErrors } from '../../sim/calibration/one-port.js';
import {
  amplitudeOfDb,
  delayed,
  mapReflection,
  plus,
  type Reflection,
  reflectionOf,
} from '../../sim/calibration/reflection.js';
import { frequencyGrid } from '../../sim/scan/band.js';
import type { Probe } from '../vna.js';
import { checkReach, type Vna, type VnaInfo } from '../vna.js';
import type { SimulatedArray } from './array.js';

const STANDARD_GAMMA: Readonly<Record<StandardName, number>> = { open: 1, short: -1, load: 0 };
/** Round trip to each of the fixture's two connectors, from its own end. */
const CONNECTOR_DELAY_S = 0.3e-9;
/** The circuit is evaluated no lower and no higher than this. */
const CIRCUIT_SPAN_HZ = [1e3, 1e12];

/** The end of a simulated analyser's cable: the array through its fixture, or a standard, with the analyser's noise. */
export class TestPort implements Probe {
  connected: 'array' | StandardName = 'array';
  readonly #random: Random;

  /** @param tap With the fixture that the rig states; the array's hidden one comes on top. */
  constructor(
    private readonly array: SimulatedArray,
    private readonly tap: Tap & { readonly fixture: Fixture },
  ) {
    this.#random = seededRandom(~array.rig.simulation.seed);
  }

  read(frequencyHz: ArrayLike<number>): Reflection {
    const { connected } = this;
    const clean =
      connected === 'array'
        ? this.#throughFixture(frequencyHz)
        : reflectionOf(frequencyHz, () => ({ re: STANDARD_GAMMA[connected], im: 0 }));
    const { noiseDb } = this.array.rig.simulation.hiddenErrors;
    if (noiseDb === null) return clean;
    const noise = (): number => amplitudeOfDb(noiseDb) * Math.SQRT1_2 * gaussian(this.#random);
    return mapReflection(clean, (gamma) => plus(gamma, { re: noise(), im: noise() }));
  }

  #throughFixture(frequencyHz: ArrayLike<number>): Reflection {
    const { design, simulation } = this.array.rig;
    const known = design.model.kind === 'network' ? design.model.network.frequencyHz : CIRCUIT_SPAN_HZ;
    const modelledHz = Array.from(frequencyHz, (hz) => Math.max(known[0], Math.min(known[known.length - 1], hz)));
    const { mismatchDb } = simulation.hiddenErrors;
    const mismatch = mismatchDb === null ? 0 : amplitudeOfDb(mismatchDb);
    const atStatedEnd = mapReflection(this.array.reflection(this.tap, modelledHz), (gamma, hz) => {
      const echo = delayed(mismatch, hz, CONNECTOR_DELAY_S);
      const tracking = roundTrip(this.array.hiddenFixture, hz);
      return withErrors(gamma, { directivity: echo, sourceMatch: echo, tracking });
    });
    return { ...addFixture(atStatedEnd, this.tap.fixture), frequencyHz: Array.from(frequencyHz) };
  }
}

const INFO: VnaInfo = {
  identity: 'Simulated analyser',
  minHz: 1e3,
  maxHz: 1e12,
  maxPoints: 10_001,
  correctedBy: 'instrument',
};

/** An analyser with no port and no errors of its own but the probe's noise. */
export function simulatedVna(probe: Probe, maxHz = INFO.maxHz): Vna {
  const info = { ...INFO, maxHz };
  return {
    connect: async () => info,
    async sweep(band, points, signal) {
      checkReach(info, band, points);
      // A run of sweeps must leave room for a stop to be heard.
      await new Promise((resolve) => setTimeout(resolve, 0));
      signal?.throwIfAborted();
      return probe.read(frequencyGrid(band, points));
    },
    close: async () => {},
  };
}
