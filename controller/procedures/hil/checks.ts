import { magnitude, minus } from '../../../sim/base/complex.js';
import { formatQuantity } from '../../../sim/base/units.js';
import { gammaAt } from '../../../sim/calibration/reflection.js';
import type { BiasRequest, ScanRequest } from '../../planning/bias-target.js';
import type { Plan } from '../../planning/plan.js';
import type { Analyser } from '../../station/analyser/analyser.js';
import type { Measurement } from '../../station/analyser/measurement.js';
import type { Positioner } from '../../station/beam/positioner.js';
import { parkOnAbort } from '../../station/state/park-on-abort.js';
import type { Station } from '../../station/station.js';
import type { HilCase } from './cases.js';
import { type FigureName, figure } from './figures.js';
import type { GainReference } from './gain-check.js';
import type { HilFinding, Observation } from './result.js';

/** What a check works with. */
export interface HilBench {
  readonly station: Station;
  readonly by: string;
  readonly signal?: AbortSignal;
  /** Opened on first use. */
  analyser(): Promise<Analyser>;
  positioner(): Promise<Positioner>;
  /** The broadside readings of gain steps, by step and band. */
  readonly references: Map<string, GainReference>;
}

export function scan(bench: HilBench, request: ScanRequest): Promise<Plan> {
  const { controller } = bench.station;
  return parkOnAbort(controller, () => controller.scan(request, bench.by), bench);
}

export function setBias(bench: HilBench, request: BiasRequest): Promise<Plan> {
  const { controller } = bench.station;
  return parkOnAbort(controller, () => controller.setBias(request, bench.by), bench);
}

export async function timedScan(
  bench: HilBench,
  { direction, band, limits }: HilCase,
): Promise<{ plan: Plan; settling: HilFinding }> {
  const startMs = performance.now();
  const plan = await scan(bench, { ...direction, band });
  return {
    plan,
    settling: figure('settleMs', 'Request to confirmed bias', performance.now() - startMs, limits.maxSettleMs),
  };
}

function worstOf(
  name: FigureName,
  what: string,
  values: readonly number[],
  limit: number | undefined,
  { raw }: Measurement,
): HilFinding {
  const worst = Math.max(...values);
  const where = ` at ${formatQuantity(raw.frequencyHz[Math.max(0, values.indexOf(worst))], 'Hz')}`;
  return figure(name, what, worst, limit, where);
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
  const coPolar = plan.prediction.minCoPolarEfficiency;
  const findings = [
    worstOf('vswr', `Worst VSWR, ${simulated ? 'simulated' : 'measured'}`, vswr, maxVswr, measurement),
    worstOf('predictedVswr', 'Worst VSWR, predicted', measurement.predictedVswr, undefined, measurement),
    figure('predictedEfficiency', 'Least efficiency, predicted', plan.prediction.minEfficiency),
    ...(coPolar === null
      ? []
      : [figure('predictedCoPolarEfficiency', 'Least co-polar efficiency, predicted', coPolar)]),
    worstOf('predictionError', 'Prediction error |ΔΓ|', errors, maxPredictionError, measurement),
    settling,
  ];
  return { findings, measurement };
}
