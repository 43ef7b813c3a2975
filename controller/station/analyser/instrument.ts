import { analyserDevice, createVna } from '../../../hal/analysers/analysers.js';
import type { WireTrace } from '../../../hal/bias-source.js';
import { type Emulator, serveDevice } from '../../../hal/emulation/emulator.js';
import type { SimulatedArray } from '../../../hal/simulated/array.js';
import { simulatedVna, TestPort } from '../../../hal/simulated/test-port.js';
import type { Vna, VnaInfo } from '../../../hal/vna.js';
import { InputError } from '../../../sim/base/input-error.js';
import { type AnalyserSettings, analyserSchema } from '../../config/rig/analyser-settings.js';
import { EMULATOR_PORT, type Rig, standsForHardware } from '../../config/rig/rig.js';

/** A rig's analyser, connected. */
export interface Instrument {
  readonly vna: Vna;
  readonly info: VnaInfo;
  /** Present if the analyser is simulated or emulated. */
  readonly testPort?: TestPort;
  readonly emulator?: Emulator;
  /** One fresh sweep of S21. It is raw where `info.correctedBy` is `host`: use only ratios of such sweeps. */
  readonly sweepTransmission: Vna['sweep'];
  close(): Promise<void>;
}

/** How an analyser is opened. */
export interface InstrumentOptions {
  /** What a simulated or emulated analyser is attached to. */
  readonly array?: SimulatedArray;
  readonly trace?: WireTrace;
  readonly signal?: AbortSignal;
}

/** The rig's `analyser` section. A simulated array that has none gets a simulated analyser on a coupler. */
export function analyserOf(rig: Rig): AnalyserSettings {
  if (rig.analyser) return rig.analyser;
  if (!standsForHardware(rig)) return analyserSchema.parse({ driver: 'simulated', attachment: 'coupler' });
  const example = 'analyser: { driver: litevna, port: /dev/ttyACM0, attachment: divider }';
  throw new InputError(`${rig.where([])}: the rig has no analyser. Add one, such as "${example}".`, 'no_analyser');
}

async function create(
  rig: Rig,
  { array, trace }: InstrumentOptions,
): Promise<Pick<Instrument, 'vna' | 'testPort' | 'emulator'>> {
  const settings = analyserOf(rig);
  const { driver, port = '' } = settings;
  const at = rig.where(['analyser']);
  if (driver === 'files') {
    const how = 'Use "tcda calibrate states" and "tcda calibrate files"';
    throw new InputError(`${at}: an analyser with driver "files" cannot be swept from here. ${how}.`, 'no_analyser');
  }
  if (driver !== 'simulated' && port !== EMULATOR_PORT) return { vna: createVna(driver, { ...settings, port, trace }) };
  if (!array) throw new InputError(`${at}: a simulated or emulated analyser needs the simulated array.`);
  const testPort = new TestPort(array, settings);
  if (driver === 'simulated') return { vna: simulatedVna(testPort, settings.maxHz), testPort };
  const emulator = await serveDevice(
    analyserDevice(driver, testPort, settings.dialect, settings.maxHz),
    driver === 'scpi' ? { on: 'tcp' } : {},
  );
  return { vna: createVna(driver, { ...settings, port: emulator.port, trace }), testPort, emulator };
}

/** Connects to a rig's analyser and identifies it, after starting its emulator if the rig asks for one. */
export async function connectInstrument(rig: Rig, options: InstrumentOptions = {}): Promise<Instrument> {
  const parts = await create(rig, options);
  const close = async (): Promise<void> => {
    await parts.vna.close();
    await parts.emulator?.close();
  };
  try {
    const { vna } = parts;
    const info = await vna.connect(options.signal);
    const sweepTransmission: Vna['sweep'] = async (...request) => {
      if (!vna.sweepTransmission) throw new InputError(`${info.identity} cannot measure S21.`, 'no_analyser');
      return vna.sweepTransmission(...request);
    };
    return { ...parts, info, sweepTransmission, close };
  } catch (error) {
    await close();
    throw error;
  }
}
