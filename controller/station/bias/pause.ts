/** Waits for at least `ms`, or rejects when `signal` aborts. Timers can fire early, so the clock has the last word. */
export function pause(ms: number, signal?: AbortSignal): Promise<void> {
  const until = performance.now() + ms;
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    let timer: NodeJS.Timeout | undefined;
    const abort = (): void => {
      clearTimeout(timer);
      reject(signal?.reason);
    };
    const wake = (): void => {
      const leftMs = until - performance.now();
      if (leftMs > 0) {
        timer = setTimeout(wake, Math.ceil(leftMs));
      } else {
        signal?.removeEventListener('abort', abort);
        resolve();
      }
    };
    signal?.addEventListener('abort', abort, { once: true });
    wake();
  });
}
