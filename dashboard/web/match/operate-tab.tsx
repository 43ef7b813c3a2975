import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import type { Plan } from '../../../controller/planning/plan.js';
import type { PredictedSweep, StationInfo, SweepRequest } from '../../server/protocol/messages.js';
import { api, sweepRequest } from '../link/api.js';
import { canOperate, isUnderWay, live, sameTuning, shownPlan } from '../link/live.js';
import { useAction } from '../link/use-action.js';
import { useQuery } from '../link/use-query.js';
import { biasMode } from '../map/map-layer.js';
import { attempt } from '../state/notice.js';
import { useStore } from '../state/store.js';
import { Channels } from './channels.js';
import { nameReading, type Reading } from './charts.js';
import { History } from './history.js';
import { MatchPlots } from './match-plots.js';
import { CoPolarReadout, MostPowerReadout } from './power-readouts.js';
import { MatchReadouts } from './readouts.js';

/** The analyser's last sweep, but only while the plan on show is the one that it was taken at. */
function useReading(plan: Plan | null): Reading | undefined {
  const { measurement } = useStore(live);
  return useMemo(() => {
    if (!measurement || !plan || !sameTuning(measurement.tuning, plan.tuning)) return undefined;
    const { thetaDeg, phiDeg } = measurement.target;
    return thetaDeg === plan.thetaDeg && phiDeg === plan.phiDeg ? nameReading(measurement) : undefined;
  }, [measurement, plan]);
}

function MeasureButton(): JSX.Element {
  const now = useStore(live);
  const { busy, run } = useAction();
  return (
    <button
      type="button"
      class="small"
      disabled={busy || !canOperate(now) || !now.array?.plan || isUnderWay(now.job)}
      onClick={() => run(() => attempt('Not measured', () => api('measure', { body: {} })))}
    >
      {busy ? 'Measuring…' : 'Measure'}
    </button>
  );
}

export function OperateTab({ station }: { readonly station: StationInfo }): JSX.Element {
  const { design } = station;
  const now = useStore(live);
  const { array } = now;
  const plan = shownPlan(now);
  const request = plan ? sweepRequest(plan) : undefined;
  const showFrozen = useStore(biasMode) === 'frozen' && request;
  const frozen = useQuery<PredictedSweep, SweepRequest>(
    showFrozen ? 'sweep' : null,
    request && { ...request, frozen: true },
  );
  const stale = plan !== null && !array?.plan;

  return (
    <>
      <MatchReadouts design={design} figures={plan?.prediction} tuning={plan?.tuning} stale={stale}>
        <CoPolarReadout design={design} plan={plan} />
        <MostPowerReadout design={design} plan={plan} />
      </MatchReadouts>
      {plan && plan.warnings.length > 0 && <p class="caveat">{plan.warnings.join(' ')}</p>}
      <MatchPlots
        design={design}
        request={request}
        predicted={plan?.prediction}
        frozen={frozen.data}
        reading={useReading(plan)}
        stale={stale}
        hint={array?.state === 'parked' ? 'Enter a direction, or click the map.' : 'No plan is in force.'}
        tools={
          <>
            <Cautions cautions={design.cautions} />
            {station.analyser && <MeasureButton />}
          </>
        }
      />
      <Channels wiring={station.channels} channels={array?.channels ?? []} />
      <History design={design} />
    </>
  );
}

/** Why the design's predictions may flatter it. They never change, so they fold away and leave amber to what does. */
function Cautions({ cautions }: { readonly cautions: readonly string[] }): JSX.Element | null {
  if (cautions.length === 0) return null;
  return (
    <details class="cautions">
      <summary>{cautions.length === 1 ? '1 caution' : `${cautions.length} cautions`}</summary>
      <p class="caveat">{cautions.join('\n\n')}</p>
    </details>
  );
}
