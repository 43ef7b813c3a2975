import { formatQuantity } from '../../../sim/base/units.js';
import { gammaAt, magnitude, minus } from '../../../sim/calibration/reflection.js';
import type { Plan } from '../../planning/plan.js';
import type { Analyser } from '../../station/analyser/analyser.js';
import type { Measurement } from '../../station/analyser/measurement.js';
import type { Station } from '../../station/station.js';
import type { HilCase } from './cases.js';
import { atMost, type HilFinding, type Observation, showMs } from './result.js';

/** What a check works with. */
export interface HilBench {
  readonly station: Station;
  readonly by: string;
  readonly signal?: AbortSignal;
  /** Opened on first use. */
  analyser(): Promise<Analyser>;
}

const threePlaces = (value: number): string => value.toFixed(3);

export async function timedScan(
  { station, by }: HilBench,
  { direction, band, limits }: HilCase,
): Promise<{ plan: Plan; settling: HilFinding }> {
  const startMs = performance.now();
  const plan = await station.controller.scan({ ...direction, band }, by);
  return {
    plan,
    settling: atMost('Request to confirmed bias', performance.now() - startMs, limits.maxSettleMs, showMs),
  };
}

function worstOf(what: string, values: readonly number[], limit: number | undefined, { raw }: Measurement): HilFinding {
  const worst = Math.max(...values);
  const where = ` at ${formatQuantity(raw.frequencyHz[Math.max(0, values.indexOf(worst))], 'Hz')}`;
  return atMost(what, worst, limit, threePlaces, where);
}

export async function checkSettling(bench: HilBench, testCase: HilCase): Promise<Observation> {
  return { findings: [(await timedScan(bench, testCase)).settling] };
}

/** Steers, sweeps, and judges the reading against the limits and the prediction. */
export async function checkMatch(bench: HilBench, testCase: HilCase): Promise<Observation> {
  const analyser = await bench.analyser();
  const { plan, settling } = await timedScan(bench, testCase);
  const measurement = await analyser.measure({ signal: bench.signal });
  const { vswr, corrected, predicted, label, simulated } = measurement;
  if (vswr === null) throw new Error(label);
  const errors = vswr.map((_, point) => magnitude(minus(gammaAt(corrected, point), gammaAt(predicted, point))));
  const { maxVswr, maxPredictionError } = testCase.limits;
  const findings = [
    worstOf(`Worst VSWR, ${simulated ? 'simulated' : 'measured'}`, vswr, maxVswr, measurement),
    worstOf('Worst VSWR, predicted', measurement.predictedVswr, undefined, measurement),
    atMost('Least efficiency, predicted', plan.prediction.minEfficiency, undefined, threePlaces),
    worstOf('Prediction error |ΔΓ|', errors, maxPredictionError, measurement),
    settling,
  ];
  return { findings, measurement };
}
