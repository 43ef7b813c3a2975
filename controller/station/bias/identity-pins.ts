import { quote } from '../../../sim/base/input-error.js';
import { isVirtual, type Rig, type RigSource } from '../../config/rig/rig.js';
import { BiasFault } from './bias-fault.js';

/** What an earlier run knew of a source. */
export interface RememberedSource {
  readonly identity: string;
  readonly port: string;
  /** Whether that run ended with the source confirmed at its safe bias. */
  readonly parked: boolean;
}

/** The tail of an earlier reply can run into the front of an identity. */
function isSame(a: string, b: string): boolean {
  return a === b || (Math.min(a.length, b.length) > 0 && (a.endsWith(b) || b.endsWith(a)));
}

/** Whether the rig's own `identity` key, which the driver has already checked, rules out a device that was there before. */
function rulesOut({ options }: RigSource, earlier: string): boolean {
  const named = (options as { identity?: unknown } | undefined)?.identity;
  return typeof named === 'string' && !earlier.toLowerCase().includes(named.toLowerCase());
}

/** Ties each source to the device that first answered for it, so that boxes on each other's ports get no set command. */
export class IdentityPins {
  private readonly pins = new Map<string, string>();
  /** Sources that have been unplugged since all were last confirmed. */
  private readonly unplugged = new Set<string>();

  constructor(
    private readonly rig: Rig,
    private readonly remembered: ReadonlyMap<string, RememberedSource> = new Map(),
  ) {}

  /** By source name. */
  get identities(): ReadonlyMap<string, string> {
    return this.pins;
  }

  /**
   * Throws unless the device may be this source. Between runs, a new device is taken only where the rig names it, or has
   * moved the source to another port.
   */
  admit(source: RigSource, identity: string): { wasParked: boolean } {
    const pinned = this.pins.get(source.name);
    if (pinned !== undefined) {
      if (!isSame(identity, pinned)) throw this.refusal(source, identity, pinned);
      return { wasParked: false };
    }
    const earlier = this.remembered.get(source.name);
    const isKnown = earlier !== undefined && isSame(identity, earlier.identity);
    if (earlier && !isKnown && !rulesOut(source, earlier.identity)) {
      const isSuspect = earlier.port === source.port || this.ownerOf(identity, source) !== undefined;
      if (isSuspect) throw this.refusal(source, identity, earlier.identity);
    }
    this.pins.set(source.name, identity);
    return { wasParked: isKnown && earlier.parked && earlier.port === source.port };
  }

  /** Says which real sources could be swapped unnoticed. */
  get cautions(): string[] {
    return this.rig.sources.flatMap((source) => {
      const twin = isVirtual(source) ? undefined : this.twinsOf(source).find((name) => name > source.name);
      if (twin === undefined) return [];
      return `Sources "${source.name}" and "${twin}" give the same identity, so a swap of their cables cannot be seen. Give each a port that follows the device, such as /dev/serial/by-id/… on Linux.`;
    });
  }

  /** The sources that cannot be told from this one, although a swap with them would put other volts on a line. */
  private twinsOf(source: RigSource): string[] {
    const wiringOf = ({ name }: RigSource): string =>
      this.rig.channels
        .filter((line) => line.source === name)
        .map((line) => [line.output, line.group, line.diodesInBiasChain, line.amplifierGain, line.amplifierOffsetV])
        .sort()
        .join();
    const identity = this.pins.get(source.name);
    if (identity === undefined || source.port.includes('/by-id/')) return [];
    return this.rig.sources
      .filter((other) => this.pins.get(other.name) === identity && wiringOf(other) !== wiringOf(source))
      .map(({ name }) => name);
  }

  /** Notes an unplugging. Gives a fault, which only a person can clear, if a twin has been unplugged as well. */
  noteUnreachable(source: RigSource): BiasFault | undefined {
    this.unplugged.add(source.name);
    const twin = this.twinsOf(source).find((name) => this.unplugged.has(name));
    if (twin === undefined) return undefined;
    const message = `Sources "${twin}" and "${source.name}" give the same identity, and both were unplugged. Check that each is back on its own port before you reset.`;
    return new BiasFault('maybe-swapped', message, source.name);
  }

  noteAllConfirmed(): void {
    this.unplugged.clear();
  }

  private ownerOf(identity: string, except: RigSource): string | undefined {
    return this.rig.sources.find(({ name }) => {
      const known = this.pins.get(name) ?? this.remembered.get(name)?.identity;
      return name !== except.name && known !== undefined && isSame(identity, known);
    })?.name;
  }

  private refusal(source: RigSource, identity: string, expected: string): BiasFault {
    const owner = this.ownerOf(identity, source);
    const cause = owner === undefined ? '' : ` That is source "${owner}": the two seem to be swapped.`;
    const message = `Source "${source.name}" was ${quote(expected)}, but ${source.port} now answers as ${quote(identity)}.${cause} Nothing was sent to it. Put the cables right. If the box was replaced on purpose, give the new one's "identity" in the rig and start again.`;
    return new BiasFault('wrong-device', message, source.name);
  }
}
