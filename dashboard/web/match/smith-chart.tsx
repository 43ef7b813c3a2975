import type { JSX, Ref } from 'preact';
import { useId } from 'preact/hooks';
import { valueAt } from '../plot/chart.js';
import type { PlotMarker } from '../plot/plot-view.js';
import { trimmed } from '../text/format.js';

export interface Locus {
  readonly frequencyHz: readonly number[];
  readonly gammaRe: readonly number[];
  readonly gammaIm: readonly number[];
}

interface SmithChartProps {
  readonly vswrLimit: number;
  readonly predicted: Locus | undefined;
  readonly measured: Locus | undefined;
  readonly stored: readonly (Locus & { readonly stem: string })[];
  /** These two are drawn on the prediction. */
  readonly cursorHz: number | null;
  readonly markers: readonly PlotMarker[];
  readonly drawing: Ref<SVGSVGElement>;
}

/** Drawing units for |Γ| = 1. */
const UNIT = 130;
const GRID = [0.2, 0.5, 1, 2, 5];

/** Γ on the straight line between two of the locus's points; null outside its band. */
export function gammaAt({ frequencyHz: x, gammaRe, gammaIm }: Locus, hz: number): { re: number; im: number } | null {
  const [re, im] = [gammaRe, gammaIm].map((y) => valueAt({ x, y }, hz));
  return re === null || im === null ? null : { re, im };
}

function place({ gammaRe, gammaIm }: Locus, point: number): { x: number; y: number } {
  return { x: UNIT * gammaRe[point], y: -UNIT * gammaIm[point] };
}

function Path({ locus, colour }: { readonly locus: Locus; readonly colour: string }): JSX.Element {
  const points = locus.frequencyHz.map((_, point) => place(locus, point)).map(({ x, y }) => `${x},${y}`);
  return <polyline class={`locus ${colour}`} points={points.join(' ')} />;
}

/** Constant r: centre r / (1 + r), radius 1 / (1 + r). Constant x: centre 1 + j / x, radius 1 / |x|. */
function Grid(): JSX.Element {
  const clip = useId();
  const reactances = GRID.flatMap((x) => [x, -x]);
  return (
    <g class="grid">
      <clipPath id={clip}>
        <circle r={UNIT} />
      </clipPath>
      <circle class="rim" r={UNIT} />
      <line x1={-UNIT} x2={UNIT} />
      {GRID.map((r) => (
        <g key={r}>
          <circle cx={(UNIT * r) / (1 + r)} r={UNIT / (1 + r)} />
          <text x={(UNIT * (r - 1)) / (r + 1) + 3} y={7} class="resistance">
            {r}
          </text>
        </g>
      ))}
      {reactances.map((x) => (
        <g key={x}>
          <circle cx={UNIT} cy={-UNIT / x} r={UNIT / Math.abs(x)} clip-path={`url(#${clip})`} />
          <text x={(1.12 * UNIT * (x * x - 1)) / (x * x + 1)} y={(-1.07 * UNIT * 2 * x) / (x * x + 1)}>
            {x < 0 ? '−' : '+'}j{Math.abs(x)}
          </text>
        </g>
      ))}
    </g>
  );
}

/** The ends of the band. Their captions run away from each other, so that they cannot collide. */
function Ends({ locus }: { readonly locus: Locus }): JSX.Element[] {
  const ends = [...new Set([0, locus.frequencyHz.length - 1])].sort((a, b) => locus.gammaRe[a] - locus.gammaRe[b]);
  return ends.map((point, rank) => {
    const { x, y } = place(locus, point);
    return (
      <g key={point} class="end" text-anchor={rank === 0 ? 'end' : 'start'}>
        <circle cx={x} cy={y} r={3} />
        <text x={x + (rank === 0 ? -5 : 5)} y={y + (y < 0 ? -8 : 8)}>
          {trimmed(locus.frequencyHz[point] / 1e9, 3)} GHz
        </text>
      </g>
    );
  });
}

export function SmithChart({
  vswrLimit,
  predicted,
  measured,
  stored,
  cursorHz,
  markers,
  drawing,
}: SmithChartProps): JSX.Element {
  const cursor = predicted && cursorHz !== null && gammaAt(predicted, cursorHz);
  return (
    <svg
      ref={drawing}
      class="smith graphic"
      viewBox="-156 -148 312 296"
      role="img"
      aria-label="Smith chart of the active impedance"
    >
      <Grid />
      <circle class="limit" r={(UNIT * (vswrLimit - 1)) / (vswrLimit + 1)} />
      {stored.map((locus) => (
        <Path key={locus.stem} locus={locus} colour={locus.stem === 'predicted' ? 'stored' : 'stored dotted'} />
      ))}
      {predicted && (
        <>
          <Path locus={predicted} colour="predicted" />
          {measured && <Path locus={measured} colour="measured dotted" />}
          <Ends locus={predicted} />
        </>
      )}
      {markers.map(({ number, x: hz }) => {
        const gamma = predicted && gammaAt(predicted, hz);
        return (
          gamma && (
            <g key={number} class="flag" transform={`translate(${UNIT * gamma.re} ${-UNIT * gamma.im})`}>
              <path d="M0 0-6-6v-11h12v11Z" />
              <text y={-11}>{number}</text>
            </g>
          )
        );
      })}
      {cursor && <circle class="cursor" cx={UNIT * cursor.re} cy={-UNIT * cursor.im} r={5} />}
    </svg>
  );
}
