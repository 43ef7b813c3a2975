import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import type { PredictedSweep, StationInfo, SweepRequest } from '../../server/messages.js';
import { api } from '../link/api.js';
import { canOperate, live, sameTuning } from '../link/live.js';
import { useAction } from '../link/use-action.js';
import { useQuery } from '../link/use-query.js';
import { attempt } from '../status/notice.js';
import { biasMode } from '../steer/map-layer.js';
import { useStore } from '../store.js';
import { Channels } from './channels.js';
import { nameReading, type Reading } from './charts.js';
import { History } from './history.js';
import { MatchPlots } from './match-plots.js';
import { MatchReadouts } from './readouts.js';
import { sweepRequest } from './sweep-request.js';

/** The analyser's last sweep, but only while the plan on show is the one that it was taken at. */
function useReading({ analyser }: StationInfo): Reading | undefined {
  const { measurement, lastPlan } = useStore(live);
  return useMemo(() => {
    if (!measurement?.tuning || !lastPlan || !sameTuning(measurement.tuning, lastPlan.tuning)) return undefined;
    if (measurement.target?.thetaDeg !== lastPlan.thetaDeg || measurement.target.phiDeg !== lastPlan.phiDeg) {
      return undefined;
    }
    return nameReading(measurement, analyser?.simulated ?? false);
  }, [measurement, lastPlan, analyser]);
}

function MeasureButton(): JSX.Element {
  const now = useStore(live);
  const { busy, run } = useAction();
  return (
    <button
      type="button"
      class="small"
      disabled={busy || !canOperate(now) || !now.array?.plan}
      onClick={() => run(() => attempt('Not measured', () => api('measure', { method: 'POST' })))}
    >
      {busy ? 'Measuring…' : 'Measure'}
    </button>
  );
}

export function OperateTab({ station }: { readonly station: StationInfo }): JSX.Element {
  const { design } = station;
  const { array, lastPlan: plan } = useStore(live);
  const request = plan ? sweepRequest(plan) : undefined;
  const showFrozen = useStore(biasMode) === 'frozen' && request;
  const frozen = useQuery<PredictedSweep, SweepRequest>(
    showFrozen ? 'sweep' : null,
    request && { ...request, frozen: true },
  );
  const stale = !array?.plan;

  return (
    <>
      <MatchReadouts design={design} figures={plan?.prediction} tuning={plan?.tuning} stale={stale} />
      {plan && plan.warnings.length > 0 && <p class="caveat">{plan.warnings.join(' ')}</p>}
      <MatchPlots
        design={design}
        request={request}
        predicted={plan?.prediction}
        frozen={frozen.data}
        reading={useReading(station)}
        stale={stale && plan !== null}
        hint="No plan yet. Enter a direction, or click the map."
        tools={station.analyser && <MeasureButton />}
      />
      <Channels wiring={station.channels} channels={array?.channels ?? []} />
      <History design={design} />
    </>
  );
}
