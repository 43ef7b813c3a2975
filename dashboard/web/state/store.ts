import { useLayoutEffect, useReducer } from 'preact/hooks';

/** A value that lives outside any one component. */
export interface Store<Value> {
  get(): Value;
  set(value: Value): void;
  subscribe(listener: () => void): () => void;
}

/** @param batchMs Changes within this time reach the listeners as one, which bounds the rate of drawing. */
export function createStore<Value>(initial: Value, batchMs = 0): Store<Value> {
  const listeners = new Set<() => void>();
  let current = initial;
  let due = false;
  const notify = (): void => {
    due = false;
    for (const listener of listeners) {
      try {
        listener();
      } catch (error) {
        reportError(error);
      }
    }
  };
  return {
    get: () => current,
    set(value) {
      current = value;
      if (batchMs === 0) notify();
      else if (!due) {
        due = true;
        setTimeout(notify, batchMs);
      }
    },
    subscribe(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
  };
}

/** The store's value; the component is drawn again when it changes. */
export function useStore<Value>(store: Store<Value>): Value {
  const [, redraw] = useReducer<number, void>((count) => count + 1, 0);
  useLayoutEffect(() => store.subscribe(redraw), [store]);
  return store.get();
}
