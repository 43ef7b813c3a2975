import { realpathSync } from 'node:fs';
import { z } from 'zod';
import { quote } from '../../../sim/base/input-error.js';
import type { AnalyserSettings } from '../rig/analyser-settings.js';
import { backendOf, isVirtual, type Rig, type RigSource } from '../rig/rig.js';

/** What each source called itself, by the source's name. */
export type InstrumentIdentities = ReadonlyMap<string, string>;

const LOOPBACK = /^tcp:\/\/(localhost\.?|127(\.\d+){1,3}|0\.0\.0\.0|\[(::1?|::ffff:127(\.\d+){3})\]):/i;
/** On Linux and the BSDs, and on macOS. */
const PSEUDO_TERMINAL = /^\/dev\/(pts\/\d+|ttys\d+)$/;
/** The analysers that say in their identity that they are not real. */
const UNREAL_ANALYSER = /^(Simulated analyser|tcda-controller,)/;

const instrument = z.strictObject({
  driver: z.string(),
  /**
   * `simulated` is the simulated driver or `port: emulator`. `local` is a pseudo-terminal or a loopback port, which is
   * all that `tcda emulate` serves; an emulator there answers with a real instrument's identity. `device` is any other.
   */
  connection: z.enum(['simulated', 'local', 'device']),
  /** Null if it was never asked, as when the bias is set by hand. */
  identity: z.string().nullable(),
});

export const instrumentsSchema = z.strictObject({
  sources: z.array(instrument.extend({ name: z.string(), channels: z.array(z.string()) })),
  analyser: instrument,
});

/** What some sweeps were taken with. */
export type Instruments = z.output<typeof instrumentsSchema>;
type InstrumentPort = Instruments['analyser']['connection'];

/** A calibration or a list of states. Those of format 1 have no `instruments`. */
interface Provenance {
  readonly simulated: boolean;
  readonly analyser: string;
  readonly instruments?: Instruments;
}

/** Undefined for a path that leads nowhere just now, such as that of an instrument that is unplugged. */
function connectionOf(entry: RigSource | AnalyserSettings): InstrumentPort | undefined {
  const { port } = entry;
  if (isVirtual(entry)) return 'simulated';
  if (!port || /^(tcp:\/\/|(\\\\\.\\)?COM\d+$)/i.test(port)) return LOOPBACK.test(port ?? '') ? 'local' : 'device';
  try {
    return PSEUDO_TERMINAL.test(realpathSync(port)) ? 'local' : 'device';
  } catch {
    return undefined;
  }
}

export function instrumentsOf(
  rig: Rig,
  analyser: AnalyserSettings,
  analyserIdentity: string | null,
  identities?: InstrumentIdentities,
): Instruments {
  const describe = (entry: RigSource | AnalyserSettings, identity: string | null): Instruments['analyser'] => ({
    driver: entry.driver,
    connection: connectionOf(entry) ?? 'device',
    identity,
  });
  return {
    sources: rig.sources.map((source) => ({
      name: source.name,
      ...describe(source, identities?.get(source.name) ?? null),
      channels: rig.channels.filter((channel) => channel.source === source.name).map(({ name }) => name),
    })),
    analyser: describe(analyser, analyserIdentity),
  };
}

/** Whether the sweeps are known to be of the simulated array. */
export function isRehearsal({ simulated, analyser, instruments }: Provenance): boolean {
  return simulated || UNREAL_ANALYSER.test(analyser) || instruments?.analyser.connection === 'simulated';
}

function sourceChange(then: Instruments['sources'][number], now: RigSource, identity?: string): string | undefined {
  const source = `source ${quote(now.name)}`;
  const connection = connectionOf(now);
  if (then.connection === 'simulated' || connection === 'simulated') {
    if (then.connection === connection) return undefined;
    return `${source} ${connection === 'simulated' ? 'is emulated now, and was not' : 'was emulated'} when it was made`;
  }
  if (then.driver !== now.driver) return `it was made with driver ${then.driver}, and ${source} has ${now.driver}`;
  if (then.connection === 'local' && connection !== 'local') {
    return `it was made through a pseudo-terminal or loopback port, as a rehearsal is, and ${source} is not on one now`;
  }
  if (identity === undefined || then.identity === null || identity === then.identity) return undefined;
  return `it was made with ${JSON.stringify(then.identity)}, and ${source} is ${JSON.stringify(identity)}`;
}

/**
 * Why what was made on some instruments does not hold for the rig's, if it does not. Sources are matched by the
 * channels that they drive, so their names and ports may change. A real analyser may be changed or taken away.
 */
export function instrumentChange(made: Provenance, rig: Rig, identities?: InstrumentIdentities): string | undefined {
  // The fingerprint holds the simulated array's seed, and every emulator is wired to that array.
  if (backendOf(rig) !== 'hardware') return undefined;
  const { instruments } = made;
  const isStillEmulated =
    instruments?.analyser.connection === 'local' &&
    [...rig.sources, ...(rig.analyser ? [rig.analyser] : [])].every((each) => connectionOf(each) !== 'device');
  if (isRehearsal(made) && !isStillEmulated) return 'it was made on a simulated array, and this one may be real';
  for (const channel of rig.channels) {
    const then = instruments?.sources.find(({ channels }) => channels.includes(channel.name));
    const now = rig.sources.find(({ name }) => name === channel.source);
    const change = then && now && sourceChange(then, now, identities?.get(now.name));
    if (change) return change;
  }
  return undefined;
}

/** What cannot be told about a calibration in which `instrumentChange` finds nothing wrong. */
export function instrumentDoubt(made: Provenance, rig: Rig): string | undefined {
  if (backendOf(rig) !== 'hardware') return undefined;
  if (isRehearsal(made)) return 'was made on emulators. If real instruments are on these ports now, roll it back';
  if (made.instruments) return undefined;
  return 'does not record its instruments. If it comes from a rehearsal or another bench, run "tcda calibrate" again';
}
