import { escapeMarkup } from '../../../sim/formats/markup.js';
import { type ChartCurve, lineChartSvg } from '../../../sim/formats/svg-chart.js';
import type { Backend } from '../../config/rig/rig.js';
import type { Measurement } from '../../station/analyser/measurement.js';
import { FIGURES } from './figures.js';
import { type GainCut, gainCuts } from './gain-cuts.js';
import type { CaseResult, GainCurves, HilFinding, HilOutcome } from './result.js';
import { verdictOf } from './results-file.js';

const STYLE = `
body { font: 15px/1.45 system-ui, sans-serif; color: #1c2330; background: #fff; max-width: 72rem; margin: 2rem auto; padding: 0 1rem }
h1 { margin: 0 0 .3rem } h2 { font-size: 1.05rem; margin: 0 0 .5rem } a { color: #0b5cad }
section { border-top: 1px solid #d5dae2; padding: 1rem 0; break-inside: avoid }
.case { display: flex; flex-wrap: wrap; gap: 1.5rem; align-items: flex-start } .case > * { flex: 1 1 26rem; margin: 0 }
table { border-collapse: collapse } th, td { text-align: left; padding: .2rem .8rem .2rem 0; vertical-align: top }
thead th, figcaption, .facts { color: #556072; font-size: .87rem } tbody th { font-weight: 400 }
.mark { display: inline-block; padding: 0 .5em; border-radius: .25em; color: #fff; font-size: .8em; vertical-align: .1em }
.pass { background: #0a6b4d } .fail { background: #b3261e } .skip { background: #5f6877 }
.failed, .failed th { color: #b3261e; font-weight: 600 } svg { width: 100%; height: auto }
.origin { padding: .5rem .8rem; background: #fff4d6; border-radius: .3rem }`;

const ORIGINS: Readonly<Record<Backend, string>> = {
  simulated: 'Simulated array. Nothing here was measured on hardware.',
  emulated: 'Emulated instruments on the simulated array. Nothing here was measured on hardware.',
  hardware: "Run on the devices at the rig's ports. The caption of each curve names its analyser.",
};

function mark({ passed, skipped = null }: { passed: boolean; skipped?: string | null }): string {
  const kind = verdictOf({ passed, skipped });
  return `<span class="mark ${kind}">${kind.toUpperCase()}</span>`;
}

function findingRow({ what, saw, limit, passed }: HilFinding): string {
  const cells = `<th scope="row">${escapeMarkup(what)}</th><td>${escapeMarkup(saw)}</td><td>${escapeMarkup(limit ?? '')}</td>`;
  return `<tr${passed ? '' : ' class="failed"'}>${cells}</tr>`;
}

function captioned(chart: string, caption = ''): string {
  return `<figure>${chart}<figcaption>${escapeMarkup(caption)}</figcaption></figure>`;
}

function cutSection({ title, points }: GainCut): string {
  const gains = points.flatMap(({ gain }) => gain ?? []);
  const x = points.map(({ thetaDeg }) => thetaDeg);
  const chart = retunedBesideFrozen('Scan angle θ (°)', x, gains[0].simulated, (curve) =>
    gains.map((gain) => Math.min(...gain[curve])),
  );
  const rows = points.map(({ thetaDeg, retunedDb, frozenDb }) => {
    const cells = [retunedDb, frozenDb].map((db) => `<td>${FIGURES.scanLossDb.show(db)}</td>`);
    return `<tr><th scope="row">${Number(thetaDeg.toFixed(2))}°</th>${cells.join('')}</tr>`;
  });
  const table = `<table><thead><tr><th>θ</th><th>Retuned</th><th>Frozen</th></tr></thead><tbody>${rows.join('')}</tbody></table>`;
  const figure = captioned(chart, `${gains[0].label} Each point is the least over the band.`);
  return `<section><h2>${escapeMarkup(title)}</h2><div class="case">${table}${figure}</div></section>`;
}

function caseSection(result: CaseResult, index: number): string {
  const { name, skipped, failures, findings, measurement, gain, maxVswr } = result;
  const account =
    findings.length > 0
      ? `<table><thead><tr><th>Figure</th><th>Seen</th><th>Limit</th></tr></thead><tbody>${findings.map(findingRow).join('')}</tbody></table>`
      : `<p${skipped ? '' : ' class="failed"'}>${escapeMarkup(skipped ?? failures.join(' '))}</p>`;
  const chart = measurement ? vswrChart(measurement, maxVswr) : gain && gainChart(gain);
  const figure = chart ? captioned(chart, (measurement ?? gain)?.label) : '';
  const heading = `<h2>${mark(result)} ${index + 1}. ${escapeMarkup(name)}</h2>`;
  return `<section id="case-${index + 1}">${heading}<div class="case">${account}${figure}</div></section>`;
}

