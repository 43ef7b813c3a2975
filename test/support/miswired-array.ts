import { requestFor, statesFor } from '../../controller/procedures/calibration/plan.js';
import { analyserOf } from '../../controller/station/analyser/instrument.js';
import { SimulatedArray } from '../../hal/simulated/array.js';
import { TestPort } from '../../hal/simulated/test-port.js';
import { frequencyGrid } from '../../sim/scan/band.js';
import { applyBias, quickRig } from './simulated-bench.js';

/** Eight rows of each group on one source, with `chain` layer diodes in each row's bias chain. */
export function chainedRig({ chain = 24, ...more } = {}) {
  const rows = [1, 2, 3, 4, 5, 6, 7, 8];
  const channels = rows.flatMap((row) => [
    { name: `coupling-${row}`, group: 'coupling', row, source: 'tips', output: row, maxV: 15 },
    {
      name: `layer-${row}`,
      group: 'layer',
      row,
      source: 'hv',
      output: row,
      diodesInBiasChain: chain,
      maxV: 15 * chain,
    },
  ]);
  const sources = [
    { name: 'tips', driver: 'simulated' },
    { name: 'hv', driver: 'simulated', maxV: 15 * chain },
  ];
  return quickRig({ sources, channels, ...more });
}

/** The rig as it truly is: `truth` gives changes to its channels, by the name of a channel or a group. */
function miswired(rig, truth) {
  return { ...rig, channels: rig.channels.map((each) => ({ ...each, ...truth[each.group], ...truth[each.name] })) };
}

/** Sweeps the states that `rig` plans, on an array that is wired as `truth` says. */
export function miswiredSweeps(rig, truth, band = rig.design.band) {
  const array = new SimulatedArray(miswired(rig, truth));
  const settings = analyserOf(rig);
  const port = new TestPort(array, settings);
  const highestV = (request) => {
    applyBias(array, request, rig);
    return Math.max(...rig.channels.map(({ name }) => array.diodeV(name)));
  };
  const states = statesFor(rig, rig.design);
  const trueV = [];
  const readings = states.map((state) => {
    trueV.push(highestV(requestFor(state)));
    return port.read(frequencyGrid(band, settings.points));
  });
  const { design, channels } = rig;
  const { polarisation, fixture: statedFixture } = settings;
  return { array, trueV, highestV, problem: { design, channels, polarisation, statedFixture, states, readings } };
}
