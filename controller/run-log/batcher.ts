const WINDOW_MS = 10;
/** Past this many in a window, items wait for the next one. */
const BATCHES_PER_WINDOW = 2;
/** Bounds a batch when a script never lets the event loop turn. */
const MAX_ITEMS = 512;

/** Hands items on in order, after the work in hand has been answered; in a flood, at most 10 ms later. */
export class Batcher<Item> {
  #items: Item[] = [];
  #windowEndMs = 0;
  #batches = 0;
  #isScheduled = false;

  constructor(private readonly take: (item: Item) => void) {}

  add(item: Item): void {
    if (this.#items.push(item) >= MAX_ITEMS) this.flush();
    if (this.#isScheduled) return;
    this.#isScheduled = true;
    const nowMs = performance.now();
    if (nowMs >= this.#windowEndMs) [this.#windowEndMs, this.#batches] = [nowMs + WINDOW_MS, 0];
    if (++this.#batches <= BATCHES_PER_WINDOW) setImmediate(this.#onTime);
    else setTimeout(this.#onTime, this.#windowEndMs - nowMs);
  }

  flush(): void {
    const items = this.#items;
    this.#items = [];
    for (const item of items) this.take(item);
  }

  readonly #onTime = (): void => {
    this.#isScheduled = false;
    this.flush();
  };
}
