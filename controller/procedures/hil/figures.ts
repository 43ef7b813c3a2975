import type { CaseResult, HilFinding } from './result.js';

export function showMs(ms: number): string {
  return `${Number(ms.toFixed(ms < 100 ? 1 : 0))} ms`;
}

const places = (count: number) => (value: number) => value.toFixed(count);
const showDb = (db: number): string => `${(Math.abs(db) < 0.005 ? 0 : db).toFixed(2)} dB`;

interface FigureKind {
  readonly show: (value: number) => string;
  readonly better: 'lower' | 'higher';
  /** How much worse it may get from one run to another. Without this, a change is only reported. */
  readonly tolerance?: number;
}

export type FigureName = NonNullable<HilFinding['figure']>;

export const FIGURES: Readonly<Record<FigureName, FigureKind>> = {
  vswr: { show: places(3), better: 'lower', tolerance: 0.1 },
  predictionError: { show: places(3), better: 'lower', tolerance: 0.02 },
  response: { show: places(2), better: 'higher', tolerance: 0.15 },
  scanLossDb: { show: showDb, better: 'lower', tolerance: 0.5 },
  frozenScanLossDb: { show: showDb, better: 'lower' },
  retuneGainDb: { show: showDb, better: 'higher', tolerance: 0.5 },
  gainErrorDb: { show: showDb, better: 'lower', tolerance: 0.5 },
  settleMs: { show: showMs, better: 'lower' },
  detectMs: { show: showMs, better: 'lower' },
  predictedVswr: { show: places(3), better: 'lower' },
  predictedEfficiency: { show: places(3), better: 'higher' },
  predictedCoPolarEfficiency: { show: places(3), better: 'higher' },
  predictedScanLossDb: { show: showDb, better: 'lower' },
};

export const FIGURE_NAMES = Object.keys(FIGURES) as FigureName[];

/** A number that must be no worse than `limit`, if there is one. */
export function figure(name: FigureName, what: string, value: number, limit?: number, detail = ''): HilFinding {
  const { show, better } = FIGURES[name];
  return {
    what,
    saw: show(value) + detail,
    limit: limit === undefined ? null : `at ${better === 'lower' ? 'most' : 'least'} ${show(limit)}`,
    passed: limit === undefined || (better === 'lower' ? value <= limit : value >= limit),
    figure: name,
    value,
  };
}

/** The worst finding of each figure that was held to a limit, with the name of its case. */
export function worstFigures(steps: readonly CaseResult[]): (HilFinding & { readonly at: string })[] {
  const all = steps.flatMap(({ name, findings }) => findings.map((finding) => ({ ...finding, at: name })));
  return FIGURE_NAMES.flatMap((name) => {
    const sign = FIGURES[name].better === 'lower' ? 1 : -1;
    const judged = all.filter((finding) => finding.figure === name && finding.limit !== null);
    return judged.sort((a, b) => sign * ((b.value ?? 0) - (a.value ?? 0))).slice(0, 1);
  });
}
