import { channelByElement, tappedElements } from '../../../sim/calibration/layout.js';
import type { Reflection } from '../../../sim/calibration/reflection.js';
import { commandRange, type Group, tuningFor } from '../../../sim/model/group.js';
import type { Bias } from '../../../sim/model/tuning-state.js';
import { BROADSIDE } from '../../../sim/scan/direction.js';
import { groupOf } from '../../config/rig/limits.js';
import { lookup } from '../../planning/table/lookup.js';
import type { Measurement } from '../../station/analyser/measurement.js';
import type { Station } from '../../station/station.js';
import type { HilCase } from './cases.js';
import { type HilBench, setBias } from './checks.js';
import type { HilFinding, Observation } from './result.js';

/** A change is judged only if the model puts it this many times above the noise, in amplitude. */
const LEAST_SIGNAL_TO_NOISE = 2;

type Curve = Pick<Reflection, 're' | 'im'>;

/** Mean |Γa − Γb|² over frequency. */
function changePower(a: Curve, b: Curve): number {
  return a.re.reduce((sum, re, i) => sum + (re - b.re[i]) ** 2 + (a.im[i] - b.im[i]) ** 2, 0) / a.re.length;
}

/** The end of a group's range that moves one element's Γ furthest from where `bias` has it. */
async function loudestMove(
  { design, planner }: Station,
  group: Group,
  bias: Bias,
  { frequencyHz }: Reflection,
): Promise<{ diodeV: number; power: number }> {
  const curveAt = async (diodeV: number): Promise<Curve> => {
    const tuning = tuningFor(design, { ...bias, [group.name]: diodeV });
    const { gammaRe, gammaIm } = await planner.sweep({
      direction: BROADSIDE,
      tuning,
      frequencyHz,
      polarisation: group.polarisation,
    });
    return { re: [...gammaRe], im: [...gammaIm] };
  };
  const { minV, maxV } = commandRange(group);
  const [here, ...ends] = await Promise.all([bias[group.name], minV, maxV].map(curveAt));
  const [low, high] = [minV, maxV].map((diodeV, end) => ({ diodeV, power: changePower(ends[end], here) }));
  return low.power > high.power ? low : high;
}

/**
 * Moves one channel at a time at broadside, and compares the size of the change in Γ with the model's. Sizes need no
 * calibration of the fixture's delay. Two sweeps at one bias give the noise, whose power is taken off.
 */
export async function checkChannels(bench: HilBench, { band, limits }: HilCase): Promise<Observation> {
  const { rig, design, table } = bench.station;
  const analyser = await bench.analyser();
  const bias = lookup(table, design, BROADSIDE);
  const sweeps = new Map<string, Measurement>();
  const read = async (name: string, channels = {}): Promise<Reflection> => {
    await setBias(bench, { bias, channels });
    const measurement = await analyser.measure({ band, signal: bench.signal });
    sweeps.set(name, measurement);
    return measurement.corrected;
  };
  const baseline = await read('baseline');
  const noisePower = changePower(baseline, await read('repeat'));
  const tapped = tappedElements(analyser.settings, rig.array);
  const { minResponse = 0 } = limits;

  const findings: HilFinding[] = [];
  const unseen: string[] = [];
  for (const channel of rig.channels) {
    const group = groupOf(channel, design);
    const feeds = channelByElement(rig.channels, group.name, rig.array);
    const share = tapped.filter((element) => feeds[element] === channel.name).length / tapped.length;
    const { diodeV, power } = await loudestMove(bench.station, group, bias, baseline);
    const expectedPower = group.polarisation === analyser.settings.polarisation ? power * share ** 2 : 0;
    if (expectedPower <= noisePower * LEAST_SIGNAL_TO_NOISE ** 2) {
      unseen.push(channel.name);
      continue;
    }
    const moved = await read(`channel-${channel.name}`, { [channel.name]: diodeV });
    const response = Math.sqrt(Math.max(0, changePower(moved, baseline) - noisePower) / expectedPower);
    const passed = response >= minResponse;
    const move = `${bias[group.name].toFixed(2)} V to ${diodeV.toFixed(2)} V`;
    findings.push({
      what: `Response of ${channel.name}`,
      saw: `${response.toFixed(2)} of the predicted change in Γ, from ${move}${passed ? '' : '; its bias may not be reaching the diodes'}`,
      limit: `at least ${minResponse}`,
      passed,
      figure: 'response',
      value: response,
    });
  }
  if (unseen.length > 0) {
    const isBlind = findings.length === 0;
    const limit = isBlind ? 'fewer than all' : null;
    findings.push({
      what: "Channels out of the analyser's sight, not checked",
      saw: unseen.join(', '),
      limit,
      passed: !isBlind,
    });
  }
  return { findings, sweeps };
}
