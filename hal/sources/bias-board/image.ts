import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { mkdtemp, readdir, readFile, rm } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { InputError } from '../../../sim/base/input-error.js';
import type { DacModel } from './options.js';

const ROOT = dirname(createRequire(import.meta.url).resolve('tcda-controller/package.json'));
export const SKETCH = join(ROOT, 'firmware', 'bias_board');

/** Where Debian's arduino-core-avr puts the core. */
const ARDUINO = '/usr/share/arduino/hardware/arduino/avr';
const CORE = join(ARDUINO, 'cores', 'arduino');
const SPI = join(ARDUINO, 'libraries', 'SPI', 'src');
const CORE_C = ['hooks.c', 'wiring.c', 'wiring_digital.c'].map((name) => join(CORE, name));
const CORE_CPP = ['abi', 'main', 'HardwareSerial', 'HardwareSerial0', 'Print'].map((name) => join(CORE, `${name}.cpp`));

/** As the Arduino IDE builds for an Uno. */
const TARGET = ['-mmcu=atmega328p', '-Os', '-flto', '-ffunction-sections', '-fdata-sections'];
const DEFINES = ['-DF_CPU=16000000L', '-DARDUINO=10819', '-DARDUINO_AVR_UNO', '-DARDUINO_ARCH_AVR'];
const INCLUDES = [CORE, SPI, join(ARDUINO, 'variants', 'standard')].flatMap((folder) => ['-I', folder]);
const CPP = ['-std=gnu++11', '-fno-exceptions', '-fno-threadsafe-statics'];

export const UNO_RAM_BYTES = 2048;

/** The sketch, built for an Uno. */
export interface FirmwareImage {
  readonly flash: Buffer;
  /** Intel HEX, as avrdude takes it. */
  readonly hex: string;
  /** Taken by variables; the stack has the rest. */
  readonly ramBytes: number;
}

export function hasAvrCompiler(): boolean {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return existsSync(CORE) && folders.some((folder) => existsSync(join(folder, 'avr-g++')));
}

/**
 * Any warning in the sketch is an error.
 * @param settings Take the place of those in settings.h.
 */
export async function buildImage(settings: { dac?: DacModel; ltc2688Span?: number } = {}): Promise<FirmwareImage> {
  if (!hasAvrCompiler()) {
    throw new InputError(
      'Building the firmware needs avr-g++ and the Arduino core. On Debian or Ubuntu: sudo apt install gcc-avr avr-libc arduino-core-avr',
    );
  }
  const cwd = await mkdtemp(join(tmpdir(), 'tcda-firmware-'));
  const run = async (tool: string, ...args: string[]): Promise<string> =>
    (await promisify(execFile)(tool, args, { cwd })).stdout;
  const compile = ['-c', ...TARGET, ...DEFINES, ...INCLUDES];
  const chosen = [
    ...(settings.dac ? [`-DDAC_MODEL=DAC_${settings.dac.toUpperCase()}`] : []),
    ...(settings.ltc2688Span === undefined ? [] : [`-DLTC2688_SPAN=${settings.ltc2688Span}`]),
  ];
  try {
    const sources = (await readdir(SKETCH)).filter((name) => /\.(cpp|ino)$/.test(name)).map((n) => join(SKETCH, n));
    await run('avr-gcc', ...compile, '-w', '-std=gnu11', ...CORE_C);
    await run('avr-g++', ...compile, ...CPP, '-w', ...CORE_CPP, join(SPI, 'SPI.cpp'));
    await run('avr-g++', ...compile, ...CPP, ...chosen, '-Wall', '-Wextra', '-Werror', '-x', 'c++', ...sources);
    await run('avr-gcc', ...TARGET, '-Wl,--gc-sections', '-o', 'image.elf', ...(await readdir(cwd)).sort());
    await run('avr-objcopy', '-O', 'binary', '-j', '.text', '-j', '.data', 'image.elf', 'image.bin');
    await run('avr-objcopy', '-O', 'ihex', '-j', '.text', '-j', '.data', 'image.elf', 'image.hex');
    const sizes = (await run('avr-size', '-A', 'image.elf')).matchAll(/^\.(?:data|bss|noinit) +(\d+)/gm);
    return {
      flash: await readFile(join(cwd, 'image.bin')),
      hex: await readFile(join(cwd, 'image.hex'), 'latin1'),
      ramBytes: [...sizes].reduce((sum, [, bytes]) => sum + Number(bytes), 0),
    };
  } finally {
    await rm(cwd, { recursive: true, force: true });
  }
}
