import { existsSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { benchFileStem } from '../../../controller/config/calibration/identity.js';
import { readText } from '../../../controller/config/files/read-text.js';
import { formatVersion } from '../../../controller/config/files/schemas.js';
import { writeInBackground } from '../../../controller/config/files/write-atomically.js';
import { backendOf, type Rig } from '../../../controller/config/rig/rig.js';
import { messageOf } from '../../../sim/base/input-error.js';
import type { Alarm } from '../protocol/messages.js';
import { alarm } from '../protocol/schemas/operation.js';

/** With these two, a full list of alarms always fits a file that can be read back. */
const MAX_MESSAGE_LENGTH = 2000;
const MAX_FILE_BYTES = 2_000_000;
const RETRY_MS = 5000;
/** Nothing waits longer than this for a disk that may be hung. */
const FLUSH_MS = 2000;

const fileSchema = z.strictObject({
  formatVersion: formatVersion(),
  alarms: z.array(alarm.omit({ acknowledgedBy: true }).extend({ id: z.int32().min(1), at: z.iso.datetime() })),
});

/** A rehearsal on emulators has a file of its own, so that it cannot acknowledge the real bench's alarms. */
export function alarmPath(dataDir: string, rig: Rig): string {
  return join(dataDir, 'alarms', `${benchFileStem(rig)}.${backendOf(rig)}.json`);
}

function textOf(alarms: readonly Alarm[]): string {
  const waiting = alarms
    .filter(({ acknowledgedBy }) => acknowledgedBy === null)
    .map(({ acknowledgedBy: _, ...rest }) => ({ ...rest, message: rest.message.slice(0, MAX_MESSAGE_LENGTH) }));
  // In ASCII, since `readText` takes some other characters for line ends.
  const escaped = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return `${JSON.stringify({ formatVersion: 1, alarms: waiting }, null, 2).replace(/[^\n -~]/g, escaped)}\n`;
}

/** As plain JSON: the reader of users' files would take a garbled reply, which a fault may quote, for a wrong encoding. */
function parseAlarms(text: string): Alarm[] {
  const { data, error } = fileSchema.safeParse(JSON.parse(text));
  if (error) throw new Error(`${error.issues[0].path.join('.')}: ${error.issues[0].message}`);
  return data.alarms.map((each) => ({ ...each, acknowledgedBy: null }));
}

/** The unacknowledged alarms of one bench, kept from one run to the next. No method throws. */
export class AlarmFile {
  #wanted: readonly Alarm[] = [];
  #savedText = textOf([]);
  #writing: Promise<void> | undefined;
  #retry: NodeJS.Timeout | undefined;
  #isTroubled = false;
  #isClosed = false;

  /** @param onTrouble Told why alarms are not reaching the disk, and null once they are again. */
  constructor(
    private readonly path: string,
    private readonly onTrouble: (trouble: string | null) => void,
  ) {}

  /** What the last run left. A file that cannot be understood is moved aside, and `problem` says so. */
  read(): { alarms: Alarm[]; problem?: string } {
    try {
      if (!existsSync(this.path)) return { alarms: [] };
      const alarms = parseAlarms(readText(this.path, { maxBytes: MAX_FILE_BYTES }));
      this.#savedText = textOf(alarms);
      return { alarms };
    } catch (error) {
      const cause = messageOf(error).replace(/\.?$/, '.');
      return { alarms: [], problem: `The file of the last run's alarms cannot be read. ${cause} ${this.#moveAside()}` };
    }
  }

  /** Returns at once. Changes that come during a write go out together in the next. */
  save(alarms: readonly Alarm[]): void {
    this.#wanted = alarms;
    if (!this.#isClosed) this.#writing ??= this.#write();
  }

  /** Resolves once what was saved is on the disk, has failed to get there, or has taken too long. */
  flush(): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, FLUSH_MS);
      void Promise.resolve(this.#writing).then(() => resolve(clearTimeout(timer)));
    });
  }

  async close(): Promise<void> {
    this.save(this.#wanted);
    this.#isClosed = true;
    await this.flush();
    clearTimeout(this.#retry);
  }

  async #write(): Promise<void> {
    clearTimeout(this.#retry);
    // A stop's first set command goes before any of this.
    await new Promise(setImmediate);
    try {
      for (let text = textOf(this.#wanted); text !== this.#savedText; text = textOf(this.#wanted)) {
        await writeInBackground(this.path, text);
        this.#savedText = text;
        this.#report(null);
      }
    } catch (error) {
      this.#report(`Alarms will not outlast a restart. ${messageOf(error)}`);
      this.#retry = setTimeout(() => this.save(this.#wanted), RETRY_MS).unref();
    }
    this.#writing = undefined;
  }

  #report(trouble: string | null): void {
    if (this.#isTroubled === (trouble !== null)) return;
    this.#isTroubled = trouble !== null;
    this.onTrouble(trouble);
  }

  #moveAside(): string {
    const aside = `${this.path}.${Date.now()}.unread`;
    try {
      renameSync(this.path, aside);
      return `The file is kept as ${aside}.`;
    } catch (error) {
      return `It could not be moved aside: ${messageOf(error)}.`;
    }
  }
}
