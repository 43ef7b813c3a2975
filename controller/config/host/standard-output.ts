// Node writes to a terminal or a file synchronously, and queues for a pipe without bound. A process that holds a bias
// can afford neither: Ctrl+S would freeze it.
import { fstatSync, write, writeSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';

/** Held for a reader that takes nothing. Past it, the older half is dropped. */
const BACKLOG_BYTES = 2 ** 20;
const RETRY_MS = 10;
const NEWLINE = 0x0a;

type StandardStream = NodeJS.WriteStream & { fd: number; _handle?: { setBlocking?(blocking: boolean): void } };
type Written = (error: NodeJS.ErrnoException | null, bytes: number) => void;

/** Writes as much as the destination takes now. */
function writerFor(stream: StandardStream): (bytes: Buffer, done: Written) => void {
  const { fd, isTTY, _handle: handle } = stream;
  // A file cannot refuse to block, nor can anything on Windows, so another thread waits for those.
  if (!handle?.setBlocking || process.platform === 'win32' || fstatSync(fd).isFile()) {
    return (bytes, done) => write(fd, bytes, done);
  }
  return (bytes, done) => {
    let outcome: Parameters<Written>;
    handle.setBlocking?.(false);
    try {
      outcome = [null, writeSync(fd, bytes)];
    } catch (error) {
      outcome = [error as NodeJS.ErrnoException, 0];
    }
    // Node's own writes to a terminal count on it.
    if (isTTY) handle.setBlocking?.(true);
    done(...outcome);
  };
}

/** Standard output or error, which never keeps its caller waiting. */
class QueuedOutput {
  readonly #write: ReturnType<typeof writerFor>;
  #unwritten: Buffer = Buffer.alloc(0);
  #backlog: Buffer[] = [];
  #backlogBytes = 0;
  #droppedLines = 0;
  isBusy = false;

  constructor(stream: StandardStream) {
    this.#write = writerFor(stream);
  }

  add(bytes: Buffer): void {
    if (this.#backlogBytes > BACKLOG_BYTES) {
      for (const dropped of this.#backlog.splice(0, Math.ceil(this.#backlog.length / 2))) {
        this.#backlogBytes -= dropped.length;
        for (let at = dropped.indexOf(NEWLINE); at >= 0; at = dropped.indexOf(NEWLINE, at + 1)) this.#droppedLines++;
      }
    }
    this.#backlog.push(bytes);
    this.#backlogBytes += bytes.length;
    if (!this.isBusy) this.#drain();
  }

  #drain(): void {
    if (this.#unwritten.length === 0) {
      const gap = this.#droppedLines > 0 ? `${this.#droppedLines} lines were dropped while output was held up.\n` : '';
      this.#unwritten = Buffer.concat([Buffer.from(gap), ...this.#backlog.splice(0)]);
      this.#backlogBytes = 0;
      this.#droppedLines = 0;
    }
    this.isBusy = this.#unwritten.length > 0;
    if (!this.isBusy) return;
    this.#write(this.#unwritten, (error, count) => {
      if (error?.code === 'EAGAIN') return void setTimeout(() => this.#drain(), RETRY_MS);
      // A reader that has gone, or a full disk, is no reason to stop driving the array.
      this.#unwritten = this.#unwritten.subarray(error ? this.#unwritten.length : count);
      this.#drain();
    });
  }
}

const outputs = new Map<StandardStream, QueuedOutput>();

function send(stream: StandardStream, bytes: Buffer): void {
  const output = outputs.get(stream) ?? new QueuedOutput(stream);
  outputs.set(stream, output);
  output.add(bytes);
}

/** Standard error for a logger. It never blocks. */
export const noticeStream = { write: (text: string): void => send(process.stderr, Buffer.from(text)) };

/** Prints a line on standard error, without ever blocking. */
export function printNotice(line: string): void {
  noticeStream.write(`${line}\n`);
}

/**
 * From now on nothing that this process prints can block it, `console.log` and warnings included. What a paused
 * terminal, a full pipe or a stalled file does not take is held, up to 1 MiB; then the oldest is dropped and counted.
 */
export function unblockOutput(): void {
  for (const stream of [process.stdout, process.stderr]) {
    stream.write = (data: string | Uint8Array, ...rest: unknown[]): boolean => {
      const encoding = rest.find((given) => typeof given === 'string') as BufferEncoding | undefined;
      const done = rest.find((given) => typeof given === 'function');
      send(stream, typeof data === 'string' ? Buffer.from(data, encoding) : Buffer.from(data));
      if (done) process.nextTick(done);
      return true;
    };
  }
}

/** Resolves once all that was printed has been taken, or when time is up. */
export async function outputWritten(withinMs: number): Promise<void> {
  const endMs = performance.now() + withinMs;
  while ([...outputs.values()].some(({ isBusy }) => isBusy) && performance.now() < endMs) await sleep(RETRY_MS);
}
