import type { JSX } from 'preact';
import type { ApiCall } from '../../client/api-client.js';
import { api } from '../link/api.js';
import { storedToken, storeToken } from '../link/identity.js';
import { canOperate, live } from '../link/live.js';
import { attempt } from '../state/notice.js';
import { useStore } from '../state/store.js';
import { ConfirmButton } from '../ui/confirm-button.js';

function changeControl(call: ApiCall): Promise<void> {
  return attempt('Control did not change', () => api('control', call));
}

function signOut(): void {
  storeToken(null);
  location.reload();
}

function Holder(): JSX.Element {
  const now = useStore(live);
  const { control, session } = now;
  const disabled = !canOperate(now);
  if (session?.role === 'viewer') {
    return <span>View only{control?.holder && ` · ${control.holder} has control`}</span>;
  }
  if (!control?.holder) {
    return (
      <>
        <span>Control is free</span>
        <button type="button" disabled={disabled} onClick={() => changeControl({ body: {} })}>
          Take control
        </button>
      </>
    );
  }
  if (control.holder === session?.name) {
    return (
      <>
        <span>You have control</span>
        <button
          type="button"
          disabled={disabled || control.job !== null}
          onClick={() => changeControl({ method: 'DELETE' })}
        >
          Release
        </button>
      </>
    );
  }
  return (
    <>
      <span class="held">{control.holder} has control</span>
      <ConfirmButton
        label="Take over"
        confirm={control.job === null ? 'Confirm takeover' : 'Abort the job and take over'}
        disabled={disabled}
        onConfirm={() => changeControl({ body: { takeover: true } })}
      />
    </>
  );
}

/** Who may steer, and the way to change that. */
export function ControlStatus(): JSX.Element {
  return (
    <div class="control">
      <Holder />
      {storedToken() !== null && (
        <button type="button" onClick={signOut}>
          Sign out
        </button>
      )}
    </div>
  );
}
