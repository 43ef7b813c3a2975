import { z } from 'zod';
import { findDriver } from '../../../hal/sources/drivers.js';
import { InputError, quote } from '../../../sim/base/input-error.js';
import type { Document } from '../files/document.js';
import { EMULATOR_PORT, type RigSource, SIMULATED_DRIVER } from './rig.js';
import type { RigFile } from './schema.js';
import { type Complain, refuseRepeats } from './wiring.js';

const NO_OPTIONS = z.strictObject({});

/** One spelling for each port, so that two sources on the same one are found out. */
function portKey({ port }: RigSource): string | undefined {
  if (port === '' || port === EMULATOR_PORT) return undefined;
  return port.startsWith('/') ? port : port.toLowerCase();
}

/** Finds each source's driver and has it check its own keys. */
export async function readSources(document: Document<RigFile>, complain: Complain): Promise<RigSource[]> {
  const entries = document.value.sources ?? [];
  const sources: RigSource[] = [];
  for (const [index, { name, baud, timeoutMs, ...entry }] of entries.entries()) {
    const driver = entry.driver.toLowerCase();
    const port = entry.port?.toLowerCase() === EMULATOR_PORT ? EMULATOR_PORT : (entry.port ?? '');
    const maker = await findDriver(driver).catch((error: unknown) => {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(`${document.where(['sources', index, 'driver'])}: ${error.message}`);
    });
    const options = document.check(['sources', index], maker.options ?? NO_OPTIONS);
    if (driver === SIMULATED_DRIVER && port !== '') {
      complain(['sources', index, 'port'], `source "${name}" is simulated, so it takes no port.`);
    } else if (driver !== SIMULATED_DRIVER && port === '') {
      complain(
        ['sources', index],
        `source "${name}" needs a port: a device path, a COM name, tcp://HOST:PORT or emulator.`,
      );
    }
    sources.push({ name, driver, maker, options, port, baud, timeoutMs });
  }

  refuseRepeats(
    sources,
    ({ name }) => name,
    (index, { name }) => complain(['sources', index, 'name'], `two sources are named ${quote(name)}.`),
  );
  refuseRepeats(sources, portKey, (index, { name, port }) =>
    complain(
      ['sources', index, 'port'],
      `sources "${sources[index].name}" and "${name}" are both on port ${quote(port)}.`,
    ),
  );
  return sources;
}
