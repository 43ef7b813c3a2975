import { type FileHandle, mkdir, open } from 'node:fs/promises';
import { messageOf } from '../../../sim/base/input-error.js';
import { callListener } from '../../config/host/listeners.js';
import { partPath, pruneParts } from './parts.js';

/** How much disk and memory the run logs may take, and how soon a failed write is tried again. */
export interface LogLimits {
  /** A part is closed once it has reached this size. */
  readonly partBytes: number;
  /** The oldest parts in the folder, of any run, are deleted to stay under this. */
  readonly totalBytes: number;
  /** Held in memory while the disk takes nothing. Vital lines may use as much again. */
  readonly backlogBytes: number;
  readonly retryMs: number;
}

export const DEFAULT_LOG_LIMITS: LogLimits = {
  partBytes: 8 * 2 ** 20,
  totalBytes: 256 * 2 ** 20,
  backlogBytes: 2 ** 20,
  retryMs: 1000,
};

/** How long a stalled disk may hold up the end of a run. */
const CLOSE_WAIT_MS = 5000;

export interface AppenderSettings extends LogLimits {
  readonly folder: string;
  readonly runId: string;
  /** The first line of each part. */
  readonly header: string;
  /** The line that stands for `count` lines that had to be dropped. */
  describeGap(count: number): string;
  /** Told why lines are not reaching the disk, and null once they are again. */
  onTrouble(trouble: string | null): void;
}

function endsWithin(work: Promise<void> | undefined, ms: number): Promise<boolean> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, ms, false);
    void Promise.resolve(work).then(() => {
      clearTimeout(timer);
      resolve(true);
    });
  });
}

/** Appends lines to a run's parts. The disk is only ever touched off the main thread, so it cannot hold up a stop. */
export class Appender {
  #file: FileHandle | undefined;
  #partIndex = 0;
  #partBytes = 0;
  #backlog = '';
  /** What is left of the write in hand. A retry continues from the same byte, so that no line is torn. */
  #unwritten: Buffer = Buffer.alloc(0);
  #dropped = 0;
  #troubled = false;
  #closed = false;
  #draining: Promise<void> | undefined;
  #retry: NodeJS.Timeout | undefined;

  constructor(private readonly settings: AppenderSettings) {
    this.#startDraining();
  }

  append(line: string, vital: boolean): void {
    if (this.#closed) return;
    if (this.#backlog.length > this.settings.backlogBytes * (vital ? 2 : 1)) {
      this.#dropped++;
      this.#report('the disk is too slow, and entries are being dropped');
      return;
    }
    this.#backlog += `${line}\n`;
    if (!this.#retry) this.#startDraining();
  }

  /** Resolves once nothing is being written, or when time is up. */
  async written(withinMs: number): Promise<void> {
    await endsWithin(this.#draining, withinMs);
  }

  /** Makes a last try at whatever is waiting. Never fails, and gives up on a disk that does not answer. */
  async close(): Promise<void> {
    this.#closed = true;
    clearTimeout(this.#retry);
    this.#startDraining();
    const closed = this.#draining?.then(() => this.#file?.close()).catch((error) => this.#report(messageOf(error)));
    if (!(await endsWithin(closed, CLOSE_WAIT_MS))) this.#report('the disk does not answer');
  }

  #startDraining(): void {
    this.#draining ??= this.#drain();
  }

  async #drain(): Promise<void> {
    this.#retry = undefined;
    // Lets the entries of one turn of the event loop share a write.
    await new Promise((resolve) => process.nextTick(resolve));
    try {
      do await this.#writeSome();
      while (this.#unwritten.length > 0 || this.#backlog !== '');
      this.#report(null);
    } catch (error) {
      if (!this.#closed) this.#retry = setTimeout(() => this.#startDraining(), this.settings.retryMs).unref();
      this.#report(messageOf(error));
    }
    this.#draining = undefined;
    if (this.#backlog !== '' && !this.#troubled) this.#startDraining();
  }

  async #writeSome(): Promise<void> {
    const isFull = this.#unwritten.length === 0 && this.#partBytes >= this.settings.partBytes;
    const file = this.#file && !isFull ? this.#file : await this.#startPart();
    if (this.#unwritten.length === 0) {
      const gap = this.#dropped > 0 ? `${this.settings.describeGap(this.#dropped)}\n` : '';
      const header = this.#partBytes === 0 ? `${this.settings.header}\n` : '';
      this.#unwritten = Buffer.from(header + this.#backlog + gap);
      this.#backlog = '';
      this.#dropped = 0;
    }
    const { bytesWritten } = await file.write(this.#unwritten);
    this.#unwritten = this.#unwritten.subarray(bytesWritten);
    this.#partBytes += bytesWritten;
  }

  async #startPart(): Promise<FileHandle> {
    const { folder, runId, totalBytes, partBytes } = this.settings;
    const previous = this.#file;
    this.#file = undefined;
    await previous?.close();
    await mkdir(folder, { recursive: true });
    await pruneParts(folder, totalBytes - partBytes, partBytes);
    this.#file = await open(partPath(folder, runId, this.#partIndex + 1), 'ax');
    this.#partIndex++;
    this.#partBytes = 0;
    return this.#file;
  }

  #report(trouble: string | null): void {
    if (this.#troubled === (trouble !== null)) return;
    this.#troubled = trouble !== null;
    callListener(this.settings.onTrouble, trouble && `The run log cannot be written: ${trouble}.`);
  }
}
