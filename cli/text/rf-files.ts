import type { CvFacts, SpiceFacts } from '../../controller/procedures/inspect/diodes.js';
import type { TouchstoneFacts } from '../../controller/procedures/inspect/touchstone.js';
import { formatQuantity } from '../../sim/base/units.js';
import { formatBand } from '../../sim/scan/band.js';
import { formatColumns } from '../terminal/output.js';

const COMMENTS_SHOWN = 5;

const labelled = (label: string, texts: readonly string[]): string[][] => texts.map((text) => [label, text]);

function formatImpedance({ re, im }: { re: number; im: number }): string {
  const short = (value: number): number => Number(value.toPrecision(5));
  return im === 0 ? `${short(re)} Ω` : `${short(re)} ${im < 0 ? '−' : '+'} ${short(Math.abs(im))}j Ω`;
}

function describeS11({ frequencyHz, s11Re, s11Im }: TouchstoneFacts): string {
  const sizes = s11Re.map((re, point) => Math.hypot(re, s11Im[point]));
  const at = (size: number): string =>
    `${(20 * Math.log10(size)).toFixed(2)} dB at ${formatQuantity(frequencyHz[sizes.indexOf(size)], 'Hz')}`;
  const largest = sizes.reduce((a, b) => Math.max(a, b));
  const warning = largest > 1.001 ? ', which is more than a passive network reflects' : '';
  return `least ${at(sizes.reduce((a, b) => Math.min(a, b)))}, most ${at(largest)}${warning}`;
}

export function describeTouchstone(facts: TouchstoneFacts): string {
  const { version, parameter, format, ports, frequencyHz, portImpedancesOhm, noisePoints } = facts;
  const band = { lowHz: frequencyHz[0], highHz: frequencyHz[frequencyHz.length - 1] };
  const varies = facts.referenceVaries ? ' at first; it varies with frequency' : '';
  return formatColumns([
    ['Data', `${/^\d/.test(version) ? 'version ' : ''}${version}, ${ports}-port, ${parameter}-parameters as ${format}`],
    ['Frequencies', `${frequencyHz.length}, ${formatBand(band)}`],
    ['Reference', portImpedancesOhm.map(formatImpedance).join(', ') + varies],
    ...labelled('Waves', portImpedancesOhm.some(({ im }) => im !== 0) ? [facts.waves] : []),
    ['|S11|', describeS11(facts)],
    ...labelled('Noise', noisePoints > 0 ? [`${noisePoints} rows, not used`] : []),
    ...facts.comments.slice(0, COMMENTS_SHOWN).map((comment) => ['Comment', comment.slice(0, 200)]),
    ...labelled('Note', facts.notes),
  ]);
}

export function describeCvTable({ curves }: CvFacts): string {
  const rows = curves.flatMap(({ name, biasV, capacitanceF, notes }) => {
    const last = biasV.length - 1;
    const at = (point: number): string => `${formatQuantity(capacitanceF[point], 'F')} at ${biasV[point]} V`;
    const ratio = (capacitanceF[0] / capacitanceF[last]).toFixed(2);
    return [[name, `${biasV.length} points, ${at(0)} to ${at(last)} (${ratio}:1)`], ...labelled('', notes)];
  });
  return formatColumns(rows);
}

export function describeSpice({ diodes, unusable }: SpiceFacts): string {
  const rows = diodes.flatMap(({ name, curve, resistanceOhm, inductanceH, breakdownV, notes }) => {
    const figures = [
      `CJO ${formatQuantity(curve.cjoF, 'F')}, VJ ${curve.vjV} V, M ${curve.m}, CP ${formatQuantity(curve.cpF, 'F')}`,
      `RS ${formatQuantity(resistanceOhm, 'Ω')}, LS ${formatQuantity(inductanceH, 'H')}`,
      breakdownV === undefined ? 'no BV' : `BV ${breakdownV} V (not a rating)`,
    ];
    return [[name, figures.join(', ')], ...labelled('', notes)];
  });
  return formatColumns([...rows, ...labelled('Not usable', unusable)]);
}
