import { InputError, quote } from '../../sim/base/input-error.js';
import type { Load } from '../bias-source.js';
import type { EmulatedDevice } from '../emulation/device.js';
import { type Emulator, type ServeOptions, serveDevice } from '../emulation/emulator.js';
import { BIAS_BOARD_BAUD } from './bias-board/driver.js';
import { biasBoardEmulator } from './bias-board/emulator.js';
import { imageEmulator } from './bias-board/image-emulator.js';
import { OPENDACS_BAUD } from './opendacs/driver.js';
import { opendacsEmulator } from './opendacs/emulator.js';
import { QDAC2_BAUD } from './qdac2/driver.js';
import { qdac2Emulator } from './qdac2/emulator.js';
import { SCPI_BAUD } from './scpi/driver.js';
import { scpiEmulator } from './scpi/emulator.js';
import { STAHL_BAUD } from './stahl/driver.js';
import { stahlEmulator } from './stahl/emulator.js';

interface EmulatorKind {
  readonly baud: number;
  create(options: unknown, load: Load): EmulatedDevice;
  /** Runs the device's real firmware. */
  runFirmware?(options: unknown, load: Load): Promise<EmulatedDevice>;
}

const KINDS = new Map<string, EmulatorKind>([
  ['stahl', { baud: STAHL_BAUD, create: stahlEmulator }],
  ['qdac2', { baud: QDAC2_BAUD, create: qdac2Emulator }],
  ['opendacs', { baud: OPENDACS_BAUD, create: opendacsEmulator }],
  ['scpi', { baud: SCPI_BAUD, create: scpiEmulator }],
  ['bias-board', { baud: BIAS_BOARD_BAUD, create: biasBoardEmulator, runFirmware: imageEmulator }],
]);

export const EMULATED_DRIVERS: readonly string[] = [...KINDS.keys()];

/** Which bias source to emulate, and where to serve it. */
export interface EmulatedSource extends ServeOptions {
  readonly driver: string;
  /** As the driver's `options` schema gave them: they also say which box to emulate. */
  readonly options: unknown;
  readonly load: Load;
  /** For a bias board: builds its sketch and runs that on a simulated microcontroller, in place of the model. */
  readonly firmware?: boolean;
}

/** Starts the emulator for a built-in driver, with wire time at `baud` or else at the driver's own rate. */
export async function emulateSource({
  driver,
  options,
  load,
  firmware,
  ...serving
}: EmulatedSource): Promise<Emulator> {
  const kind = KINDS.get(driver);
  if (!kind) throw new InputError(`Driver ${quote(driver)} has no emulator. These do: ${EMULATED_DRIVERS.join(', ')}.`);
  // The simulated microcontroller's own UART takes the wire time.
  if (firmware && kind.runFirmware)
    return serveDevice(await kind.runFirmware(options, load), { ...serving, baud: undefined });
  return serveDevice(kind.create(options, load), { ...serving, baud: serving.baud ?? kind.baud });
}
