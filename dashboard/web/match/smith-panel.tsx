import type { JSX } from 'preact';
import type { PredictedSweep, StationInfo, SweepRequest } from '../../server/protocol/messages.js';
import { download } from '../link/api.js';
import { isScanning, live } from '../link/live.js';
import { useQuery } from '../link/use-query.js';
import { nearestIndex, traceRows } from '../plot/chart.js';
import { useStore } from '../state/store.js';
import { fixed } from '../text/format.js';
import { saveCsv, stemFor } from '../text/save.js';
import { Panel } from '../ui/panel.js';
import { Problem } from '../ui/problem.js';
import { SaveButton } from '../ui/save-button.js';
import type { Reading } from './charts.js';
import { usePolarisation } from './polarisation.js';
import { type Locus, SmithChart } from './smith-chart.js';

interface SmithPanelProps {
  readonly design: StationInfo['design'];
  readonly request: SweepRequest | undefined;
  readonly reading: Reading | undefined;
  readonly cursorHz: number | null;
  readonly stale: boolean;
}

/** z = (1 + Γ) / (1 − Γ), normalised to the feed. */
function impedanceText({ frequencyHz, gammaRe, gammaIm }: Locus, point: number): string {
  const [re, im] = [gammaRe[point], gammaIm[point]];
  const scale = (1 - re) ** 2 + im ** 2;
  const reactance = `${im < 0 ? '−' : '+'} j${fixed(Math.abs(2 * im) / scale, 2)}`;
  return `${fixed(frequencyHz[point] / 1e9, 3)} GHz: z = ${fixed((1 - re ** 2 - im ** 2) / scale, 2)} ${reactance}`;
}

function saveLoci(stem: string, loci: readonly (Locus & { readonly stem: string })[]): void {
  const columns = loci.flatMap(({ stem, frequencyHz: x, gammaRe, gammaIm }) => [
    { column: `${stem}GammaRe`, x, y: gammaRe },
    { column: `${stem}GammaIm`, x, y: gammaIm },
  ]);
  saveCsv(stem, traceRows('frequencyHz', columns));
}

/** The reading on show is the server's latest. */
function saveReading({ stem, target }: Reading): Promise<void> {
  return download('measurement/touchstone', `${stemFor(stem, target)}.s1p`);
}

export function SmithPanel({ design, request, reading: taken, cursorHz, stale }: SmithPanelProps): JSX.Element {
  const [polarisation, polarisationSwitch] = usePolarisation(design);
  const scanning = isScanning(useStore(live));
  const reading = taken?.polarisation === polarisation ? taken : undefined;
  const wanted = request && { ...request, polarisation };
  const query = useQuery<PredictedSweep, SweepRequest>(request ? 'sweep' : null, wanted);
  const { data: sweep, asked } = query;
  const marked = sweep && cursorHz !== null ? nearestIndex(sweep.frequencyHz, cursorHz) : undefined;
  const saveCurves =
    sweep &&
    (() => saveLoci(stemFor('gamma', asked), [{ ...sweep, stem: 'predicted' }, ...(reading ? [reading] : [])]));
  const savePrediction =
    wanted && (() => download('sweep/touchstone', `${stemFor('predicted', wanted)}.s1p`, { body: wanted }));

  return (
    <Panel
      title="Smith chart"
      class="smith-panel"
      stale={stale || (!query.current && !scanning)}
      tools={
        <>
          <SaveButton format="CSV" what="the Smith chart" onSave={saveCurves} />
          <SaveButton format="Touchstone" what="the prediction" onSave={savePrediction} />
        </>
      }
    >
      <div class="row spread">
        <ul class="legend">
          <li>
            <i class="predicted" />
            Predicted
          </li>
          <li>
            <i class="limit dashed" />
            VSWR {design.vswrLimit}
          </li>
        </ul>
        {polarisationSwitch}
      </div>
      <Problem text={query.error} />
      <SmithChart vswrLimit={design.vswrLimit} predicted={sweep} measured={reading} marked={marked} />
      {reading && (
        <ul class="legend">
          <li>
            <i class="measured dotted" />
            {reading.name}
            <SaveButton format="Touchstone" what="the reading" onSave={() => saveReading(reading)} />
          </li>
        </ul>
      )}
      <p class="note">
        {sweep && marked !== undefined ? impedanceText(sweep, marked) : 'Active impedance, normalised to the feed'}
      </p>
    </Panel>
  );
}
