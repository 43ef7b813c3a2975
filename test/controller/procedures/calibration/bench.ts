import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { writeAtomically } from '../../../../controller/config/files/write-atomically.js';
import { reflectionToTouchstone } from '../../../../controller/station/analyser/measurement.js';
import { openStation } from '../../../../controller/station/station.js';
import { scratchDir } from '../../../support/scratch.js';
import { narrowDesign, quickRig, sweptProblem } from '../../../support/simulated-bench.js';

/** An array whose diodes are off their datasheets, with an empty data folder. */
export async function flawedBench(analyser = {}) {
  const dataDir = scratchDir();
  const simulation = { seed: 2, hiddenErrors: true };
  const rig = await quickRig({ design: narrowDesign(dataDir), simulation, analyser: { points: 41, ...analyser } });
  return { rig, dataDir };
}

export async function stationOn(bench) {
  const station = await openStation({ ...bench, onNotice: () => {} });
  onTestFinished(() => station.close());
  await station.controller.park();
  return station;
}

/** Plays an analyser with no driver: saves a sweep for each state, under the name and with the text that `save` gives. */
export function saveSweeps(
  rig,
  folder,
  save = (name, reading) => [`${name}.s1p`, reflectionToTouchstone(reading, [])],
) {
  const { states, readings } = sweptProblem(rig).problem;
  states.forEach(({ name }, index) => {
    const [file, content] = save(name, readings[index], index + 1);
    writeAtomically(join(folder, file), content);
  });
}
