import type { WireTrace } from '../../../hal/bias-source.js';
import type { Emulator } from '../../../hal/emulation/emulator.js';
import { checkReach, type VnaInfo } from '../../../hal/vna.js';
import { InputError } from '../../../sim/base/input-error.js';
import type { Fixture } from '../../../sim/calibration/fixture.js';
import { correctOnePort } from '../../../sim/calibration/one-port.js';
import type { Reflection } from '../../../sim/calibration/reflection.js';
import { type Band, checkBand } from '../../../sim/scan/band.js';
import { calibrationPath } from '../../config/calibration/active.js';
import { tapKey } from '../../config/calibration/identity.js';
import { readCalibration } from '../../config/calibration/record.js';
import type { AnalyserSettings } from '../../config/rig/analyser-settings.js';
import { isVirtual } from '../../config/rig/rig.js';
import type { Plan } from '../../planning/plan.js';
import { isSteered, requireSteered } from '../beam/rig-beamformer.js';
import type { Station } from '../station.js';
import { analyserOf, connectInstrument, type Instrument } from './instrument.js';
import { interpret, type Measurement } from './measurement.js';
import {
  checkCovered,
  readStandards,
  type StandardSet,
  standardsPath,
  sweepStandards,
  withinReach,
} from './standards.js';
import { whileHolding } from './while-holding.js';

/** Narrows or cancels one measurement. */
export interface MeasureOptions {
  /** Part of the design's band. Default: the band of the plan in force. */
  readonly band?: Band | string;
  readonly signal?: AbortSignal;
}

/** A station's analyser, open. */
export interface Analyser {
  readonly info: VnaInfo;
  readonly settings: AnalyserSettings;
  readonly simulated: boolean;
  /** For injecting faults, where the rig says `port: emulator`. */
  readonly emulator?: Emulator;
  /** Refuses, with an `InputError`, a band that `measure` would refuse. */
  checkBand(band: Band | string): Band;
  /** One fresh sweep at the bias in force. Rejects with a `Refusal` unless that bias holds from start to end. */
  measure(options?: MeasureOptions): Promise<Measurement>;
  /** S21 on the same terms. It may be uncorrected, so use only the ratio of two such sweeps. */
  measureTransmission(options?: MeasureOptions): Promise<Reflection>;
  close(): Promise<void>;
}

/** The stored standards or, for an emulator, ones that it connects by itself. None if the instrument corrects. */
async function standardsFor(
  station: Station,
  instrument: Instrument,
  signal?: AbortSignal,
): Promise<StandardSet | undefined> {
  const { info, testPort } = instrument;
  if (info.correctedBy !== 'host') return undefined;
  if (!testPort) return readStandards(standardsPath(station.dataDir, station.rig), info);
  const connect = (name: typeof testPort.connected): void => {
    testPort.connected = name;
  };
  const standards = await sweepStandards(instrument, withinReach(station.design.band, info), connect, signal);
  connect('array');
  return standards;
}

/** The fixture that the calibration in force fitted for this attachment, or else the rig's. */
function fixtureOf({ controller, dataDir, rig }: Station, settings: AnalyserSettings): Fixture {
  const { calibration } = controller.state;
  if (calibration === null) return settings.fixture;
  return readCalibration(calibrationPath(dataDir, rig, calibration)).fixtures[tapKey(settings)] ?? settings.fixture;
}

function analyserOn(station: Station, instrument: Instrument, standards?: StandardSet): Analyser {
  const { vna, info, emulator, close } = instrument;
  const settings = analyserOf(station.rig);
  const simulated = isVirtual(settings);
  const reachable = (given: Band | string): Band => {
    const band = checkBand(given, station.design.band);
    checkReach(info, band, settings.points);
    if (standards) checkCovered(band, standards);
    return band;
  };
  const measure = async ({ band, signal }: MeasureOptions = {}): Promise<Measurement> => {
    const take = async (plan: Plan, whileHeld: AbortSignal): Promise<Reflection> => {
      requireSteered(station.rig, plan);
      const reading = await vna.sweep(reachable(band ?? plan.band), settings.points, whileHeld);
      return standards ? correctOnePort(reading, standards.readings) : reading;
    };
    const { plan, taken: raw } = await whileHolding(station.controller, take, signal);
    const { calibration } = station.controller.state;
    const source = { tap: settings, fixture: fixtureOf(station, settings), analyser: info, simulated };
    const model = await station.planner.sweep({
      direction: plan,
      tuning: plan.tuning,
      frequencyHz: raw.frequencyHz,
      polarisation: settings.polarisation,
    });
    return interpret(raw, { ...source, steered: isSteered(station.rig), plan, model, calibration });
  };
  const measureTransmission = async ({ band, signal }: MeasureOptions = {}): Promise<Reflection> => {
    const take = (plan: Plan, whileHeld: AbortSignal): Promise<Reflection> => {
      requireSteered(station.rig, plan);
      return instrument.sweepTransmission(reachable(band ?? plan.band), settings.points, whileHeld);
    };
    return (await whileHolding(station.controller, take, signal)).taken;
  };
  return { info, settings, simulated, emulator, checkBand: reachable, measure, measureTransmission, close };
}

/** Connects to the analyser that the station's rig names. Close it when done; the station does not. */
export async function openAnalyser(
  station: Station,
  options: { readonly trace?: WireTrace; readonly signal?: AbortSignal } = {},
): Promise<Analyser> {
  const { rig, simulation } = station;
  const settings = analyserOf(rig);
  if (simulation && !isVirtual(settings) && settings.driver !== 'files') {
    const why = 'a real analyser cannot see the simulated array that the sources drive';
    throw new InputError(`${rig.where(['analyser'])}: ${why}. Write "port: emulator", or name real sources.`);
  }
  const instrument = await connectInstrument(rig, { ...options, array: simulation?.array });
  try {
    return analyserOn(station, instrument, await standardsFor(station, instrument, options.signal));
  } catch (error) {
    await instrument.close();
    throw error;
  }
}

/** Opens the analyser, takes one sweep at the bias in force, and closes it. */
export async function measureOnce(station: Station, options: MeasureOptions = {}): Promise<Measurement> {
  const analyser = await openAnalyser(station, options);
  try {
    return await analyser.measure(options);
  } finally {
    await analyser.close();
  }
}
