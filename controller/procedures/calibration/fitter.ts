import { fittedGroups } from '../../../sim/calibration/correction.js';
import type { Reflection } from '../../../sim/calibration/reflection.js';
import type { AcceptedFit, CalibrationProblem } from '../../../sim/calibration/solve.js';
import { type BiasState, stageOf } from '../../../sim/calibration/states.js';
import type { FitRejection } from '../../../sim/calibration/verdict.js';
import { activeCalibration } from '../../config/calibration/active.js';
import { ThreadPool } from '../../config/host/thread-pool.js';
import { analyserOf } from '../../station/analyser/instrument.js';
import { Refusal } from '../../station/state/refusal.js';
import { activeName, type CalibrationSite } from './catalogue.js';
import type * as fits from './fit-worker.js';

/** The sweeps are not good enough to use, or to go on from. `code` says why. */
export class FitRefusal extends Refusal {}

/** One sweep, and the bias that it was taken at. */
export interface Taken {
  readonly state: BiasState;
  readonly reading: Reflection;
}

/** What a fit must reach, and how to abort it. */
export interface FitterOptions {
  /** The share of the response to bias that the model may leave unexplained. Default 0.1. */
  readonly maxMisfit?: number;
  /** Rejects with its reason, and leaves the previous calibration in force. */
  readonly signal?: AbortSignal;
}

/** The fits of one calibration, on a thread of their own so that they cannot hold up a stop. */
export class Fitter {
  #thread?: ThreadPool<typeof fits>;
  #clearedStage = 0;

  constructor(
    private readonly bench: CalibrationSite,
    private readonly options: FitterOptions,
  ) {}

  stageOf(state: BiasState): number {
    const { rig } = this.bench;
    return stageOf(fittedGroups(rig.design, analyserOf(rig).polarisation), state);
  }

  /** Whether a state goes higher than the bias chains have been checked for. */
  needsCheck(state: BiasState): boolean {
    return this.stageOf(state) > this.#clearedStage;
  }

  /** Rejects with a `FitRefusal` unless the sweeps so far show that the diodes can take `next`. */
  async clear(next: BiasState, taken: readonly Taken[]): Promise<void> {
    if (!this.needsCheck(next)) return;
    const stage = this.stageOf(next);
    const objection = await this.#started().run('checkStage', { problem: this.#problemOf(taken), stage });
    if (objection) throw this.#refusal(objection);
    this.#clearedStage = stage;
  }

  /** Rejects with a `FitRefusal` if the fit is not good enough to use. */
  async solve(taken: readonly Taken[]): Promise<AcceptedFit> {
    const { dataDir, rig, identities } = this.bench;
    const kept = activeCalibration(dataDir, rig, undefined, identities)?.record.groups;
    const solved = await this.#started().run('solveCalibration', { ...this.#problemOf(taken), kept });
    if ('code' in solved) throw this.#refusal(solved);
    return solved;
  }

  async close(): Promise<void> {
    await this.#thread?.close();
  }

  #problemOf(taken: readonly Taken[]): CalibrationProblem {
    const { design, channels } = this.bench.rig;
    const { polarisation, fixture: statedFixture } = analyserOf(this.bench.rig);
    const [states, readings] = [taken.map(({ state }) => state), taken.map(({ reading }) => reading)];
    return { design, channels, polarisation, statedFixture, states, readings, maxMisfit: this.options.maxMisfit };
  }

  #refusal({ code, message }: FitRejection): FitRefusal {
    const previous = activeName(this.bench);
    const stays = previous ? `Calibration ${previous} stays in force.` : 'The rig stays uncalibrated.';
    return new FitRefusal(code, `The calibration is refused. ${message} ${stays}`);
  }

  #started(): ThreadPool<typeof fits> {
    const { signal } = this.options;
    this.#thread ??= new ThreadPool(new URL('fit-worker.js', import.meta.url), { signal });
    return this.#thread;
  }
}

export async function withFitter<Result>(
  bench: CalibrationSite,
  options: FitterOptions,
  work: (fitter: Fitter) => Promise<Result>,
): Promise<Result> {
  const fitter = new Fitter(bench, options);
  try {
    return await work(fitter);
  } finally {
    await fitter.close();
  }
}
