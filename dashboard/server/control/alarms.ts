import { callListener } from '../../../controller/config/host/listeners.js';
import type { Controller } from '../../../controller/station/state/array-state.js';
import type { Alarm } from '../protocol/messages.js';

const MAX_ALARMS = 100;

/** An alarm stays until it is acknowledged and its cause has gone. */
export class Alarms {
  #list: readonly Alarm[] = [];
  #lastId = 0;

  /** @param onChange `isNews` when something has happened that nobody has acknowledged. */
  constructor(private readonly onChange: (alarms: readonly Alarm[], isNews: boolean) => void) {}

  get list(): readonly Alarm[] {
    return this.#list;
  }

  /** Takes up the alarms of the last run. Only a stop that has been kept is known to be still active. */
  restore(alarms: readonly Alarm[], isStopped: boolean): void {
    this.#lastId = alarms.reduce((last, { id }) => Math.max(last, id), this.#lastId);
    const isActive = ({ kind, active }: Alarm): boolean => active && kind === 'stop' && isStopped;
    this.#replace(alarms.slice(-MAX_ALARMS).map((alarm) => ({ ...alarm, active: isActive(alarm) })));
  }

  /** A repeat of an unacknowledged alarm is counted on it. */
  raise(kind: Alarm['kind'], message: string, active: boolean): void {
    const earlier = this.#list.find((alarm) => alarm.kind === kind && alarm.message === message);
    const unseen = earlier?.acknowledgedBy === null ? earlier : undefined;
    const id = unseen?.id ?? ++this.#lastId;
    const count = (unseen?.count ?? 0) + 1;
    const others = this.#list.filter((alarm) => alarm !== earlier);
    // Stops are anyone's to multiply, so they give way first.
    if (others.length >= MAX_ALARMS)
      others.splice(
        Math.max(
          0,
          others.findIndex((alarm) => alarm.kind === 'stop'),
        ),
        1,
      );
    const at = new Date().toISOString();
    this.#replace([...others, { id, kind, message, at, count, active, acknowledgedBy: null }], !unseen);
  }

  /** The cause of every alarm of this kind has gone. */
  clear(kind: Alarm['kind']): void {
    if (!this.#list.some((alarm) => alarm.kind === kind && alarm.active)) return;
    this.#replace(this.#list.map((alarm) => (alarm.kind === kind ? { ...alarm, active: false } : alarm)));
  }

  /** Acknowledges these alarms, or all, and returns those that were still waiting for it. */
  acknowledge(by: string, ids?: readonly number[]): Alarm[] {
    const due = this.#list.filter(({ id, acknowledgedBy }) => acknowledgedBy === null && (ids?.includes(id) ?? true));
    this.#replace(this.#list.map((alarm) => (due.includes(alarm) ? { ...alarm, acknowledgedBy: by } : alarm)));
    return due;
  }

  /** Raises an alarm for each of a controller's faults and stops, until the returned function is called. */
  watch(controller: Controller): () => void {
    let last = controller.state;
    if (last.fault) this.raise('fault', last.fault.message, true);
    const stopObserving = controller.observe((event) => {
      if (event.type === 'fault') this.raise('fault', event.fault.message, true);
      if (event.type === 'request' && event.action === 'stop')
        this.raise('stop', `Emergency stop by ${event.by}.`, true);
    });
    const unsubscribe = controller.subscribe((state) => {
      const isLatched = (name: string): boolean => name === 'stopped' || name === 'fault';
      if (last.fault && !state.fault) this.clear('fault');
      if (isLatched(last.state) && !isLatched(state.state)) this.clear('stop');
      last = state;
    });
    return () => {
      stopObserving();
      unsubscribe();
    };
  }

  #replace(list: readonly Alarm[], isNews = false): void {
    this.#list = list.filter(({ active, acknowledgedBy }) => active || acknowledgedBy === null);
    callListener(this.onChange, this.#list, isNews);
  }
}
