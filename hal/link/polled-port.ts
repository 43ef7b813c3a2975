// node-serialport's stream sends every read and write through the thread pool. That costs more than a short reply
// spends on the wire, and lets a stalled disk hold up a stop. On Unix its descriptor never blocks, so it is used directly.
import { readSync, writeSync } from 'node:fs';

/** A port of node-serialport's Linux or macOS binding. */
export interface PolledPort {
  /** Null once closed. */
  readonly fd: number | null;
  readonly poller: { once(event: 'readable', callback: (error: Error | null) => void): unknown };
}

const CHUNK_BYTES = 4096;

/** The number of bytes read; undefined once the port has ended. */
function readNow({ fd }: PolledPort, chunk: Buffer): number | undefined {
  try {
    // A terminal that has hung up is always readable, and gives nothing.
    return (fd !== null && readSync(fd, chunk)) || undefined;
  } catch (error) {
    return ['EAGAIN', 'EINTR'].includes((error as NodeJS.ErrnoException).code ?? '') ? 0 : undefined;
  }
}

/** Reads until the port is closed or lost. */
export async function readPolled(port: PolledPort, onData: (bytes: Buffer) => void): Promise<void> {
  const chunk = Buffer.alloc(CHUNK_BYTES);
  while (port.fd !== null) {
    const failure = await new Promise((resolve) => port.poller.once('readable', resolve));
    const count = failure ? undefined : readNow(port, chunk);
    if (count === undefined) return;
    if (count > 0) onData(Buffer.from(chunk.subarray(0, count)));
  }
}

/** Gives how many of `bytes` the system took at once. The stream then waits for room for the rest, or reports the error. */
export function writePolled({ fd }: PolledPort, bytes: Buffer): number {
  try {
    return fd === null ? 0 : writeSync(fd, bytes);
  } catch {
    return 0;
  }
}
