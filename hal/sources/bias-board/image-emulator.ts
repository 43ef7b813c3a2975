import { InputError } from '../../../sim/base/input-error.js';
import type { Load } from '../../bias-source.js';
import type { EmulatedDevice, Reply } from '../../emulation/device.js';
import { dacChip } from './dac-chips.js';
import { DEFAULT_DAC, emulatedId } from './emulator.js';
import { buildImage, type FirmwareImage } from './image.js';
import type { BiasBoardOptions } from './options.js';
import type { SimulatedUno } from './simulated-uno.js';

/** A computer that falls further behind than this lets the simulated clock slip, so that it stays responsive. */
const LONGEST_SLICE_MS = 20;

async function loadSimulator(): Promise<typeof SimulatedUno> {
  try {
    return (await import('./simulated-uno.js')).SimulatedUno;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_MODULE_NOT_FOUND') throw error;
    throw new InputError(
      'Running the firmware needs the package avr8js, installed beside tcda-controller: npm install avr8js (with -g if tcda was installed with -g)',
    );
  }
}

/**
 * The built sketch on a simulated Uno, with a model of its DAC.
 * @param pace `speed` is simulated time over real time. Without an `image`, one is built.
 */
export async function imageEmulator(
  options: BiasBoardOptions,
  load: Load,
  { image, speed = 1 }: { image?: FirmwareImage; speed?: number } = {},
): Promise<EmulatedDevice & { readonly uno: SimulatedUno }> {
  const Uno = await loadSimulator();
  const { dac = DEFAULT_DAC } = options;
  const { flash } = image ?? (await buildImage({ dac }));
  let reply: Reply | undefined;
  const sent: number[] = [];
  const shownV: number[] = [];
  const onDac = (): void =>
    uno.wiring.dac.volts.forEach((volts, output) => {
      if (volts !== shownV[output]) load.drive(output, volts);
      shownV[output] = volts;
    });
  const uno: SimulatedUno = new Uno(
    flash,
    { dac: dacChip(dac), onDac, onByte: (byte) => sent.push(byte), onPermit: (high) => load.permit?.(high) },
    emulatedId(options),
  );
  let ranAtMs = performance.now();
  const catchUp = (): void => {
    const nowMs = performance.now();
    uno.runUntil(uno.nowMs + speed * Math.min(LONGEST_SLICE_MS, nowMs - ranAtMs));
    ranAtMs = nowMs;
    if (sent.at(-1) === 0) reply?.(Buffer.from(sent.splice(0)));
  };
  const timer = setInterval(catchUp, 1);
  return {
    uno,
    receive(bytes, replyTo) {
      catchUp();
      reply = replyTo;
      uno.send(bytes);
    },
    reset() {
      sent.length = 0;
      uno.reset();
    },
    openInterlock: () => uno.setInterlock(true),
    inject(fault) {
      if (fault !== 'off')
        throw new InputError(`The firmware's DAC cannot have the fault "${fault}"; it can have "off".`);
      uno.wiring.dac = dacChip(dac);
      onDac();
    },
    recover: () => uno.setInterlock(false),
    close: () => clearInterval(timer),
  };
}
