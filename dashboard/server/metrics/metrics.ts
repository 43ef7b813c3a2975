import type { ControllerEvent } from '../../../controller/station/state/array-state.js';
import type { Collector, Readings } from './prometheus.js';

/** Events that may wait for the first scrape. */
const MAX_EARLY_EVENTS = 500;

/** Counts from the start, but loads the Prometheus client only once it is needed, which keeps start-up short. */
export class Metrics {
  #early: ControllerEvent[] = [];
  #collector: Collector | undefined;
  #loading: Promise<Collector> | undefined;

  constructor(private readonly readings: Readings) {}

  record(event: ControllerEvent): void {
    if (event.type !== 'answer' && event.type !== 'fault') return;
    if (this.#collector) this.#collector.record(event);
    else if (
      this.#early.push(event.type === 'answer' ? { ...event, plan: undefined, channels: undefined } : event) ===
      MAX_EARLY_EVENTS
    ) {
      void this.#load();
    }
  }

  async render(): Promise<string> {
    return (await this.#load()).render();
  }

  #load(): Promise<Collector> {
    this.#loading ??= import('./prometheus.js').then(({ createCollector }) => {
      this.#collector = createCollector(this.readings);
      this.#early.splice(0).forEach(this.#collector.record);
      return this.#collector;
    });
    return this.#loading;
  }
}
