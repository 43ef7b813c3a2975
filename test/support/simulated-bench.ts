import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseRig } from '../../controller/config/rig/load.js';
import { requestFor, statesFor } from '../../controller/procedures/calibration/plan.js';
import { analyserOf } from '../../controller/station/analyser/instrument.js';
import { SimulatedArray } from '../../hal/simulated/array.js';
import { TestPort } from '../../hal/simulated/test-port.js';
import { frequencyGrid } from '../../sim/scan/band.js';
import { ROOT } from './environment.js';

/** A rig on the simulated 8×8 array that waits for nothing. `more` replaces whole sections. */
export function quickRig({ simulation = {}, analyser = {}, ...more } = {}) {
  const file = {
    formatVersion: 1,
    design: 'wide70-start',
    timing: { diodeSlewVPerS: 'off', settleMs: 0 },
    simulation: { settleMs: 0, ...simulation },
    analyser: { driver: 'simulated', attachment: 'divider', ...analyser },
    ...more,
  };
  return parseRig(JSON.stringify(file), 'bench.yaml');
}

/** The starting design with a cone of 3°, whose table is built at once. Returns the file's path. */
export function narrowDesign(folder) {
  const path = join(folder, 'narrow.yaml');
  const text = readFileSync(join(ROOT, 'designs', 'wide70-start.yaml'), 'utf8');
  writeFileSync(path, text.replace('maxScanDeg: 70', 'maxScanDeg: 3'));
  return path;
}

/** Drives the array's channels directly, with no controller. */
export function applyBias(array, { bias, channels = {} }, believed = array.rig) {
  for (const { name, group, source, output, diodesInBiasChain, amplifierGain } of believed.channels) {
    array.loadOf(source).drive(output, ((channels[name] ?? bias[group]) * diodesInBiasChain) / amplifierGain);
  }
}

/** What `solveCalibration` would be given for a rig, and the array that it came from. */
export function sweptProblem(rig, band = rig.design.band) {
  const array = new SimulatedArray(rig);
  const settings = analyserOf(rig);
  const port = new TestPort(array, settings);
  const states = statesFor(rig, rig.design);
  const readings = states.map((state) => {
    applyBias(array, requestFor(state));
    return port.read(frequencyGrid(band, settings.points));
  });
  const { polarisation, fixture: statedFixture } = settings;
  return {
    array,
    problem: { design: rig.design, channels: rig.channels, polarisation, statedFixture, states, readings },
  };
}
