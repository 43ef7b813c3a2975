import { magnitude } from '../../../sim/base/complex.js';
import { formatQuantity } from '../../../sim/base/units.js';
import { decibels, envelopeToward, totalGainWarning } from '../../../sim/beam/beam.js';
import { dbOfAmplitude, gammaAt } from '../../../sim/calibration/reflection.js';
import { commandRange } from '../../../sim/model/group.js';
import type { Bias } from '../../../sim/model/tuning-state.js';
import { type Band, formatBand } from '../../../sim/scan/band.js';
import { BROADSIDE, type Direction } from '../../../sim/scan/direction.js';
import type { Plan } from '../../planning/plan.js';
import { originOf } from '../../station/analyser/measurement.js';
import { Refusal } from '../../station/state/refusal.js';
import type { HilCase } from './cases.js';
import { type HilBench, scan, setBias } from './checks.js';
import { figure } from './figures.js';
import type { GainCurves, HilFinding, Observation } from './result.js';

/** Two sweeps at broadside must agree this well, as an RMS over frequency. Noise alone differs by about 8 dB. */
const REPEAT_DB = 1;
/** Under this, an analyser has given no signal at all. */
const SILENT_DB = -150;

/** One sweep of |S21|, and the co-polar gain that the model gives for its bias. */
interface GainSweep {
  readonly frequencyHz: readonly number[];
  readonly s21Db: readonly number[];
  readonly predictedDbi: readonly number[];
}

const less = (a: readonly number[], b: readonly number[]): number[] => a.map((value, point) => value - b[point]);

async function sweepGain(bench: HilBench, plan: Plan, band: Band): Promise<GainSweep> {
  const { design, rig, controller } = bench.station;
  const [analyser, positioner] = [await bench.analyser(), await bench.positioner()];
  const s21 = await analyser.measureTransmission({ band, signal: bench.signal });
  if (controller.state.plan !== plan) throw new Refusal('bias_moved', 'The bias changed, so the sweep was dropped.');
  await positioner.confirm(plan, bench.signal);
  const { frequencyHz } = s21;
  const request = { ...plan, polarisation: analyser.settings.polarisation };
  return {
    frequencyHz,
    s21Db: frequencyHz.map((_, point) => dbOfAmplitude(magnitude(gammaAt(s21, point)))),
    predictedDbi: frequencyHz.map((hz) =>
      decibels(envelopeToward(design, rig.array, { ...request, frequencyHz: hz }, plan).coGain),
    ),
  };
}

async function sweepRetuned(bench: HilBench, direction: Direction, band: Band): Promise<GainSweep> {
  await (await bench.positioner()).turnTo(direction, bench.signal);
  return sweepGain(bench, await scan(bench, { ...direction, band }), band);
}

/** What a step's gains are relative to, and the bias that it was taken at. */
export interface GainReference extends GainSweep {
  readonly bias: Bias;
}

/** The volts across one diode that a plan applied. Rounding to a source's codes can leave them just out of range. */
function biasOf({ channels }: Plan, { station: { design, rig } }: HilBench): Bias {
  const entries = design.groups.map((group) => {
    const index = channels.findIndex((channel) => channel.group === group.name);
    const { minV, maxV } = commandRange(group);
    return [group.name, Math.max(minV, Math.min(maxV, channels[index].volts / rig.channels[index].diodesInBiasChain))];
  });
  return Object.fromEntries(entries);
}

async function takeReference(bench: HilBench, band: Band): Promise<GainReference> {
  await (await bench.positioner()).turnTo(BROADSIDE, bench.signal);
  const plan = await scan(bench, { ...BROADSIDE, band });
  const [first, second] = [await sweepGain(bench, plan, band), await sweepGain(bench, plan, band)];
  const changesDb = less(first.s21Db, second.s21Db);
  const repeatDb = Math.hypot(...changesDb) / Math.sqrt(changesDb.length);
  const isSilent = Math.min(...first.s21Db) < SILENT_DB;
  if (isSilent || !(repeatDb <= REPEAT_DB)) {
    const seen = isSilent ? 'there is no signal' : `two sweeps differ by ${repeatDb.toFixed(1)} dB RMS`;
    const remedy = "Check the range antenna, its polarisation and the analyser's second port.";
    throw new Error(`S21 at broadside is no reference over ${formatBand(band)}: ${seen}. ${remedy}`);
  }
  return { ...first, bias: biasOf(plan, bench) };
}

function findingsOf(gain: GainCurves, { limits, direction }: HilCase): HilFinding[] {
  const worst = (values: readonly number[]): [number, string] => {
    const most = Math.max(...values);
    return [most, ` at ${formatQuantity(gain.frequencyHz[Math.max(0, values.indexOf(most))], 'Hz')}`];
  };
  const [retuned, frozen, predicted] = [gain.retunedDb, gain.frozenDb, gain.predictedRetunedDb].map((curve) =>
    worst(curve.map((db) => -db)),
  );
  const errors = [less(gain.retunedDb, gain.predictedRetunedDb), less(gain.frozenDb, gain.predictedFrozenDb)];
  const error = worst(gain.frequencyHz.map((_, point) => Math.max(...errors.map((each) => Math.abs(each[point])))));
  const origin = gain.simulated ? 'simulated' : 'read';
  // At broadside the two biases are the same.
  const leastGainDb = direction.thetaDeg === 0 ? undefined : limits.minRetuneGainDb;
  return [
    figure('scanLossDb', `Worst scan loss, retuned, ${origin}`, retuned[0], limits.maxScanLossDb, retuned[1]),
    figure('frozenScanLossDb', `Worst scan loss, frozen, ${origin}`, frozen[0], undefined, frozen[1]),
    figure('retuneGainDb', 'Gained by retuning', frozen[0] - retuned[0], leastGainDb),
    figure('predictedScanLossDb', 'Worst scan loss, retuned, predicted', predicted[0], undefined, predicted[1]),
    figure('gainErrorDb', 'Gain error against the prediction', error[0], limits.maxGainErrorDb, error[1]),
  ];
}

/**
 * Turns the array and steers its beam back at the range antenna. S21 is swept with the bias retuned, and then frozen at
 * its broadside value. Both are taken relative to broadside, which cancels the range, its antenna and the cables.
 * The turntable goes back to broadside at the end of the step.
 */
export async function checkGain(bench: HilBench, testCase: HilCase): Promise<Observation> {
  const { direction, band, stepIndex } = testCase;
  const key = `${stepIndex} ${band.lowHz} ${band.highHz}`;
  const reference = bench.references.get(key) ?? (await takeReference(bench, band));
  bench.references.set(key, reference);
  const retuned = await sweepRetuned(bench, direction, band);
  const frozen = await sweepGain(bench, await setBias(bench, { bias: reference.bias, direction }), band);
  if (testCase.endsStep) await (await bench.positioner()).turnTo(BROADSIDE, bench.signal);
  const { info, simulated } = await bench.analyser();
  const caveat = totalGainWarning(bench.station.design, direction);
  const gain: GainCurves = {
    label: `${originOf(info, simulated)} |S21| over its value at broadside.${caveat ? ` ${caveat}` : ''}`,
    simulated,
    frequencyHz: reference.frequencyHz,
    broadsideS21Db: reference.s21Db,
    retunedDb: less(retuned.s21Db, reference.s21Db),
    frozenDb: less(frozen.s21Db, reference.s21Db),
    predictedRetunedDb: less(retuned.predictedDbi, reference.predictedDbi),
    predictedFrozenDb: less(frozen.predictedDbi, reference.predictedDbi),
  };
  return { findings: findingsOf(gain, testCase), gain };
}
