import { InputError, quote } from '../../sim/base/input-error.js';
import { matchName, suggestName } from '../../sim/base/spelling.js';
import type { BiasDriver } from '../bias-source.js';
import { withDeadlines } from './with-deadlines.js';

/** A built-in driver is loaded when a rig first names it. */
const loaders = new Map<string, () => Promise<BiasDriver>>([
  ['stahl', async () => (await import('./stahl/driver.js')).stahlDriver],
  ['qdac2', async () => (await import('./qdac2/driver.js')).qdac2Driver],
  ['opendacs', async () => (await import('./opendacs/driver.js')).opendacsDriver],
  ['scpi', async () => (await import('./scpi/driver.js')).scpiDriver],
  ['bias-board', async () => (await import('./bias-board/driver.js')).biasBoardDriver],
  ['simulated', async () => (await import('../simulated/source.js')).simulatedDriver],
]);

export function driverNames(): string[] {
  return [...loaders.keys()];
}

/** Makes `driver: NAME` usable in the rigs that this process loads from now on. A name cannot be taken twice. */
export function registerDriver<Options>(name: string, driver: BiasDriver<Options>): void {
  if (!/^[a-z][a-z\d-]{0,39}$/.test(name)) {
    throw new InputError(`A driver's name takes lower-case letters, digits and "-"; got ${quote(name)}.`);
  }
  if (matchName(name, driverNames())) throw new InputError(`There is already a driver named "${name}".`);
  loaders.set(name, async () => ({
    options: driver.options,
    knownRange: driver.knownRange?.bind(driver),
    openingCaution: driver.openingCaution?.bind(driver),
    create: (settings, options) => withDeadlines(driver.create(settings, options as Options), settings),
  }));
}

/** The driver of that name, in any letter case. */
export async function findDriver(name: string): Promise<BiasDriver> {
  const load = loaders.get(matchName(name, driverNames()) ?? '');
  if (!load) throw new InputError(`There is no driver ${quote(name)}. ${suggestName(name, driverNames())}`);
  return load();
}
