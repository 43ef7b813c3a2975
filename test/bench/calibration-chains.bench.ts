// Calibrates seeded arrays that are not wired as their rig says, and reports the true diode volts during and after.
// It makes the checks in the order that `tcda calibrate` does, with no controller and no table.
// ARRAYS, FIRST_SEED and DESIGN in the environment choose others, and CASES is a pattern for the titles to run.
import { checkChainsForStage } from '../../sim/calibration/chain-check.js';
import { correctDesign } from '../../sim/calibration/correction.js';
import { solveCalibration } from '../../sim/calibration/solve.js';
import { stageOf } from '../../sim/calibration/states.js';
import { commandRange } from '../../sim/model/group.js';
import { chainedRig, miswiredSweeps } from '../support/miswired-array.js';
import { report } from './report.js';

const { ARRAYS = '5', FIRST_SEED = '1', DESIGN = 'wide70', CASES = '' } = process.env;
const RATED_V = 15;

const chain = (where, count) => ({ truth: { [where]: { diodesInBiasChain: count } }, count });
/** `isSound` arrays must not be refused. The probes cannot resolve a case that is `tooFine`, so it has no target. */
const ALL_CASES = {
  'wired as stated': { isSound: true },
  'a −20 dB connector': { isSound: true, errors: { mismatchDb: -20 } },
  'a 5% error in the C–V shape': { isSound: true, errors: { curveShape: 0.05 } },
  ...Object.fromEntries([4, 8, 12, 16, 18, 21, 22, 23, 30].map((n) => [`${n} diodes for 24`, chain('layer', n)])),
  'twice the coupling gain': { truth: { coupling: { amplifierGain: 2 } } },
  ...Object.fromEntries([8, 16, 18].map((n) => [`one row of ${n} for 24`, chain('layer-3', n)])),
  'one row of 21 for 24': { ...chain('layer-3', 21), tooFine: true },
};

function trial(rig, truth) {
  const { problem, trueV, highestV } = miswiredSweeps(rig, truth);
  const stages = problem.states.map((state) => stageOf(rig.design.groups, state));
  for (const [next, stage] of stages.entries()) {
    if (next === 0 || stage <= stages[next - 1]) continue;
    const taken = { states: problem.states.slice(0, next), readings: problem.readings.slice(0, next) };
    const refusal = checkChainsForStage({ ...problem, ...taken }, stage);
    if (refusal) return { refusal, peakV: Math.max(...trueV.slice(0, next)) };
  }
  const solved = solveCalibration(problem);
  if ('code' in solved) return { refusal: solved, peakV: Math.max(...trueV) };
  const tops = correctDesign(rig.design, solved.groups).groups.map((group) => [group.name, commandRange(group).maxV]);
  return { peakV: Math.max(...trueV), afterV: highestV({ bias: Object.fromEntries(tops) }) };
}

for (const [title, { truth = {}, errors = true, count, isSound, tooFine }] of Object.entries(ALL_CASES)) {
  if (!new RegExp(CASES).test(title)) continue;
  const trials = [];
  for (let index = 0; index < Number(ARRAYS); index++) {
    const simulation = { seed: Number(FIRST_SEED) + index, hiddenErrors: errors };
    trials.push(trial(await chainedRig({ design: DESIGN, simulation }), truth));
  }
  const refusals = trials.flatMap(({ refusal }) => refusal?.message ?? []);
  const named = refusals.flatMap((message) => /likely has (\d+)/.exec(message)?.[1] ?? []).map(Number);
  const [peakV, afterV] = ['peakV', 'afterV'].map((key) => Math.max(0, ...trials.map((each) => each[key] ?? 0)));
  const details = [
    `${peakV.toFixed(2)} V in the sweeps`,
    ...(afterV > 0 ? [`${afterV.toFixed(2)} V after`] : []),
    `${refusals.length} of ${trials.length} refused`,
    ...(count && named.length > 0 ? [`${named.length} named ${Math.min(...named)} to ${Math.max(...named)}`] : []),
  ];
  const atMost = tooFine ? undefined : RATED_V;
  report(`${title}: highest true bias`, Math.max(peakV, afterV), { unit: ' V', atMost, detail: details.join('; ') });
  if (!isSound) continue;
  report(`${title}: false refusals`, refusals.length, { unit: '', atMost: 0, detail: refusals[0] });
}
