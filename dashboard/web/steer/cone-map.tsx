import type { JSX } from 'preact';
import { useId, useMemo, useState } from 'preact/hooks';
import type { Direction } from '../../../sim/scan/direction.js';
import type { ConeMap, StationInfo } from '../../server/protocol/messages.js';
import { canOperate, live } from '../link/live.js';
import { useQuery } from '../link/use-query.js';
import { biasMode, legendText, type Metric, mapLayer, mapRows, metricText, useProgramPath } from '../map/map-layer.js';
import { ColourLegend } from '../plot/colour-legend.js';
import { toPoint } from '../plot/polar.js';
import { PolarPlot } from '../plot/polar-plot.js';
import { useStore } from '../state/store.js';
import { bandText, directionText } from '../text/format.js';
import { saveCsv } from '../text/save.js';
import { Choice } from '../ui/form.js';
import { Panel } from '../ui/panel.js';
import { Problem } from '../ui/problem.js';
import { SaveButton } from '../ui/save-button.js';
import { bandInUse } from './steering.js';
import { useMapInput } from './use-map-input.js';

const METRICS = [
  ['worstVswr', 'VSWR'],
  ['minEfficiency', 'Efficiency'],
  ['minCoPolarEfficiency', 'Co-polar'],
  ['maxPowerDbm', 'Power'],
] as const;
const MODES = [
  ['tuned', 'Tuned'],
  ['frozen', 'Frozen'],
] as const;
const MEANINGS = {
  worstVswr: 'Worst predicted VSWR',
  minEfficiency: 'Least predicted efficiency',
  minCoPolarEfficiency: 'Least predicted co-polar efficiency',
  maxPowerDbm: 'Most dBm (grey: no room)',
  tuned: 'tuned',
  frozen: 'frozen',
  fixed: 'fixed',
};

function Marker({ at, rimDeg }: { readonly at: Direction; readonly rimDeg: number }): JSX.Element {
  const { x, y } = toPoint(at, rimDeg);
  const shape = 'M-7 0a7 7 0 1 0 14 0a7 7 0 1 0-14 0M0-7v-5M0 7v5M-7 0h-5M7 0h5';
  return (
    <g class="marker" transform={`translate(${x} ${y})`}>
      <path class="halo" d={shape} />
      <path d={shape} />
    </g>
  );
}

function ProgramPath({ rimDeg }: { readonly rimDeg: number }): JSX.Element {
  const path = useProgramPath();
  const points = useMemo(
    () =>
      (path ?? [])
        .map((direction) => toPoint(direction, rimDeg))
        .map(({ x, y }) => `${x},${y}`)
        .join(' '),
    [path, rimDeg],
  );
  return (
    <g class="program-path">
      <polyline class="halo" points={points} />
      <polyline points={points} />
    </g>
  );
}

/** The scan cone, coloured by what the model predicts in the band in use. It is also a way to steer. */
export function ConeMapPanel({ station: { design } }: { readonly station: StationInfo }): JSX.Element {
  const now = useStore(live);
  const mode = useStore(biasMode);
  const [metric, setMetric] = useState<Metric>('worstVswr');
  const { lowHz, highHz } = bandInUse(design.band);
  const { data: map, error, current } = useQuery<ConeMap>(`cone-map?band=${lowHz}:${highHz}`);
  const layer = useMemo(() => map && mapLayer(map, mode, metric, design), [map, mode, metric, design]);
  const { pointer, handlers } = useMapInput(design, canOperate(now));
  const isTuned = design.groups.length > 0;
  const metrics = METRICS.filter(([name]) =>
    name === 'maxPowerDbm' ? design.groups.some(({ junction }) => junction) : map?.tuned[name] !== null,
  );
  const helpId = useId();
  const target = now.array?.target;
  // A design for broadside alone still gets a disc.
  const rimDeg = design.maxScanDeg || 1;

  return (
    <Panel
      title="Scan cone"
      class="cone"
      note={map && current ? bandText(map.band) : error ? undefined : 'Computing…'}
      stale={!current}
      tools={<SaveButton format="CSV" what="the map" onSave={map && (() => saveCsv('cone-map', mapRows(map)))} />}
    >
      <div class="row spread">
        <Choice label="Colour by" value={metric} options={metrics} onChange={setMetric} />
        {isTuned && <Choice label="Bias" value={mode} options={MODES} onChange={biasMode.set} />}
      </div>
      <Problem text={error} />
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: ARIA has no two-dimensional slider, so the map is an application. */}
      <div class="map" role="application" tabIndex={0} aria-label="Scan map" aria-describedby={helpId} {...handlers}>
        <PolarPlot rimDeg={rimDeg} shader={layer?.shader} pixels={600}>
          <ProgramPath rimDeg={rimDeg} />
          {target && <Marker at={target} rimDeg={rimDeg} />}
        </PolarPlot>
      </div>
      {layer && (
        <>
          <p class="map-value">
            <span>
              {pointer ? directionText(pointer) : `${MEANINGS[metric]}, ${MEANINGS[isTuned ? mode : 'fixed']}`}
            </span>
            <b>{current && metricText(metric, pointer ? layer.valueAt(pointer) : layer.worst)}</b>
          </p>
          <ColourLegend scale={layer.scale} caption={(value) => legendText(metric, value)} />
        </>
      )}
      <p class="note" id={helpId}>
        <span class="for-touch">Tap to steer. A swipe scrolls the page.</span>
        <span class="for-mouse">
          Click or drag to steer. Keys: <kbd>↑</kbd> <kbd>↓</kbd> θ, <kbd>←</kbd> <kbd>→</kbd> φ, <kbd>Shift</kbd> for
          10°, <kbd>Home</kbd> for broadside.
        </span>
      </p>
    </Panel>
  );
}
