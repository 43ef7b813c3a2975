import { formatQuantity } from '../../../sim/base/units.js';
import { percent } from '../../../sim/calibration/verdict.js';
import { formatBand } from '../../../sim/scan/band.js';
import type { Calibration } from '../../config/calibration/record.js';

/** By the end of a parameter's name. */
const PREFIXED_UNITS: Readonly<Record<string, string>> = { F: 'F', H: 'H', V: 'V', Ohm: 'Ω', S: 's' };
const PLAIN_UNITS: Readonly<Record<string, string>> = { Db: ' dB', Deg: '°' };

function formatParameter(parameter: string, value: number, digits: number): string {
  const [ending = ''] = /[A-Z][a-z]*$/.exec(parameter) ?? [];
  const rounded = Number(value.toPrecision(digits));
  if (ending in PREFIXED_UNITS) return formatQuantity(rounded, PREFIXED_UNITS[ending]);
  return `${Number(rounded.toFixed(4))}${PLAIN_UNITS[ending] ?? ''}`;
}

/** What a calibration found, as pairs of a label and its text. */
export function summariseCalibration(record: Calibration): [string, string][] {
  const { fit, predicted, groups } = record;
  const level = (amplitude: number): string => amplitude.toFixed(4);
  const worst = fit.sweeps.reduce((a, b) => (b.residual > a.residual ? b : a), { name: 'none', residual: 0 });
  const known = Object.entries(fit.capacitanceSigma).map(([name, sigma]) => `${name} ±${percent(sigma)}`);
  const origin = record.simulated ? 'simulated, not measured' : 'measured';
  const vswr = `${predicted.worstVswr.toFixed(2)} ± ${fit.vswrSigma.toFixed(2)}`;
  const efficiency = `${predicted.minEfficiency.toFixed(3)} ± ${fit.efficiencySigma.toFixed(3)}`;
  return [
    ['Calibration', `${record.name}, of rig ${record.rig} with design ${record.design}`],
    ['Made', `${record.createdAt} by ${record.by}`],
    ['Sweeps', `${record.sweepCount} over ${formatBand(record.band)}; ${origin} (${record.analyser})`],
    ['Residual |Γ|', `${level(fit.residual)} RMS, from ${level(fit.nominalResidual)} with the datasheet's diodes`],
    ['Worst sweep', `${level(worst.residual)} (${worst.name}); noise ${level(fit.noise)}, drift ${level(fit.drift)}`],
    ['Misfit', `${percent(fit.misfit)} of the response to bias`],
    ['Capacitance', `known to ${known.join(', ')}`],
    ['Predicted VSWR', `${vswr}, worst over the cone; ${predicted.uncalibratedVswr.toFixed(2)} uncalibrated`],
    ['Predicted efficiency', `${efficiency}, least over the cone`],
    [
      'Diode range',
      Object.entries(groups)
        .map(([name, { minV, maxV }]) => `${name} ${minV.toFixed(2)} to ${maxV.toFixed(2)} V`)
        .join(', '),
    ],
    ...record.warnings.map((warning): [string, string] => ['Warning', warning]),
  ];
}

/** A header, and a row for each fitted value. */
export function tabulateEstimates({ fit }: Calibration): string[][] {
  const rows = fit.estimates.map(({ group, parameter, nominal, value, sigma, resolved }) => [
    group ?? 'fixture',
    parameter,
    formatParameter(parameter, nominal, 4),
    formatParameter(parameter, value, 4),
    `± ${formatParameter(parameter, sigma, 2)}`,
    resolved ? '' : 'mostly assumed',
  ]);
  return [['Of', 'Parameter', 'Nominal', 'Fitted', '1σ', ''], ...rows];
}
