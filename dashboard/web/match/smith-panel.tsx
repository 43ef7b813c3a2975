import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import type { PredictedSweep, StationInfo, SweepRequest } from '../../server/protocol/messages.js';
import { download } from '../link/api.js';
import { isScanning, live } from '../link/live.js';
import { useQuery } from '../link/use-query.js';
import { storedColumn, traceRows } from '../plot/chart.js';
import { StoreButton, storedName } from '../plot/chart-panel.js';
import { StoredHeading } from '../plot/line-plot.js';
import { saveSvg } from '../plot/plot-image.js';
import type { PlotMarker } from '../plot/plot-view.js';
import { createStore, useStore } from '../state/store.js';
import { directionText, fixed, trimmed } from '../text/format.js';
import { saveCsv, stemFor } from '../text/save.js';
import { Panel } from '../ui/panel.js';
import { Problem } from '../ui/problem.js';
import { SaveButton } from '../ui/save-button.js';
import type { Reading } from './charts.js';
import { usePolarisation } from './polarisation.js';
import { gammaAt, type Locus, SmithChart } from './smith-chart.js';

interface SmithPanelProps {
  readonly design: StationInfo['design'];
  readonly request: SweepRequest | undefined;
  readonly reading: Reading | undefined;
  readonly cursorHz: number | null;
  /** Those of the VSWR plot. */
  readonly markers: readonly PlotMarker[];
  readonly stale: boolean;
}

/** `stem` starts its column headings. */
type NamedLocus = Locus & { readonly stem: string };

const storedLoci = createStore<{ readonly label: string; readonly loci: readonly NamedLocus[] } | null>(null);

/** z = (1 + Γ) / (1 − Γ), normalised to the feed. */
function impedanceText(locus: Locus | undefined, hz: number | null): string | undefined {
  const gamma = locus && hz !== null && gammaAt(locus, hz);
  if (!gamma) return undefined;
  const { re, im } = gamma;
  const scale = (1 - re) ** 2 + im ** 2;
  const reactance = `${im < 0 ? '−' : '+'} j${fixed(Math.abs(2 * im) / scale, 2)}`;
  return `${trimmed(hz / 1e9, 6)} GHz: z = ${fixed((1 - re ** 2 - im ** 2) / scale, 2)} ${reactance}`;
}

function saveLoci(stem: string, loci: readonly NamedLocus[]): void {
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

export function SmithPanel({
  design,
  request,
  reading: taken,
  cursorHz,
  markers,
  stale,
}: SmithPanelProps): JSX.Element {
  const [polarisation, polarisationSwitch] = usePolarisation(design);
  const scanning = isScanning(useStore(live));
  const reading = taken?.polarisation === polarisation ? taken : undefined;
  const wanted = request && { ...request, polarisation };
  const query = useQuery<PredictedSweep, SweepRequest>(request ? 'sweep' : null, wanted);
  const { data: sweep, asked } = query;
  const drawing = useRef<SVGSVGElement>(null);
  const stored = useStore(storedLoci);
  const loci: NamedLocus[] = sweep ? [{ ...sweep, stem: 'predicted' }, ...(reading ? [reading] : [])] : [];
  const subject = asked && `${directionText(asked)}, ${asked.polarisation} pol`;
  const markerLines = markers.flatMap(({ number, x }) => {
    const text = impedanceText(sweep, x);
    return text ? [`M${number} ${text}`] : [];
  });
  const kept = stored?.loci.map((locus) => ({ ...locus, stem: storedColumn(locus.stem) })) ?? [];
  const saveCurves = sweep && (() => saveLoci(stemFor('gamma', asked), [...loci, ...kept]));
  const captions = [`Predicted: ${subject}`, reading && `Dotted: ${reading.name}`, stored && `Stored: ${stored.label}`];
  const savePicture = (): void =>
    saveSvg(stemFor('smith', asked), drawing.current as SVGSVGElement, [
      ...captions.flatMap((line) => line || []),
      ...markerLines,
    ]);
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
          <SaveButton format="SVG" what="the Smith chart" onSave={sweep && savePicture} />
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
        <StoreButton
          what="the Smith chart"
          onStore={sweep && (() => storedLoci.set({ label: storedName(subject), loci }))}
        />
      </div>
      <Problem text={query.error} />
      <SmithChart
        vswrLimit={design.vswrLimit}
        predicted={sweep}
        measured={reading}
        stored={stored?.loci ?? []}
        cursorHz={cursorHz}
        markers={markers}
        drawing={drawing}
      />
      {stored && (
        <ul class="legend">
          <StoredHeading label={stored.label} onClear={() => storedLoci.set(null)} />
          <li>
            <i class="stored" />
          </li>
        </ul>
      )}
      {reading && (
        <ul class="legend">
          <li>
            <i class="measured dotted" />
            {reading.name}
            <SaveButton format="Touchstone" what="the reading" onSave={() => saveReading(reading)} />
          </li>
        </ul>
      )}
      <div class="note">
        {markerLines.map((line) => (
          <p key={line}>{line}</p>
        ))}
        <p>{impedanceText(sweep, cursorHz) ?? 'Active impedance, normalised to the feed'}</p>
      </div>
    </Panel>
  );
}
