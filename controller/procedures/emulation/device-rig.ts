import { z } from 'zod';
import { VNA_DRIVERS } from '../../../hal/analysers/analysers.js';
import { EMULATED_DRIVERS } from '../../../hal/sources/emulators.js';
import { VNA_DIALECTS } from '../../../hal/vna.js';
import { InputError, quote } from '../../../sim/base/input-error.js';
import { matchName, suggestName } from '../../../sim/base/spelling.js';
import { parseDocument } from '../../config/files/document.js';
import { packagePath } from '../../config/host/package-path.js';
import { analyserSchema } from '../../config/rig/analyser-settings.js';
import { loadRig } from '../../config/rig/load.js';
import { EMULATOR_PORT, type Rig } from '../../config/rig/rig.js';

/** Among bias sources and analysers together, `scpi` alone would be ambiguous. */
const SCPI_ANALYSER = 'scpi-vna';

export const DEVICE_NAMES = [
  ...EMULATED_DRIVERS,
  ...VNA_DRIVERS.map((name) => (name === 'scpi' ? SCPI_ANALYSER : name)),
];

/** `key=value` words, checked as the same keys in a file would be. */
export function parseSettings<Schema extends z.ZodType>(words: readonly string[], schema: Schema): z.output<Schema> {
  const lines = words.map((word) => {
    const match = /^(\w+)=([^\n]+)$/.exec(word);
    if (!match) throw new InputError(`A setting is written KEY=VALUE; got ${quote(word)}.`);
    return `${match[1]}: ${match[2]}`;
  });
  try {
    return parseDocument(lines.join('\n') || '{}', 'setting', schema).value;
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.message.replace(/^setting:\d+: /gm, '')) : error;
  }
}

/**
 * A rig of one device. A source is wired to the array as in its example rig; an analyser sees the unbiased array.
 * @param settings The driver's own rig keys, as `key=value`, which say what box to emulate.
 */
export async function rigOfDevice(given: string, settings: readonly string[]): Promise<Rig> {
  const device = matchName(given, DEVICE_NAMES);
  if (!device) throw new InputError(`There is no emulator ${quote(given)}. ${suggestName(given, DEVICE_NAMES)}`);
  const isSource = EMULATED_DRIVERS.includes(device);
  if (settings.length > 0 && !isSource && device !== SCPI_ANALYSER) {
    throw new InputError(`The ${device} emulator takes no --set. To change its bench, give --rig.`);
  }
  if (!isSource) {
    const driver = device === SCPI_ANALYSER ? 'scpi' : device;
    const { dialect } = parseSettings(settings, z.strictObject({ dialect: z.enum(VNA_DIALECTS).optional() }));
    return {
      ...(await loadRig()),
      analyser: analyserSchema.parse({ driver, dialect, port: EMULATOR_PORT, attachment: 'coupler' }),
    };
  }
  const rig = await loadRig(packagePath('examples', 'rigs', `${device}.yaml`));
  const [source] = rig.sources;
  const options =
    device === 'scpi' && settings.length === 0
      ? source.options
      : parseSettings(settings, source.maker.options ?? z.strictObject({}));
  return { ...rig, sources: [{ ...source, port: EMULATOR_PORT, options }] };
}
