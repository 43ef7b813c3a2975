// Builds the bias board's sketch for an Uno or Nano: npm run firmware -- [DAC...]
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { writeAtomically } from '../controller/config/files/write-atomically.js';
import { buildImage, UNO_RAM_BYTES } from '../hal/sources/bias-board/image.js';
import { DAC_MODELS } from '../hal/sources/bias-board/options.js';
import { InputError, messageOf, quote } from '../sim/base/input-error.js';

const FOLDER = 'firmware-images';
const LEAST_FREE_RAM = 0.25;

try {
  const given = process.argv.slice(2);
  for (const name of given.length > 0 ? given : DAC_MODELS) {
    const dac = DAC_MODELS.find((model) => model === name.toLowerCase());
    if (!dac) throw new InputError(`There is no DAC ${quote(name)}. The DACs are ${DAC_MODELS.join(', ')}.`);
    const { flash, hex, ramBytes } = await buildImage({ dac });
    const free = 1 - ramBytes / UNO_RAM_BYTES;
    if (free < LEAST_FREE_RAM) throw new Error(`The ${dac} image takes ${ramBytes} of ${UNO_RAM_BYTES} bytes of RAM.`);
    mkdirSync(FOLDER, { recursive: true });
    const path = join(FOLDER, `${dac}.hex`);
    writeAtomically(path, hex);
    console.log(`${path}: ${flash.length} bytes of flash, ${ramBytes} of RAM (${Math.floor(100 * free)}% free)`);
  }
} catch (error) {
  console.error(messageOf(error));
  process.exitCode = error instanceof InputError ? 2 : 1;
}
