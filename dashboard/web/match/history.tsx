import type { JSX } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import type { ArrayState } from '../../../controller/station/state/array-state.js';
import type { HistoryPoint, StationInfo } from '../../server/protocol/messages.js';
import { live } from '../link/live.js';
import { useQuery } from '../link/use-query.js';
import type { Chart } from '../plot/chart.js';
import { ChartPanel } from '../plot/chart-panel.js';
import { clockText, directionText, durationText, fixed } from '../text/format.js';
import { saveCsv } from '../text/save.js';
import { HIGHEST_VSWR_AXIS } from './charts.js';

type Point = Omit<HistoryPoint, 'at'> & { readonly ms: number };

const MAX_POINTS = 2000;
const LEAST_SPAN_MS = 60_000;
const TICK_STEPS_MS = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 21_600, 86_400].map(
  (s) => 1000 * s,
);

/** The states that the array rests in; those between leave no mark. */
function pointOf({ state, target, plan }: ArrayState): Omit<Point, 'ms'> | undefined {
  if (state === 'connecting' || state === 'slewing' || state === 'settling') return undefined;
  const { worstVswr = null, minEfficiency = null } = plan?.prediction ?? {};
  return { state, target, worstVswr, minEfficiency };
}

function keyOf({ state, target, worstVswr }: Omit<Point, 'ms'>): string {
  return JSON.stringify([state, target?.thetaDeg, target?.phiDeg, worstVswr]);
}

function withState(points: readonly Point[], array: ArrayState | null): readonly Point[] {
  const point = array && pointOf(array);
  const last = points.at(-1);
  if (!point || (last && keyOf(last) === keyOf(point))) return points;
  // The server's clock may be ahead of this one.
  return [...points.slice(1 - MAX_POINTS), { ...point, ms: Math.max(Date.now(), (last?.ms ?? 0) + 1) }];
}

/** The server's record, carried on from the stream, and the time up to which it is known. */
function useHistory(): [readonly Point[], number] {
  const { data } = useQuery<{ points: HistoryPoint[] }>('history');
  const [points, setPoints] = useState<readonly Point[]>([]);
  const [nowMs, setNowMs] = useState(Date.now());
  useEffect(() => {
    const follow = (): void => setPoints((known) => withState(known, live.get().array));
    if (data) setPoints(data.points.map(({ at, ...point }) => ({ ...point, ms: Date.parse(at) })));
    follow();
    return live.subscribe(follow);
  }, [data]);
  useEffect(() => {
    const timer = setInterval(() => live.get().link === 'live' && setNowMs(Date.now()), 1000);
    return () => clearInterval(timer);
  }, []);
  return [points, Math.max(nowMs, (points.at(-1)?.ms ?? 0) + 1)];
}

function historyChart(points: readonly Point[], nowMs: number, vswrLimit: number): Chart {
  const vswr = points.map(({ worstVswr }) => worstVswr);
  const halts = points.filter(({ state }) => state === 'fault' || state === 'stopped');
  const top = Math.min(HIGHEST_VSWR_AXIS, Math.ceil(Math.max(vswrLimit + 0.25, ...vswr.map(Number))));
  return {
    summary: 'Predicted worst VSWR against time',
    x: {
      range: [Math.min(points[0]?.ms ?? nowMs, nowMs - LEAST_SPAN_MS), nowMs],
      spacePx: 100,
      steps: TICK_STEPS_MS,
      tick: (ms) => clockText(ms),
      difference: (ms) => durationText(ms / 1000),
      reading(ms) {
        const point = points.findLast((earlier) => earlier.ms <= ms);
        return point ? `${clockText(ms)} · ${point.target ? directionText(point.target) : point.state}` : clockText(ms);
      },
    },
    y: {
      range: [1, top],
      spacePx: 20,
      steps: [0.1, 0.2, 0.5, 1, 2, 5, 10],
      tick: (value) => fixed(value, 1),
      reading: (value) => fixed(value, 2),
    },
    traces: [
      {
        label: 'Worst VSWR, predicted',
        column: 'worstVswr',
        colour: 'predicted',
        look: 'steps',
        x: [...points.map(({ ms }) => ms), nowMs],
        y: [...vswr, vswr.at(-1) ?? null],
      },
      {
        label: 'Fault or stop',
        column: 'halt',
        colour: 'danger',
        look: 'marks',
        x: halts.map(({ ms }) => ms),
        y: halts.map(() => (1 + top) / 2),
      },
    ],
    limit: { value: vswrLimit, label: '', missed: 'above' },
  };
}

function saveHistory(points: readonly Point[]): void {
  const rows = points.map(({ ms, state, target, worstVswr, minEfficiency }) => {
    return [new Date(ms).toISOString(), state, target?.thetaDeg, target?.phiDeg, worstVswr, minEfficiency];
  });
  saveCsv('history', [['at', 'state', 'thetaDeg', 'phiDeg', 'predictedWorstVswr', 'predictedMinEfficiency'], ...rows]);
}

export function History({ design: { vswrLimit } }: { readonly design: StationInfo['design'] }): JSX.Element {
  const [points, nowMs] = useHistory();
  const chart = useMemo(() => historyChart(points, nowMs, vswrLimit), [points, nowMs, vswrLimit]);
  return (
    <ChartPanel
      title="History"
      class="history"
      chart={chart}
      file={{ stem: 'history', xColumn: 'at' }}
      saveRecord={() => saveHistory(points)}
    />
  );
}
