import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import type { Backend } from '../../../controller/config/rig/rig.js';
import type { StationInfo } from '../../server/protocol/messages.js';
import { live } from '../link/live.js';
import { useStore } from '../state/store.js';
import { Commands } from './commands.js';

const BACKENDS: Readonly<Record<Backend, string>> = {
  simulated: 'Simulated',
  emulated: 'Simulated (emulators)',
  hardware: 'Hardware',
};

interface LampProps {
  readonly label: string;
  readonly value: string;
  /** Picks the colour in the style sheet. */
  readonly tone: string;
  readonly hint?: string;
}

function Lamp({ label, value, tone, hint = value }: LampProps): JSX.Element {
  return (
    <div class="lamp" data-tone={tone}>
      <dt>{label}</dt>
      <dd title={hint}>{value}</dd>
    </div>
  );
}

/** What must never scroll out of sight. Without a live link, neither state nor permit is claimed. */
export function StatusBar({ station }: { readonly station: StationInfo | undefined }): JSX.Element {
  const { link, array, transmitPermit, alarms } = useStore(live);
  const known = link === 'live' ? array : null;
  const state = known?.state ?? 'unknown';
  const permit = known?.transmitPermit === transmitPermit ? (transmitPermit ? 'on' : 'off') : 'unknown';
  const alarmed = alarms.some(({ acknowledgedBy }) => acknowledgedBy === null);
  const title = `${alarmed ? 'ALARM · ' : ''}${known?.state ?? 'no connection'} · TCDA console`;
  useEffect(() => {
    document.title = title;
  }, [title]);

  return (
    <div class="status-bar">
      <div class="identity">
        <h1>TCDA console</h1>
        <p>{station && `${station.rig} · ${station.design.name}`}</p>
      </div>
      <dl class="lamps">
        <Lamp label="State" value={state} tone={state} />
        <Lamp label="Transmit permit" value={permit} tone={`permit-${permit}`} hint={known?.permitOff?.message} />
      </dl>
      {array && (
        <dl class="facts">
          <Lamp label="Array" value={BACKENDS[array.backend]} tone={array.backend} />
          <Lamp label="Calibration" value={array.calibration ?? 'None'} tone="plain" />
        </dl>
      )}
      <Commands />
    </div>
  );
}
