import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { Plan } from '../../../controller/planning/plan.js';
import { formatQuantity } from '../../../sim/base/units.js';
import type { Distortion } from '../../../sim/distortion/distortion.js';
import { distortionRows } from '../../../sim/distortion/distortion-rows.js';
import type { StationInfo } from '../../server/protocol/messages.js';
import { api, sweepRequest } from '../link/api.js';
import { live } from '../link/live.js';
import { useAction } from '../link/use-action.js';
import { usePolarisation } from '../match/polarisation.js';
import { ChartPanel } from '../plot/chart-panel.js';
import { useStore } from '../state/store.js';
import { directionText, fixed } from '../text/format.js';
import { saveCsv, stemFor } from '../text/save.js';
import { Panel, Readout } from '../ui/panel.js';
import { Problem } from '../ui/problem.js';
import { SaveButton } from '../ui/save-button.js';
import { harmonicsChart, interceptChart } from './distortion-charts.js';

interface DistortionPanelProps {
  readonly design: StationInfo['design'];
  readonly plan: Plan | null;
  readonly powerDbm: number | undefined;
}

interface ResultProps {
  readonly distortion: Distortion;
  readonly stale: boolean;
}

function DistortionReadouts({ distortion, stale }: ResultProps): JSX.Element {
  const { worst, valid } = distortion;
  const readout = (label: string, name: keyof typeof worst, unit?: string): JSX.Element => {
    const found = worst[name];
    if (!found) return <Readout label={label} value="–" detail="beyond the model" />;
    const { value, frequencyHz } = found;
    const isPassed = name === 'validToDbm' && !valid;
    const extent = distortion[name].includes(null) ? ', of part of the band' : '';
    return (
      <Readout
        label={label}
        value={
          unit
            ? fixed(name === 'validToDbm' ? Math.floor(10 * value) / 10 : value, 1)
            : `${value > 0 ? '+' : ''}${fixed(value, 3)}`
        }
        unit={unit}
        detail={`${isPassed ? 'passed' : 'worst'} at ${formatQuantity(frequencyHz, 'Hz')}${extent}`}
        missed={isPassed}
      />
    );
  };
  return (
    <dl class="readouts" data-stale={stale || undefined}>
      {readout('Second harmonic', 'secondHarmonicDbc', 'dBc')}
      {readout('Third harmonic', 'thirdHarmonicDbc', 'dBc')}
      {readout('Input IP3', 'inputIp3Dbm', 'dBm')}
      {readout('Shift in VSWR', 'vswrShift')}
      {readout('Expansion holds to', 'validToDbm', 'dBm')}
    </dl>
  );
}

function DistortionPlots({ distortion, stale }: ResultProps): JSX.Element {
  const [harmonics, intercept] = useMemo(() => [harmonicsChart(distortion), interceptChart(distortion)], [distortion]);
  const shared = (stem: string) => ({
    class: 'distortion-plot',
    subject: `${directionText(distortion)}, ${fixed(distortion.powerDbm, 1)} dBm`,
    stale,
    file: { stem: stemFor(stem, distortion), xColumn: 'frequencyHz' },
  });
  return (
    <div class="distortion-plots">
      <ChartPanel {...shared('harmonics')} title="Harmonics" note="dBc, by carrier" chart={harmonics} />
      <ChartPanel {...shared('intercept')} title="Intercept" note="dBm, by carrier" chart={intercept} />
    </div>
  );
}

/** Distortion is worked out only when asked for. It stays, dimmed, once the bias or the power has moved on. */
export function DistortionPanel({ design, plan, powerDbm }: DistortionPanelProps): JSX.Element {
  const calibration = useStore(live).array?.calibration;
  const [polarisation, polarisationSwitch] = usePolarisation(design);
  const [answer, setAnswer] = useState<{ key: string; distortion: Distortion }>();
  const { busy, problem, run } = useAction();
  const body = plan && powerDbm !== undefined ? { ...sweepRequest(plan), powerDbm, polarisation } : undefined;
  const key = JSON.stringify([body, calibration]);
  const predict = async (): Promise<void> =>
    setAnswer({ key, distortion: await api<Distortion>('distortion', { body }) });
  const distortion = answer?.distortion;
  const stale = answer?.key !== key;
  const save = distortion && (() => saveCsv(stemFor('distortion', distortion), distortionRows(distortion)));

  return (
    <>
      <Panel title="Distortion" tools={<SaveButton format="CSV" what="the distortion" onSave={save} />}>
        <div class="row">
          <button type="button" disabled={busy || !body} onClick={() => run(predict)}>
            {busy ? 'Predicting…' : 'Predict distortion'}
          </button>
          {polarisationSwitch}
          <span class="note" role="status">
            {distortion
              ? `Predicted for ${directionText(distortion)} at ${fixed(distortion.powerDbm, 1)} dBm${stale ? '. Out of date: predict again.' : '.'}`
              : 'Harmonics, intercept and shift in VSWR, at this bias and power.'}
          </span>
        </div>
        <Problem text={problem} />
      </Panel>
      {distortion && (
        <>
          <DistortionReadouts distortion={distortion} stale={stale} />
          {distortion.warnings.length > 0 && <p class="caveat">{distortion.warnings.join('\n')}</p>}
          <DistortionPlots distortion={distortion} stale={stale} />
        </>
      )}
    </>
  );
}
