import { frequencyGrid } from '../../sim/scan/band.js';
import { checkReach, type Probe, type Vna, type VnaInfo } from '../vna.js';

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
