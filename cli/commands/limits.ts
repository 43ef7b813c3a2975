import { Command, Option } from 'commander';
import { InputError } from '../../sim/base/input-error.js';
import { describePlacement } from '../../sim/limits/placement.js';
import type { PolarisationKind } from '../../sim/limits/polarisation.js';
import { type LimitsSurvey, type OrderLimits, type PolarisationLimits, surveyLimits } from '../../sim/limits/survey.js';
import { type Band, formatBand, parseBand } from '../../sim/scan/band.js';
import { formatDirection } from '../../sim/scan/direction.js';
import { quantityOption } from '../options/quantity.js';
import { formatColumns, type OutputOptions, printResult } from '../terminal/output.js';

interface LimitsFlags extends OutputOptions {
  readonly vswr: number;
  readonly efficiency?: number;
  readonly scan: number;
  readonly phi?: number;
  readonly band?: Band;
  readonly height?: number;
  readonly superstrateEps: number;
  readonly substrateEps: number;
  readonly substrateMu: number;
}

const POLARISATION_NAMES: Record<PolarisationKind, string> = {
  linear: 'Linear',
  'dual-linear': 'Circular, from two linear and a hybrid',
  circular: 'Circular, one lossless feed',
  'circular-mid-band': 'Circular at mid-band only',
  any: 'Any, changing with frequency',
};

function ratioText(ratio: number | null | undefined): string {
  if (ratio === undefined) return '-';
  return ratio === null ? 'unbounded' : `${ratio.toFixed(2)}:1`;
}

function orderRow(limits: OrderLimits): string[] {
  const scanned = limits.scannedPlanarBandwidth;
  const isEstimate = limits.order !== null && limits.superstrateRatio !== undefined;
  return [
    String(limits.order ?? '∞'),
    limits.qBandwidth.toFixed(3),
    ratioText(limits.planarRatio),
    `${isEstimate ? '~' : ''}${ratioText(limits.superstrateRatio)}`,
    `λ/${(1 / limits.highPassHeightWavelengths).toFixed(1)}`,
    ...(scanned
      ? [ratioText(limits.anyArrayRatio), (scanned.atPhi ?? Math.min(scanned.te, scanned.tm)).toFixed(2)]
      : []),
  ];
}

function polarisationRow({ polarisation, bound, fractionalBandwidth, ratio }: PolarisationLimits): string[] {
  const sized = fractionalBandwidth === undefined ? [] : [fractionalBandwidth.toFixed(2), ratioText(ratio)];
  return [POLARISATION_NAMES[polarisation], ...(bound > 0 ? [bound.toFixed(2), ...sized] : ['none this low'])];
}

function describe(survey: LimitsSurvey): string {
  const { vswr, efficiency, maxScanDeg, phiDeg, size, bestSuperstrate, placement } = survey;
  const match = efficiency === undefined ? `VSWR ≤ ${vswr}, lossless` : `efficiency ≥ ${efficiency}`;
  const cone = phiDeg === undefined ? `${maxScanDeg}° cone` : formatDirection({ thetaDeg: maxScanDeg, phiDeg });
  const headings = [
    ['Order', '1/K_n', 'Planar', `Under ε = ${survey.superstrateEps}`, 'High-pass height'],
    ['', '', 'broadside', 'broadside', cone],
  ];
  if (size) {
    headings[0].push('Any array', 'Planar B');
    headings[1].push(cone, cone);
  }
  return [
    `Fundamental limits for ${match}${size ? `, ${formatBand(size.band)}` : ''}`,
    formatColumns([...headings, ...survey.orders.map(orderRow)]),
    '~ is an estimate for a Chebyshev match, not a limit: a circuit can pass it, but not the ∞ row.\n' +
      `The best superstrate has ε = ${bestSuperstrate.eps.toFixed(2)} and allows ${ratioText(bestSuperstrate.ratio)}.`,
    formatColumns([
      [`Polarisation (order ∞, ${cone})`, 'Bound', ...(size ? ['B', 'Any array'] : [])],
      ...survey.polarisations.map(polarisationRow),
    ]),
    placement
      ? `${phiDeg === undefined ? '' : `Over the whole ${maxScanDeg}° cone:\n`}${describePlacement(placement)}`
      : 'Add --band and --height to place an array against the limits, and for circular polarisation from one feed.',
  ].join('\n\n');
}

function run(options: LimitsFlags): void {
  const { vswr, efficiency, scan, phi, band, height, superstrateEps, substrateEps, substrateMu } = options;
  if ((band === undefined) !== (height === undefined)) throw new InputError('Give --band and --height together.');
  const survey = surveyLimits({
    vswr,
    efficiency,
    maxScanDeg: scan,
    phiDeg: phi,
    superstrateEps,
    substrate: { eps: substrateEps, mu: substrateMu },
    size: band && height ? { band, heightM: height } : undefined,
  });
  printResult(options, survey, describe);
}

export function define(): Command {
  const material = (flag: string): ((given: string) => number) => quantityOption(flag, '', 1, 100);
  return new Command('limits')
    .description('fundamental bandwidth limits of arrays over a ground plane')
    .option('--vswr <ratio>', 'worst VSWR of a lossless array', quantityOption('--vswr', '', 1.01, 20), 2)
    .addOption(
      new Option('--efficiency <share>', 'least total efficiency of a lossy array, in place of --vswr')
        .argParser(quantityOption('--efficiency', '', 0.1, 0.9999))
        .conflicts('vswr'),
    )
    .option('--scan <deg>', 'half-angle of the scan cone', quantityOption('--scan', 'deg', 0, 89), 0)
    .option(
      '--phi <deg>',
      'one azimuth at that θ, in place of the whole cone',
      quantityOption('--phi', 'deg', -360, 360),
    )
    .option('--band <low:high>', 'band, such as 1GHz:5GHz', parseBand)
    .option(
      '--height <length>',
      'height over the ground plane, such as 47mm',
      quantityOption('--height', 'm', 1e-5, 10),
    )
    .option('--superstrate-eps <eps>', 'permittivity of the superstrate', material('--superstrate-eps'), 1.7)
    .option('--substrate-eps <eps>', 'permittivity of the substrate', material('--substrate-eps'), 1)
    .option('--substrate-mu <mu>', 'permeability of the substrate', material('--substrate-mu'), 1)
    .action(run);
}
