import { over } from '../../../sim/base/complex.js';
import type { Complex } from '../../../sim/base/complex-matrix.js';
import { type Reflection, reflectionOf } from '../../../sim/calibration/reflection.js';
import type { Band } from '../../../sim/scan/band.js';
import { DeviceError } from '../../device-error.js';
import { exactly } from '../../link/framing.js';
import { linkedVna, type VnaDialogue } from '../../link/linked-vna.js';
import { garbled, type Wire } from '../../link/wire.js';
import type { SweptParameter, Vna, VnaInfo, VnaSettings } from '../../vna.js';
import { decodeRecord, type FifoRecord, MODE, OPCODE, RECORD_BYTES, REGISTER, writeRegister } from './codec.js';

const MIN_HZ = 50e3;
const BOOTLOADER = 0xff;
const POINT_MS = 35;
/** Records asked for at once. An abort waits for no more than these. */
const BATCH = 64;
/** A device that has not given every point after this many sweeps' worth of records never will. */
const MAX_PASSES = 4;

/** Eight zero bytes end any command that was cut short. */
const GREETING = Buffer.of(...Array(8).fill(OPCODE.nothing), OPCODE.indicate);
const VERSION_QUERY = Buffer.from(
  [REGISTER.variant, REGISTER.protocol, REGISTER.hardware, REGISTER.firmwareMajor, REGISTER.firmwareMinor].flatMap(
    (register) => [OPCODE.read1, register],
  ),
);

/** The protocol carries no model name. These are the signs that NanoVNA-Saver goes by. */
function modelOf(hardware: number, major: number, minor: number): { name: string; maxHz: number; maxPoints: number } {
  if (hardware === 2 && major === 2 && minor === 2) return { name: 'LiteVNA', maxHz: 6.3e9, maxPoints: 65_535 };
  if (hardware >= 4) return { name: 'NanoVNA V2 Plus4', maxHz: 4.4e9, maxPoints: 1024 };
  return { name: 'NanoVNA V2', maxHz: 3e9, maxPoints: 1024 };
}

async function readRecords(wire: Wire, count: number, points: number): Promise<FifoRecord[]> {
  const request = Buffer.of(OPCODE.readFifo, REGISTER.fifo, count);
  const bytes = await wire.exchange(request, exactly(count * RECORD_BYTES), count * POINT_MS);
  return Array.from({ length: count }, (_, at) => {
    const record = decodeRecord(bytes.subarray(at * RECORD_BYTES));
    if (record.index < points && (record.reference.re !== 0 || record.reference.im !== 0)) return record;
    throw garbled(request, bytes.subarray(at * RECORD_BYTES));
  });
}

/**
 * The device sweeps without end, and a full FIFO keeps its oldest records. So the FIFO is emptied, the point that was
 * being measured at that moment is dropped, and the rest are placed by their index. The mode is set each time, since
 * another program may have left the device correcting by itself.
 */
async function sweep(
  wire: Wire,
  { lowHz, highHz }: Band,
  points: number,
  parameter: SweptParameter,
): Promise<Reflection> {
  const startHz = Math.ceil(lowHz);
  const stepHz = Math.max(0, Math.floor((highHz - startHz) / (points - 1)));
  await wire.send(
    Buffer.concat([
      writeRegister(REGISTER.mode, 1, MODE.raw),
      writeRegister(REGISTER.startHz, 8, startHz),
      writeRegister(REGISTER.stepHz, 8, stepHz),
      writeRegister(REGISTER.points, 2, points),
      writeRegister(REGISTER.valuesPerFrequency, 2, 1),
      writeRegister(REGISTER.fifo, 1, 0),
    ]),
  );
  await readRecords(wire, 1, Number.POSITIVE_INFINITY);
  const ratios = new Map<number, Complex>();
  for (let read = 0; ratios.size < points; ) {
    if (read > MAX_PASSES * Math.max(points, BATCH)) {
      throw new DeviceError('garbled', `The analyser gave only ${ratios.size} of ${points} points in ${read} records.`);
    }
    const records = await readRecords(wire, Math.min(BATCH, points - ratios.size), points);
    for (const { index, reference, reflected, transmitted } of records) {
      ratios.set(index, over(parameter === 'reflection' ? reflected : transmitted, reference));
    }
    read += records.length;
  }
  const inOrder = [...ratios].sort(([a], [b]) => a - b);
  return reflectionOf(
    inOrder.map(([index]) => startHz + index * stepHz),
    (_, point) => inOrder[point][1],
  );
}

async function identify(wire: Wire, settings: VnaSettings): Promise<VnaDialogue> {
  await wire.greet({ request: GREETING, reply: /2$/, device: 'a LiteVNA or NanoVNA V2' });
  const version = await wire.exchange(VERSION_QUERY, exactly(VERSION_QUERY.length / 2));
  const [variant, protocol, hardware, major, minor] = version;
  if (major === BOOTLOADER) {
    throw new DeviceError('wrong-device', `${settings.port} is in its bootloader. Switch the analyser off and on.`);
  }
  if (variant !== 2 || protocol !== 1) {
    const found = `variant ${variant} with protocol ${protocol}`;
    throw new DeviceError('wrong-device', `${settings.port} is ${found}, not a LiteVNA or NanoVNA V2.`);
  }
  const { name, maxHz, maxPoints } = modelOf(hardware, major, minor);
  const info: VnaInfo = {
    identity: `${name} (hardware ${hardware}, firmware ${major}.${minor})`,
    minHz: MIN_HZ,
    maxHz: settings.maxHz ?? maxHz,
    maxPoints,
    correctedBy: 'host',
  };
  return { info, sweep, release: (turn) => turn.send(writeRegister(REGISTER.mode, 1, MODE.leaveUsb)) };
}

/** LiteVNA and NanoVNA V2, which share one binary protocol. */
export function liteVna(settings: VnaSettings): Vna {
  return linkedVna(settings, (wire) => identify(wire, settings));
}
