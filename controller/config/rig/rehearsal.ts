import { findBeamformer } from '../../../hal/beamformers/drivers.js';
import type { SourceRange } from '../../../hal/bias-source.js';
import { findDriver } from '../../../hal/sources/drivers.js';
import type { RigBeamformer } from './beamformer.js';
import { sourceLevel } from './channel.js';
import { backendOf, EMULATOR_PORT, isVirtual, type Rig, type RigSource, SIMULATED_DRIVER } from './rig.js';

/** The outputs of a source that the rig uses, and the levels between which it may set them. */
export function neededRange({ channels }: Rig, source: string): SourceRange {
  const own = channels.filter((channel) => channel.source === source);
  const levels = own.flatMap((channel) => [channel.minV, channel.maxV].map((volts) => sourceLevel(channel, volts)));
  return { outputs: own.map(({ output }) => output), minV: Math.min(0, ...levels), maxV: Math.max(1, ...levels) };
}

/** A driver that a script has registered has no emulator, so a simulated source of its range stands in. */
async function sourceStandIn(rig: Rig, source: RigSource): Promise<RigSource> {
  const { EMULATED_DRIVERS } = await import('../../../hal/sources/emulators.js');
  if (source.driver === SIMULATED_DRIVER) return source;
  if (EMULATED_DRIVERS.includes(source.driver)) return { ...source, port: EMULATOR_PORT };
  const { outputs, minV, maxV } = { ...neededRange(rig, source.name), ...source.maker.knownRange?.(source.options) };
  const firstOutput = outputs.length > 0 ? Math.min(...outputs) : 1;
  const options = { firstOutput, outputs: Math.max(firstOutput, ...outputs) - firstOutput + 1, minV, maxV };
  return { name: source.name, driver: SIMULATED_DRIVER, maker: await findDriver(SIMULATED_DRIVER), options, port: '' };
}

/** Only a person who is asked to steer stays in a rehearsal. No request is sent, and no command is run. */
async function beamformerStandIn(beamformer?: RigBeamformer): Promise<RigBeamformer | undefined> {
  if (!beamformer || beamformer.driver === 'prompt') return beamformer;
  return { ...beamformer, ...(await findBeamformer(SIMULATED_DRIVER)), options: {} };
}

/**
 * The rig with an emulator in the place of each instrument, and none of its ports. It has a name of its own, since
 * all that is kept of a bench is kept under its name.
 */
export async function rehearsalOf(rig: Rig): Promise<Rig> {
  const { analyser, turntable } = rig;
  return {
    ...rig,
    name: `${rig.name} (rehearsal)`,
    rehearses: backendOf(rig),
    sources: await Promise.all(rig.sources.map((source) => sourceStandIn(rig, source))),
    analyser: analyser?.port === undefined || isVirtual(analyser) ? analyser : { ...analyser, port: EMULATOR_PORT },
    beamformer: await beamformerStandIn(rig.beamformer),
    turntable: turntable && { ...turntable, port: EMULATOR_PORT },
  };
}
