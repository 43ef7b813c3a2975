import { plus, times } from '../../sim/base/complex.js';
import { gaussian, type Random, seededRandom } from '../../sim/base/random.js';
import { SPEED_OF_LIGHT_M_PER_S } from '../../sim/base/units.js';
import { addFixture, type Fixture, roundTrip } from '../../sim/calibration/fixture.js';
import type { Tap } from '../../sim/calibration/layout.js';
import { type StandardName, withErrors } from '../../sim/calibration/one-port.js';
import {
  amplitudeOfDb,
  delayed,
  gammaAt,
  mapReflection,
  type Reflection,
  reflectionOf,
} from '../../sim/calibration/reflection.js';
import { modelledBand } from '../../sim/model/design.js';
import { frequencyGrid } from '../../sim/scan/band.js';
import { checkReach, type Probe, readProbe, type SweptParameter, type Vna, type VnaInfo } from '../vna.js';
import type { SimulatedArray } from './array.js';

const STANDARD_GAMMA: Readonly<Record<StandardName, number>> = { open: 1, short: -1, load: 0 };
/** Round trip to each of the fixture's two connectors, from its own end. */
const CONNECTOR_DELAY_S = 0.3e-9;
/** The range antenna's distance and gain. */
const RANGE_M = 3;
const RANGE_ANTENNA_DBI = 10;
/** An analyser's second port is this much quieter than its reflection bridge. */
const TRANSMISSION_QUIETER_DB = 30;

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
    return this.#withNoise(clean, 0);
  }

  /** From the beamformer's common port to the range antenna, by Friis: S21 = √(G · G_range) · λ / (4π R). */
  transmission(frequencyHz: ArrayLike<number>): Reflection {
    const field = this.array.farField(this.tap.polarisation, this.#modelled(frequencyHz));
    const amplitude = this.connected === 'array' ? amplitudeOfDb(RANGE_ANTENNA_DBI) : 0;
    const delayS = RANGE_M / SPEED_OF_LIGHT_M_PER_S;
    const clean = reflectionOf(frequencyHz, (hz, point) =>
      times(gammaAt(field, point), delayed(amplitude / (4 * Math.PI * hz * delayS), hz, delayS)),
    );
    return this.#withNoise(clean, TRANSMISSION_QUIETER_DB);
  }

  #withNoise(clean: Reflection, quieterDb: number): Reflection {
    const { noiseDb } = this.array.rig.simulation.hiddenErrors;
    if (noiseDb === null) return clean;
    const noise = (): number => amplitudeOfDb(noiseDb - quieterDb) * Math.SQRT1_2 * gaussian(this.#random);
    return mapReflection(clean, (gamma) => plus(gamma, { re: noise(), im: noise() }));
  }

  /** The nearest frequencies at which the model has values. */
  #modelled(frequencyHz: ArrayLike<number>): number[] {
    const { lowHz, highHz } = modelledBand(this.array.rig.design);
    return Array.from(frequencyHz, (hz) => Math.max(lowHz, Math.min(highHz, hz)));
  }

  #throughFixture(frequencyHz: ArrayLike<number>): Reflection {
    const modelledHz = this.#modelled(frequencyHz);
    const { mismatchDb } = this.array.rig.simulation.hiddenErrors;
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
  const sweepOf =
    (parameter: SweptParameter): Vna['sweep'] =>
    async (band, points, signal) => {
      checkReach(info, band, points);
      // A run of sweeps must leave room for a stop to be heard.
      await new Promise((resolve) => setTimeout(resolve, 0));
      signal?.throwIfAborted();
      return readProbe(probe, parameter, frequencyGrid(band, points));
    };
  return {
    connect: async () => info,
    sweep: sweepOf('reflection'),
    sweepTransmission: sweepOf('transmission'),
    close: async () => {},
  };
}
