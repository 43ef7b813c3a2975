/** The least time between two batches. */
const SPACING_MS = 20;
/** Bounds a batch when a script never lets the event loop turn. */
const MAX_ITEMS = 512;

/** Hands items on in order, after the work in hand has been answered; in a flood, at most 20 ms later. */
export class Batcher<Item> {
  #items: Item[] = [];
  #nextMs = 0;
  #isScheduled = false;

  constructor(private readonly take: (item: Item) => void) {}

  add(item: Item): void {
    if (this.#items.push(item) >= MAX_ITEMS) this.flush();
    if (this.#isScheduled) return;
    this.#isScheduled = true;
    const waitMs = this.#nextMs - performance.now();
    if (waitMs > 0) setTimeout(this.#onTime, waitMs);
    else setImmediate(this.#onTime);
  }

  flush(): void {
    const items = this.#items;
    this.#items = [];
    for (const item of items) this.take(item);
  }

  readonly #onTime = (): void => {
    this.#isScheduled = false;
    this.#nextMs = performance.now() + SPACING_MS;
    this.flush();
  };
}
