import type { ComponentChildren, JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { SweepRequest } from '../../server/protocol/messages.js';
import { ChartPanel } from '../plot/chart-panel.js';
import { plotView } from '../plot/plot-view.js';
import { useStore } from '../state/store.js';
import { clockText, directionText, fixed } from '../text/format.js';
import { stemFor } from '../text/save.js';
import { efficiencyChart, type MatchData, type Reading, returnLossChart, vswrChart } from './charts.js';
import { SmithPanel } from './smith-panel.js';

interface MatchPlotsProps extends Omit<MatchData, 'band'> {
  /** The direction, band and bias that the curves are for. */
  readonly request: SweepRequest | undefined;
  readonly stale: boolean;
  /** Shown while there are no curves. */
  readonly hint: string;
  readonly tools?: ComponentChildren;
}

function ReadingNote({ reading }: { readonly reading: Reading }): JSX.Element {
  const { at, label, worstVswr, predictionError } = reading;
  if (worstVswr === null) return <p class="caveat">{label}</p>;
  return (
    <p class="note reading">
      <b>
        Worst VSWR {fixed(worstVswr, 2)} at {clockText(at)}; Γ is up to {fixed(predictionError, 3)} off the prediction.
      </b>{' '}
      {label}
    </p>
  );
}

/** VSWR, efficiency and Smith chart of one plan, live or replayed. */
export function MatchPlots({
  design,
  request,
  predicted,
  frozen,
  reading,
  stale,
  hint,
  tools,
}: MatchPlotsProps): JSX.Element {
  const [cursorHz, setCursorHz] = useState<number | null>(null);
  const { markers } = useStore(plotView('VSWR'));
  const band = request?.band ?? design.band;
  const [vswr, returnLoss, efficiency] = useMemo(() => {
    const data = { design, band, predicted, frozen, reading };
    const match = vswrChart(data);
    return [match, returnLossChart(match, design.vswrLimit), efficiencyChart(data)];
  }, [design, band, predicted, frozen, reading]);
  const note = design.polarisations.length > 1 ? 'of the worse polarisation' : undefined;
  const shared = { note, stale, subject: request && directionText(request), onCursor: setCursorHz };

  return (
    <div class="match-plots">
      <ChartPanel
        {...shared}
        title="VSWR"
        class="vswr"
        chart={vswr}
        file={{ stem: stemFor('vswr', request), xColumn: 'frequencyHz' }}
        otherFormat={{
          title: 'Return loss',
          chart: returnLoss,
          file: { stem: stemFor('return-loss', request), xColumn: 'frequencyHz' },
        }}
        hint={hint}
        tools={tools}
      >
        {reading && <ReadingNote reading={reading} />}
      </ChartPanel>
      <ChartPanel
        {...shared}
        title="Efficiency"
        class="efficiency"
        chart={efficiency}
        file={{ stem: stemFor('efficiency', request), xColumn: 'frequencyHz' }}
      />
      <SmithPanel
        design={design}
        request={request}
        reading={reading}
        cursorHz={cursorHz}
        markers={markers}
        stale={stale}
      />
    </div>
  );
}
