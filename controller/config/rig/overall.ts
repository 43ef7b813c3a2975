import { quote } from '../../../sim/base/input-error.js';
import { suggestName } from '../../../sim/base/spelling.js';
import { sourceProblems } from './limits.js';
import { backendOf, EMULATOR_PORT, type Rig, SIMULATED_DRIVER } from './rig.js';

/** What is wrong with a rig as a whole, once its parts are sound. */
export function overallProblems(rig: Rig): string[] {
  const problems = rig.sources.flatMap(({ name, maker, options }) =>
    sourceProblems(rig, name, maker.knownRange?.(options) ?? {}),
  );
  const ideal = rig.design.groups.find((group) => group.kind === 'varactor' && group.diode.curve.kind === 'ideal');
  if (ideal && backendOf(rig) === 'hardware') {
    problems.push(
      `${rig.where(['design'])}: group "${ideal.name}" is an ideal capacitor, whose volts mean nothing to a real diode. Name a real part in the design.`,
    );
  }
  const { analyser, array, channels, simulation, where } = rig;
  if (analyser?.row !== undefined && analyser.row > array.rows) {
    problems.push(
      `${where(['analyser', 'row'])}: the analyser is on row ${analyser.row}, but the array has ${array.rows} rows.`,
    );
  }
  if (rig.beamformer?.driver === SIMULATED_DRIVER && backendOf(rig) === 'hardware') {
    problems.push(`${where(['beamformer', 'driver'])}: a simulated beamformer cannot steer a real array.`);
  }
  if (rig.turntable?.port === EMULATOR_PORT && backendOf(rig) === 'hardware') {
    problems.push(`${where(['turntable', 'port'])}: an emulated turntable cannot turn a real array.`);
  }
  const sharing = rig.sources.find(({ port }) => port === analyser?.port && port !== EMULATOR_PORT && port !== '');
  if (sharing)
    problems.push(`${where(['analyser', 'port'])}: the analyser is on the port of source "${sharing.name}".`);
  const names = channels.map(({ name }) => name);
  simulation.faults.forEach(({ channel }, index) => {
    if (names.includes(channel)) return;
    problems.push(
      `${where(['simulation', 'faults', index])}: there is no channel ${quote(channel)}. ${suggestName(channel, names)}`,
    );
  });
  return problems;
}
