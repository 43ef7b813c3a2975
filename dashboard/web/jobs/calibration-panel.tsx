import type { JSX } from 'preact';
import type { Calibrations, StationInfo } from '../../server/protocol/messages.js';
import { api } from '../link/api.js';
import { live } from '../link/live.js';
import { useAction } from '../link/use-action.js';
import { useQuery } from '../link/use-query.js';
import { useStore } from '../state/store.js';
import { dateText, fixed, percent } from '../text/format.js';
import { ConfirmButton } from '../ui/confirm-button.js';
import { Panel } from '../ui/panel.js';
import { Problem } from '../ui/problem.js';

export interface BenchProps {
  readonly analyser: StationInfo['analyser'];
  /** Whether this tab may start something now. */
  readonly idle: boolean;
}

type Stored = Calibrations['calibrations'][number];

function analyserText({ driver, attachment, simulated }: NonNullable<StationInfo['analyser']>): string {
  return `${simulated && driver !== 'simulated' ? 'emulated ' : ''}${driver} analyser on a ${attachment}`;
}

function storedText({ createdAt, simulated, misfit, worstVswr, fitsRig }: Stored): string {
  return [
    dateText(createdAt),
    simulated && 'from simulated sweeps',
    `misfit ${percent(misfit)}%`,
    fitsRig ? `worst predicted VSWR ${fixed(worstVswr, 2)}` : 'made before the rig changed',
  ]
    .filter(Boolean)
    .join(' · ');
}

export function CalibrationPanel({ analyser, idle }: BenchProps): JSX.Element {
  const { data, error } = useQuery<Calibrations>('calibrations', undefined, useStore(live).job?.endedAt);
  const { busy, problem, run } = useAction();
  const disabled = busy || !idle;
  const start = (path: string) => () => run(() => api(path, { body: {} }));
  return (
    <Panel title="Calibration" note={analyser ? analyserText(analyser) : undefined}>
      <p>Sweeps the bias at broadside, fits the diodes and rebuilds the table. A poor fit is refused.</p>
      {data?.calibrations.length === 0 && <p class="note">None stored: the table rests on datasheet values.</p>}
      <ul class="records">
        {data?.calibrations.map((stored) => (
          <li key={stored.name}>
            <p>
              <b>{stored.name}</b>
              <span class="note">{storedText(stored)}</span>
            </p>
            {stored.name === data.active ? (
              <span class="tag" data-tone="succeeded">
                active
              </span>
            ) : (
              <ConfirmButton
                label="Use"
                confirm="Park and switch"
                disabled={disabled || !stored.fitsRig}
                onConfirm={start(`calibrations/${encodeURIComponent(stored.name)}/use`)}
              />
            )}
          </li>
        ))}
      </ul>
      <div class="row">
        <ConfirmButton
          label="Calibrate"
          confirm="Transmitter is off: start"
          disabled={disabled || !analyser}
          onConfirm={start('calibrations')}
        />
        <ConfirmButton
          label="Roll back"
          confirm="Park and roll back"
          disabled={disabled || !data?.active}
          onConfirm={start('calibrations/rollback')}
        />
      </div>
      <Problem text={problem ?? error} />
    </Panel>
  );
}
