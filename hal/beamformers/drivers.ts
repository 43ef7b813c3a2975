import { InputError, quote } from '../../sim/base/input-error.js';
import { matchName, suggestName } from '../../sim/base/spelling.js';
import type { BeamformerDriver } from '../beamformer.js';

/** As a beamformer's `driver`: something else steers the beam, and is trusted to. */
export const EXTERNAL_DRIVER = 'external';

const sendsNothing: BeamformerDriver = { create: () => ({ steer: async () => {} }) };

/** A built-in driver is loaded when a rig first names it. */
const loaders = new Map<string, () => Promise<BeamformerDriver>>([
  ['http', async () => (await import('./http.js')).httpBeamformer],
  ['command', async () => (await import('./command.js')).commandBeamformer],
  ['prompt', async () => (await import('./prompt.js')).promptBeamformer],
  [EXTERNAL_DRIVER, async () => sendsNothing],
  ['simulated', async () => sendsNothing],
]);

export function beamformerNames(): string[] {
  return [...loaders.keys()];
}

/** Makes `beamformer: { driver: NAME }` usable in the rigs that this process loads from now on. */
export function registerBeamformer<Options>(name: string, driver: BeamformerDriver<Options>): void {
  if (!/^[a-z][a-z\d-]{0,39}$/.test(name)) {
    throw new InputError(`A beamformer's name takes lower-case letters, digits and "-"; got ${quote(name)}.`);
  }
  if (matchName(name, beamformerNames())) throw new InputError(`There is already a beamformer named "${name}".`);
  loaders.set(name, async () => driver as BeamformerDriver);
}

/** The driver of that name, in any letter case, with the name as it was registered. */
export async function findBeamformer(given: string): Promise<{ driver: string; maker: BeamformerDriver }> {
  const names = beamformerNames();
  const driver = matchName(given, names) ?? '';
  const load = loaders.get(driver);
  if (!load) throw new InputError(`There is no beamformer driver ${quote(given)}. ${suggestName(given, names)}`);
  return { driver, maker: await load() };
}
