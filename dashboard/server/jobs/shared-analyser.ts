import { callListener } from '../../../controller/config/host/listeners.js';
import type { MeasureOptions } from '../../../controller/station/analyser/analyser.js';
import { type Measurement, measurementToTouchstone } from '../../../controller/station/analyser/measurement.js';
import { Refusal } from '../../../controller/station/state/refusal.js';
import type { Station } from '../../../controller/station/station.js';
import { InputError } from '../../../sim/base/input-error.js';
import type { Tuning } from '../../../sim/model/tuning-state.js';
import { WorkQueue } from '../background/work-queue.js';
import type { MeasurementMessage } from '../protocol/messages.js';

const MAX_WAITING = 4;

function messageFor(reading: Measurement, tuning: Tuning, { rig }: Station): MeasurementMessage {
  const { thetaDeg, phiDeg, corrected, vswr, worstVswr, predictionError, validFor, simulated, calibration, label } =
    reading;
  return {
    at: new Date().toISOString(),
    target: { thetaDeg, phiDeg },
    tuning,
    polarisation: rig.analyser?.polarisation ?? 'x',
    frequencyHz: corrected.frequencyHz,
    gammaRe: corrected.re,
    gammaIm: corrected.im,
    vswr,
    worstVswr,
    predictionError,
    validFor,
    simulated,
    calibration,
    label,
  };
}

/** The rig's analyser, which single sweeps and jobs take in turn. Its port is closed between them. */
export class SharedAnalyser {
  readonly #queue = new WorkQueue(MAX_WAITING);
  #last: { readonly reading: Measurement; readonly message: MeasurementMessage } | undefined;

  constructor(
    private readonly station: Station,
    private readonly closing: AbortSignal,
    private readonly onMeasurement: (measurement: MeasurementMessage) => void,
  ) {}

  get last(): MeasurementMessage | null {
    return this.#last?.message ?? null;
  }

  get lastAsTouchstone(): string {
    if (!this.#last) throw new InputError('Nothing has been measured since the server started.', 'not_found');
    return measurementToTouchstone(this.#last.reading, 'corrected');
  }

  /** Runs `work`, which opens the analyser itself, once nothing else has it open. */
  async reserve<Result>(work: () => Promise<Result>): Promise<Result> {
    return this.#queue.run(work);
  }

  /** One sweep at the bias that is in force at the time of the call. */
  measure(band: MeasureOptions['band']): Promise<MeasurementMessage> {
    const { controller } = this.station;
    const { plan } = controller.state;
    return this.reserve(async () => {
      const { measureOnce } = await import('../../../controller/station/analyser/analyser.js');
      const reading = await measureOnce(this.station, { band, signal: this.closing });
      if (!plan || plan !== controller.state.plan) {
        throw new Refusal('bias_moved', 'The bias changed while the analyser was in use, so the sweep was dropped.');
      }
      this.#last = { reading, message: messageFor(reading, plan.tuning, this.station) };
      callListener(this.onMeasurement, this.#last.message);
      return this.#last.message;
    });
  }
}
