import type { JSX } from 'preact';
import { api } from '../link/api.js';
import { canOperate, live } from '../link/live.js';
import { send } from '../link/stream.js';
import { attempt } from '../state/notice.js';
import { useStore } from '../state/store.js';

const STOP_TIMEOUT_MS = 3000;

/** Goes by HTTP, so that it can be tried while the stream is down. */
function emergencyStop(): Promise<void> {
  return attempt('EMERGENCY STOP NOT CONFIRMED: switch off the transmitter and the bias supply by hand', () =>
    api('stop', { method: 'POST', timeoutMs: STOP_TIMEOUT_MS }),
  );
}

export function Commands(): JSX.Element {
  const now = useStore(live);
  const operable = canOperate(now);
  const latched = now.array?.state === 'stopped' || now.array?.state === 'fault';
  return (
    <div class="commands">
      <button
        type="button"
        disabled={!operable || latched}
        onClick={() => attempt('Not parked', () => send({ type: 'park' }))}
      >
        Park
      </button>
      <button
        type="button"
        class={operable && now.array?.recovery?.canReset ? 'primary' : undefined}
        disabled={!operable || !latched}
        onClick={() => attempt('Not reset', () => send({ type: 'reset' }))}
      >
        Reset
      </button>
      <button type="button" class="stop" disabled={now.session?.role === 'viewer'} onClick={emergencyStop}>
        Emergency stop
      </button>
    </div>
  );
}
