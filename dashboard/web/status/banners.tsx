import type { JSX } from 'preact';
import type { Alarm, StationInfo } from '../../server/protocol/messages.js';
import { api } from '../link/api.js';
import { canOperate, live } from '../link/live.js';
import { attempt, notice } from '../state/notice.js';
import { useStore } from '../state/store.js';
import { clockText, dateText } from '../text/format.js';
import { SafetyBanners } from './safety-banners.js';

const KINDS: Readonly<Record<Alarm['kind'], string>> = {
  fault: 'Fault',
  stop: 'Stop',
  log: 'Run log',
  job: 'Job',
  storage: 'Storage',
};

function acknowledge(...alarms: Alarm[]): Promise<void> {
  return attempt('Not acknowledged', () => api('alarms/acknowledge', { body: { ids: alarms.map(({ id }) => id) } }));
}

function AlarmBanner({ alarm, operable }: { readonly alarm: Alarm; readonly operable: boolean }): JSX.Element {
  const isToday = new Date(alarm.at).toDateString() === new Date().toDateString();
  const facts = [
    isToday ? clockText(alarm.at) : dateText(alarm.at),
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

/** Live lines, a lost connection, a failed command and the alarms, newest first. */
export function Banners({ station }: { readonly station: StationInfo | undefined }): JSX.Element {
  const now = useStore(live);
  const failure = useStore(notice);
  const unseen = now.alarms.filter(({ acknowledgedBy }) => acknowledgedBy === null);
  return (
    <div class="banners">
      <SafetyBanners wiring={station?.channels ?? []} />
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
