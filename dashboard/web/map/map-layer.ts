import type { CsvCell } from '../../../sim/formats/csv-writer.js';
import type { Direction } from '../../../sim/scan/direction.js';
import { foldPhiDeg } from '../../../sim/scan/symmetry.js';
import type { ConeMap, StationInfo } from '../../server/protocol/messages.js';
import { isUnderWay, live } from '../link/live.js';
import { type ColourScale, colourOf, levelScale, limitScale } from '../plot/colour-scale.js';
import { sampleGrid } from '../plot/polar.js';
import type { Shader } from '../plot/polar-plot.js';
import { createStore, useStore } from '../state/store.js';
import { dbmText, fixed, trimmed } from '../text/format.js';
import { powerLayer } from './power-layer.js';

export type Metric = keyof ConeMap['tuned'];
export type BiasMode = 'tuned' | 'frozen';

/** Shared with the curves, which add the frozen array's while the map shows it. */
export const biasMode = createStore<BiasMode>('tuned');

/** One figure over the cone, ready to draw. */
export interface MapLayer {
  readonly scale: ColourScale;
  readonly shader: Shader;
  /** The worst node of the grid. */
  readonly worst: number;
  valueAt(direction: Direction): number;
}

/** Past this, more VSWR says nothing more, and would use up the colours. */
const DARKEST_VSWR = 10;

/** One scale for the tuned and the frozen array, so that the two maps can be compared by eye. */
function scaleFor(map: ConeMap, metric: Exclude<Metric, 'maxPowerDbm'>, design: StationInfo['design']): ColourScale {
  const values = [...(map.tuned[metric] ?? []), ...(map.frozen[metric] ?? [])].flat();
  const [least, most] = [Math.min(...values), Math.max(...values)];
  if (metric === 'worstVswr') {
    const limit = design.vswrLimit;
    const worst = Math.max(limit + 0.5, Math.min(DARKEST_VSWR, Math.ceil(2 * most) / 2));
    return limitScale(Math.min(Math.floor(10 * least) / 10, limit - 0.1 * (limit - 1)), limit, worst);
  }
  const floor = metric === 'minEfficiency' ? design.efficiencyFloor : design.coPolarFloor;
  if (floor === undefined) return levelScale(Math.floor(10 * least) / 10, Math.min(1, Math.floor(10 * most + 1) / 10));
  const best = Math.max(Math.ceil(20 * most) / 20, floor + 0.01);
  return limitScale(best, floor, Math.max(0, Math.min(Math.floor(20 * least) / 20, floor - 0.05)));
}

/** Undefined where the model lacks the figure. */
export function mapLayer(
  map: ConeMap,
  mode: BiasMode,
  metric: Metric,
  design: StationInfo['design'],
): MapLayer | undefined {
  if (metric === 'maxPowerDbm') return powerLayer(map, map[mode][metric], design.powerDbm);
  const grid = map[mode][metric];
  if (!grid) return undefined;
  const scale = scaleFor(map, metric, design);
  const valueAt = ({ thetaDeg, phiDeg }: Direction): number =>
    sampleGrid(map, grid, { thetaDeg, phiDeg: foldPhiDeg(map.symmetry, phiDeg) });
  return {
    scale,
    valueAt,
    shader: (direction) => colourOf(scale, valueAt(direction)),
    worst: (metric === 'worstVswr' ? Math.max : Math.min)(...grid.flat()),
  };
}

export function metricText(metric: Metric, value: number): string {
  if (metric === 'maxPowerDbm') return value > -Infinity ? dbmText(value) : 'no room';
  return metric === 'worstVswr' ? fixed(value, 2) : `${trimmed(100 * value, 1)}%`;
}

/** Under a legend, which has no room for a unit after every power. */
export function legendText(metric: Metric, value: number): string {
  return metric === 'maxPowerDbm' ? fixed(value, 1) : metricText(metric, value);
}

export function mapRows({ band, thetaDeg, phiDeg, tuned, frozen }: ConeMap): CsvCell[][] {
  const columns = {
    tunedWorstVswr: tuned.worstVswr,
    tunedMinEfficiency: tuned.minEfficiency,
    frozenWorstVswr: frozen.worstVswr,
    frozenMinEfficiency: frozen.minEfficiency,
    tunedMinCoPolarEfficiency: tuned.minCoPolarEfficiency,
    frozenMinCoPolarEfficiency: frozen.minCoPolarEfficiency,
    tunedMaxPowerDbm: tuned.maxPowerDbm,
    frozenMaxPowerDbm: frozen.maxPowerDbm,
  };
  const grids = Object.values(columns);
  return [
    ['thetaDeg', 'phiDeg', 'lowHz', 'highHz', ...Object.keys(columns)],
    ...thetaDeg.flatMap((theta, ring) =>
      phiDeg.map((phi, spoke) => [theta, phi, band.lowHz, band.highHz, ...grids.map((grid) => grid?.[ring][spoke])]),
    ),
  ];
}

type Path = readonly Direction[];

/** The program checked on the Programs tab, while that tab is open. */
export const checkedPath = createStore<Path | null>(null);

/** The last program that this page started. A restarted server counts its jobs anew, so the time names the job. */
export const startedPath = createStore<{ readonly startedAt: string; readonly path: Path } | null>(null);

/** What the map draws: the program being checked, or else the one that is running. */
export function useProgramPath(): Path | null {
  const { job } = useStore(live);
  const checked = useStore(checkedPath);
  const started = useStore(startedPath);
  return checked ?? (started && isUnderWay(job) && job?.startedAt === started.startedAt ? started.path : null);
}
