/** Says where a reply ends. Chunks split and merge anywhere, so this is asked again as bytes come in. */
export interface Frame {
  /** A reply that has not ended by this length is garbled. */
  readonly maxBytes: number;
  /**
   * @param seen How many of `bytes` an earlier call has already looked at.
   * @returns The length of the reply and of the terminator after it; undefined while it is incomplete.
   */
  find(bytes: Buffer, seen: number): { readonly length: number; readonly skip: number } | undefined;
}

/** A line or a prompt: everything before `terminator`. */
export function until(terminator: string, maxBytes = 4096): Frame {
  return {
    maxBytes,
    find(bytes, seen) {
      const length = bytes.indexOf(terminator, Math.max(0, seen - terminator.length), 'latin1');
      return length < 0 ? undefined : { length, skip: terminator.length };
    },
  };
}

/** A line that ends in CR, LF or both, in either order. It may begin with what is left of the last one's end. */
export const ANY_LINE: Frame = {
  maxBytes: 4096,
  find(bytes) {
    const line = /^[\r\n]*[^\r\n]+(?=[\r\n])/.exec(bytes.toString('latin1', 0, ANY_LINE.maxBytes));
    return line ? { length: line[0].length, skip: 1 } : undefined;
  },
};

/** A reply of `count` bytes, with no terminator. */
export function exactly(count: number): Frame {
  return { maxBytes: count, find: (bytes) => (bytes.length < count ? undefined : { length: count, skip: 0 }) };
}

/** Bytes received and not yet taken. Time is linear in their number, however they are chunked. */
export class Inbox {
  #store = Buffer.alloc(256);
  #start = 0;
  #end = 0;

  get bytes(): Buffer {
    return this.#store.subarray(this.#start, this.#end);
  }

  add(chunk: Buffer): void {
    if (this.#end + chunk.length > this.#store.length) {
      const held = this.bytes;
      this.#store = Buffer.alloc(Math.max(256, 2 * (held.length + chunk.length)));
      this.#start = 0;
      this.#end = held.copy(this.#store);
    }
    this.#end += chunk.copy(this.#store, this.#end);
  }

  /** Removes and returns the first reply, if it is complete. */
  take(frame: Frame, seen: number): Buffer | undefined {
    const found = frame.find(this.bytes, seen);
    if (!found) return undefined;
    const reply = Buffer.from(this.bytes.subarray(0, found.length));
    this.#start += found.length + found.skip;
    return reply;
  }

  clear(): void {
    this.#start = 0;
    this.#end = 0;
  }
}
