import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import type { ArrayState } from '../../../controller/station/state/array-state.js';
import { describeLiveChannels } from '../../../controller/station/state/array-state.js';
import type { Alarm } from '../../server/protocol/messages.js';
import { api } from '../link/api.js';
import { canOperate, live } from '../link/live.js';
import { attempt, notice } from '../state/notice.js';
import { useStore } from '../state/store.js';
import { clockText } from '../text/format.js';

const KINDS: Readonly<Record<Alarm['kind'], string>> = { fault: 'Fault', stop: 'Stop', log: 'Run log', job: 'Job' };

function acknowledge(...alarms: Alarm[]): Promise<void> {
  return attempt('Not acknowledged', () => api('alarms/acknowledge', { body: { ids: alarms.map(({ id }) => id) } }));
}

function AlarmBanner({ alarm, operable }: { readonly alarm: Alarm; readonly operable: boolean }): JSX.Element {
  const facts = [
    clockText(alarm.at),
    alarm.count > 1 && `${alarm.count} times`,
    alarm.active ? 'still active' : 'no longer active',
    alarm.acknowledgedBy && `acknowledged by ${alarm.acknowledgedBy}`,
  ];
  return (
    <div class="banner" data-tone={alarm.acknowledgedBy ? 'warning' : 'danger'}>
      <b>{KINDS[alarm.kind]}</b>
      <p role="alert">{alarm.message}</p>
      <span>{facts.filter(Boolean).join(' · ')}</span>
      {!alarm.acknowledgedBy && (
        <button type="button" disabled={!operable} onClick={() => acknowledge(alarm)}>
          Acknowledge
        </button>
      )}
    </div>
  );
}

/** After a stop or a fault, whether any line may be live; and why the permit is off, where the state does not tell. */
function SafetyBanner({ array }: { readonly array: ArrayState }): JSX.Element | null {
  const { state, liveChannels, permitOff } = array;
  // It stays through a retune, or the page would jump under a pointer that is dragging the beam.
  const withheld = useRef<string | undefined>(undefined);
  if (state !== 'slewing' && state !== 'settling') {
    withheld.current = state === 'holding' && permitOff?.code !== 'manual-bias' ? permitOff?.message : undefined;
  }
  if (liveChannels) {
    const isLive = liveChannels.length > 0;
    return (
      <div class="banner" data-tone={isLive ? 'danger' : 'warning'}>
        <b>{isLive ? 'Live lines' : 'No live line'}</b>
        <p role="status">{describeLiveChannels(liveChannels)}</p>
      </div>
    );
  }
  if (!withheld.current) return null;
  return (
    <div class="banner" data-tone="warning">
      <b>Permit off</b>
      <p role="status">{withheld.current}</p>
    </div>
  );
}

/** Live lines, a lost connection, a failed command and the alarms, newest first. */
export function Banners(): JSX.Element {
  const now = useStore(live);
  const failure = useStore(notice);
  const unseen = now.alarms.filter(({ acknowledgedBy }) => acknowledgedBy === null);
  return (
    <div class="banners">
      {now.link === 'live' && now.array && <SafetyBanner array={now.array} />}
      {now.link === 'lost' && (
        <div class="banner" data-tone="warning">
          <b>No connection</b>
          <p role="alert">What is shown is old, and the array may still be biased. Reconnecting…</p>
        </div>
      )}
      {failure && (
        <div class="banner" data-tone="danger">
          <p role="alert">{failure}</p>
          <button type="button" onClick={() => notice.set(null)}>
            Dismiss
          </button>
        </div>
      )}
      {unseen.length > 2 && (
        <div class="banner" data-tone="danger">
          <p>{unseen.length} alarms are waiting.</p>
          <button type="button" disabled={!canOperate(now)} onClick={() => acknowledge(...unseen)}>
            Acknowledge all
          </button>
        </div>
      )}
      {now.alarms
        .toSorted((a, b) => b.at.localeCompare(a.at))
        .map((alarm) => (
          <AlarmBanner key={alarm.id} alarm={alarm} operable={canOperate(now)} />
        ))}
    </div>
  );
}