/** One page that needs no other file and runs no script. */
export function reportHtml(outcome: HilOutcome): string {
  const { name, summary, startedAt, rig, design, backend, calibration, steps } = outcome;
  const facts = `Started ${startedAt}. Rig ${rig}, design ${design}, ${calibration ? `calibration ${calibration}` : 'uncalibrated'}.`;
  const failures = steps.flatMap((step, i) =>
    step.failures.map(
      (failure) => `<li><a href="#case-${i + 1}">${escapeMarkup(step.name)}</a>: ${escapeMarkup(failure)}</li>`,
    ),
  );
  return `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="formatVersion" content="${outcome.formatVersion}"><link rel="icon" href="data:,">
<title>${escapeMarkup(name)}</title><style>${STYLE}</style></head>
<body><main><h1>${mark(outcome)} ${escapeMarkup(name)}</h1>
<p>${summary}. <span class="facts">${escapeMarkup(facts)}</span></p>
<p class="origin">${ORIGINS[backend]}</p>
${failures.length > 0 ? `<ul>${failures.join('')}</ul>` : ''}
${[
  ...gainCuts(steps)
    .filter(({ points }) => points.length > 1)
    .map(cutSection),
  ...steps.map(caseSection),
].join('\n')}
</main></body></html>
`;
}

/** Curves above this are drawn along the top edge, so that the limit stays readable. */
const HIGHEST_VSWR_SHOWN = 8;

/** The reading over the prediction, against frequency, as inline SVG. */
function vswrChart({ raw, vswr, predictedVswr, simulated }: Measurement, limit?: number): string {
  const x = raw.frequencyHz.map((hz) => hz / 1e9);
  const [low, high] = [x[0], x[x.length - 1]];
  const curves: ChartCurve[] = [{ name: 'predicted', x, y: predictedVswr, style: 'dashed' }];
  if (vswr) curves.push({ name: simulated ? 'simulated reading' : 'measured', x, y: vswr });
  if (limit) curves.push({ name: 'limit', x: [low, high], y: [limit, limit], style: 'dotted', colour: '#444' });
  const top = Math.min(HIGHEST_VSWR_SHOWN, 1.08 * Math.max(...(vswr ?? []), ...predictedVswr, limit ?? 1));
  return lineChartSvg({ x: { label: 'Frequency (GHz)', low, high }, y: { label: 'VSWR', low: 1, high: top }, curves });
}

/** Gains under this are drawn along the bottom edge. */
const LOWEST_GAIN_SHOWN_DB = -30;
const [RETUNED_COLOUR, FROZEN_COLOUR] = ['#0072b2', '#d55e00'];

function retunedBesideFrozen(
  label: string,
  x: readonly number[],
  simulated: boolean,
  valuesOf: (curve: 'retunedDb' | 'frozenDb' | 'predictedRetunedDb' | 'predictedFrozenDb') => readonly number[],
): string {
  const origin = simulated ? 'simulated' : 'read';
  const curves: ChartCurve[] = [
    { name: `retuned, ${origin}`, x, y: valuesOf('retunedDb'), colour: RETUNED_COLOUR },
    { name: `frozen, ${origin}`, x, y: valuesOf('frozenDb'), colour: FROZEN_COLOUR },
    { name: 'retuned, predicted', x, y: valuesOf('predictedRetunedDb'), colour: RETUNED_COLOUR, style: 'dashed' },
    { name: 'frozen, predicted', x, y: valuesOf('predictedFrozenDb'), colour: FROZEN_COLOUR, style: 'dashed' },
  ];
  const all = curves.flatMap(({ y }) => Array.from(y));
  const [low, high] = [Math.max(LOWEST_GAIN_SHOWN_DB, Math.min(...all) - 0.5), Math.max(0, ...all) + 0.5];
  const y = { label: 'Gain over broadside (dB)', low, high };
  return lineChartSvg({ x: { label, low: x[0], high: x[x.length - 1] }, y, curves });
}

function gainChart(gain: GainCurves): string {
  const x = gain.frequencyHz.map((hz) => hz / 1e9);
  return retunedBesideFrozen('Frequency (GHz)', x, gain.simulated, (curve) => gain[curve]);
}
