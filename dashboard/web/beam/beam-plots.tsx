import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { parseQuantity } from '../../../sim/base/units.js';
import { type Beam, decibels } from '../../../sim/beam/beam.js';
import { type ArrayGeometry, apertureLimit, arrayFactor } from '../../../sim/beam/pattern.js';
import { type Direction, wrapDeg } from '../../../sim/scan/direction.js';
import type { Chart, Trace } from '../plot/chart.js';
import { ChartPanel } from '../plot/chart-panel.js';
import { ColourLegend } from '../plot/colour-legend.js';
import { colourOf, levelScale } from '../plot/colour-scale.js';
import { sampleGrid, toPoint } from '../plot/polar.js';
import { PolarPlot, type Shader } from '../plot/polar-plot.js';
import { directionText, fixed, trimmed } from '../text/format.js';
import { saveCsv, stemFor } from '../text/save.js';
import { Panel } from '../ui/panel.js';
import { SaveButton } from '../ui/save-button.js';

interface BeamPlotsProps {
  readonly beam: Beam;
  readonly geometry: ArrayGeometry;
  readonly stale: boolean;
}

const RANGE_DB = 40;
const HORIZON_DEG = 90;

/** Just over the aperture limit at broadside, so that the scale stays put while the beam is steered. */
function topDbi({ frequencyHz }: Beam, geometry: ArrayGeometry): number {
  return 5 * Math.ceil(decibels(apertureLimit(geometry, 0, frequencyHz)) / 5);
}

function fileStem(what: string, beam: Beam): string {
  return stemFor(`${what}-${beam.polarisation}-${trimmed(beam.frequencyHz / 1e6, 3)}MHz`, beam);
}

function cutChart(beam: Beam, geometry: ArrayGeometry): Chart {
  const { thetaDeg: x, coDbi, crossDbi } = beam.cut;
  const traces: Trace[] = crossDbi
    ? [
        { label: 'Co-polar', column: 'predictedCoDbi', colour: 'predicted', x, y: coDbi },
        { label: 'Cross-polar', column: 'predictedCrossDbi', colour: 'reference', look: 'dashed', x, y: crossDbi },
      ]
    : [{ label: 'Both polarisations together', column: 'predictedTotalDbi', colour: 'predicted', x, y: coDbi }];
  const limitDbi = x.map((thetaDeg) => decibels(apertureLimit(geometry, thetaDeg, beam.frequencyHz)));
  traces.push({ label: 'Aperture limit', column: 'apertureLimitDbi', colour: 'limit', look: 'dashed', x, y: limitDbi });
  const top = topDbi(beam, geometry);
  // The plane runs through broadside, so its left half lies at the opposite azimuth.
  const [ahead, behind] = [beam.phiDeg, wrapDeg(beam.phiDeg + 180)].map((deg) => `φ ${trimmed(deg, 2)}°`);
  const degrees = (deg: number): string => `${trimmed(deg, 2)}°`;
  return {
    summary: `Realised gain against θ, peaking at ${fixed(beam.peakThetaDeg, 1)}°`,
    x: {
      range: [-HORIZON_DEG, HORIZON_DEG],
      label: `← toward ${behind}    θ from broadside    toward ${ahead} →`,
      spacePx: 44,
      steps: [1, 2, 5, 10, 15, 30, 45],
      tick: (deg) => `${fixed(deg, 0)}°`,
      reading: (deg) => `θ ${degrees(Math.abs(deg))}, ${deg < 0 ? behind : ahead}`,
      difference: degrees,
      entry: { text: degrees, parse: (text) => parseQuantity(text, 'deg', 'θ') },
    },
    y: {
      range: [top - RANGE_DB - 10, top],
      label: 'Realised gain (dBi)',
      tick: fixed,
      reading: (dbi) => `${fixed(dbi, 1)} dBi`,
      difference: (db) => `${fixed(db, 1)} dB`,
    },
    traces,
    mark: { x: beam.thetaDeg, label: 'steered' },
  };
}

export function BeamCutPanel({ beam, geometry, stale }: BeamPlotsProps): JSX.Element {
  return (
    <ChartPanel
      title="Scan plane"
      note="predicted"
      subject={`${directionText(beam)}, ${trimmed(beam.frequencyHz / 1e9, 6)} GHz, ${beam.polarisation} pol`}
      class="cut"
      chart={useMemo(() => cutChart(beam, geometry), [beam, geometry])}
      file={{ stem: fileStem('beam-cut', beam), xColumn: 'thetaDeg' }}
      stale={stale}
    />
  );
}

export function BeamMapPanel({ beam, geometry, stale }: BeamPlotsProps): JSX.Element {
  const { envelope } = beam;
  const reachDeg = Math.max(...envelope.thetaDeg);
  const { scale, gainDbi, shader } = useMemo(() => {
    const factor = arrayFactor(geometry, beam, beam.frequencyHz);
    const scale = levelScale(topDbi(beam, geometry) - RANGE_DB, topDbi(beam, geometry));
    const gainDbi = (toward: Direction): number =>
      decibels(sampleGrid(envelope, envelope.gain, toward) * factor(toward));
    const shader: Shader = (toward) => (toward.thetaDeg > reachDeg + 1 ? null : colourOf(scale, gainDbi(toward)));
    return { scale, gainDbi, shader };
  }, [beam, geometry]);

  function save(): void {
    const rings = Array.from({ length: Math.floor(reachDeg) + 1 }, (_, thetaDeg) =>
      Array.from({ length: 360 }, (_, phiDeg) => [thetaDeg, phiDeg, gainDbi({ thetaDeg, phiDeg })]),
    );
    saveCsv(fileStem('beam-map', beam), [['thetaDeg', 'phiDeg', 'predictedDbi'], ...rings.flat()]);
  }

  return (
    <Panel
      title="Half-space"
      note="predicted gain"
      stale={stale}
      tools={<SaveButton format="CSV" what="the half-space pattern" onSave={save} />}
    >
      <div class="beam-map" role="img" aria-label="Realised gain over the half-space in front of the array">
        <PolarPlot rimDeg={HORIZON_DEG} shader={shader} pixels={360}>
          {beam.gratingLobes.map((lobe) => {
            const { x, y } = toPoint(lobe, HORIZON_DEG);
            return <circle key={`${x},${y}`} class="grating" cx={x} cy={y} r={11} />;
          })}
        </PolarPlot>
      </div>
      <ColourLegend scale={scale} caption={(dbi) => `${fixed(dbi, 0)} dBi`} />
    </Panel>
  );
}
