import { existsSync } from 'node:fs';
import { mkdir, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { z } from 'zod';
import { InputError, messageOf } from '../../../sim/base/input-error.js';
import { benchFileStem } from '../../config/calibration/identity.js';
import { readDocument } from '../../config/files/document.js';
import { formatVersion } from '../../config/files/schemas.js';
import { writeAtomically } from '../../config/files/write-atomically.js';
import { backendOf, isVirtual, type Rig } from '../../config/rig/rig.js';
import type { LiveChannel } from '../state/array-state.js';
import type { RememberedSource } from './identity-pins.js';

const memorySchema = z.strictObject({
  formatVersion: formatVersion(),
  sources: z.array(z.strictObject({ name: z.string(), identity: z.string(), port: z.string(), parked: z.boolean() })),
});

function readSources(path: string): Map<string, RememberedSource> {
  try {
    const { sources = [] } = existsSync(path) ? readDocument(path, memorySchema).value : {};
    return new Map(sources.map(({ name, ...source }) => [name, source]));
  } catch (error) {
    const advice = 'That file says which box each source was. Check the cables against the rig, then delete it.';
    throw new InputError(`${messageOf(error)}\n${advice}`);
  }
}

/** What is kept of a bench from one run to the next: which device each source was, and a latched stop. */
export class BenchMemory {
  /** As the last run left them. A simulated or emulated source is never remembered. */
  readonly sources: ReadonlyMap<string, RememberedSource>;
  /** Whether the last run ended stopped, on a rig that keeps its stop. */
  readonly wasStopped: boolean;
  private readonly stem: string;
  private readonly stopMark: string;
  private readonly stored: ReadonlyMap<string, RememberedSource>;
  private savedText: string;
  private marking: Promise<void> = Promise.resolve();

  /** @param onNotice Told of a write that failed. A full disk must not keep the array from being driven or stopped. */
  constructor(
    dataDir: string,
    private readonly rig: Rig,
    private readonly onNotice: (message: string) => void,
  ) {
    this.stem = join(dataDir, 'benches', benchFileStem(rig));
    // A rig keeps its name when its sources are made emulated or simulated, and a reset there must not free the real bench.
    const backend = backendOf(rig);
    this.stopMark = `${this.stem}${backend === 'hardware' ? '' : `.${backend}`}.stopped`;
    const real = rig.sources.filter((source) => !isVirtual(source)).map(({ name }) => name);
    this.stored = real.length > 0 ? readSources(`${this.stem}.json`) : new Map();
    this.sources = new Map([...this.stored].filter(([name]) => real.includes(name)));
    this.savedText = this.textOf(this.stored);
    this.wasStopped = rig.keepStop === true && existsSync(this.stopMark);
  }

  /**
   * Blocks on the disk if anything has changed, so call it only while no ramp or stop can be waiting.
   * @param liveAtEnd At the end of a run, the lines that are not confirmed at their safe bias.
   */
  saveSources(identities: ReadonlyMap<string, string>, liveAtEnd?: readonly LiveChannel[]): void {
    const isParked = (name: string): boolean => liveAtEnd?.every(({ source }) => source !== name) ?? false;
    const sources = new Map(this.stored);
    for (const { name, port } of this.rig.sources.filter((source) => !isVirtual(source))) {
      const [identity, earlier] = [identities.get(name), sources.get(name)];
      if (identity !== undefined) sources.set(name, { identity, port, parked: isParked(name) });
      else if (earlier) sources.set(name, { ...earlier, parked: false });
    }
    const text = this.textOf(sources);
    if (text === this.savedText) return;
    this.savedText = text;
    try {
      writeAtomically(`${this.stem}.json`, text);
    } catch (error) {
      this.onNotice(`${messageOf(error)} The next run will not notice if boxes have been swapped.`);
    }
  }

  /** Never blocks and never fails. The mark is an empty file, so it cannot be half written. */
  markStopped(isStopped: boolean): Promise<void> {
    if (!this.rig.keepStop) return this.marking;
    const path = this.stopMark;
    const mark = async (): Promise<void> => {
      if (!isStopped) return rm(path, { force: true });
      await mkdir(dirname(path), { recursive: true });
      await writeFile(path, '', { flush: true });
    };
    const consequence = isStopped ? 'The stop will not outlast a restart.' : 'The next run will start stopped.';
    this.marking = this.marking.then(mark).catch((error) => this.onNotice(`${messageOf(error)}. ${consequence}`));
    return this.marking;
  }

  private textOf(sources: ReadonlyMap<string, RememberedSource>): string {
    const entries = [...sources].map(([name, source]) => ({ name, ...source }));
    return `${JSON.stringify({ formatVersion: 1, sources: entries }, null, 2)}\n`;
  }
}
