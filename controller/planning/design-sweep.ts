import { InputError } from '../../sim/base/input-error.js';
import { formatQuantity } from '../../sim/base/units.js';
import { polarisationsOf } from '../../sim/cell/parts.js';
import type { Design } from '../../sim/model/design.js';
import { commandRange, type Polarisation, tuningFor } from '../../sim/model/group.js';
import type { Bias, Tuning } from '../../sim/model/tuning-state.js';
import { type BandResponse, predictor, sweep } from '../../sim/prediction/sweep.js';
import { type Band, formatBand, frequencyGrid } from '../../sim/scan/band.js';
import { checkDirection, type Direction } from '../../sim/scan/direction.js';
import { modelCautions } from '../config/design/cautions.js';
import { checkBias } from './planner.js';

const MAX_FREQUENCIES = 2001;
/** A frequency further outside the band than this factor is taken for a slip of the unit. */
const BEYOND_BAND = 10;

export interface DesignSweepRequest extends Direction {
  readonly bias: Bias;
  /** Default: evenly across the design's band. */
  readonly frequencyHz?: readonly number[];
  /** Default: the worse, at each frequency, of those that the design has. */
  readonly polarisation?: Polarisation;
}

/** What a design's model predicts at a bias chosen by hand. */
export interface DesignSweep extends Direction, BandResponse {
  readonly design: string;
  readonly tuning: Tuning;
  readonly polarisations: readonly Polarisation[];
  /** The reflection at the feed. Null where two polarisations are swept. */
  readonly gammaRe: readonly number[] | null;
  readonly gammaIm: readonly number[] | null;
  readonly warnings: readonly string[];
}

function requireEveryGroup(bias: Bias, { name, groups }: Design): void {
  const given = Object.keys(bias);
  if (groups.length === 0 && given.length > 0) throw new InputError(`${name} is not tuned, so it takes no bias.`);
  const missing = groups.filter((group) => !given.includes(group.name));
  // A name that is not a group's is more likely misspelt than spare, and `checkBias` says so.
  if (missing.length === 0 || given.length + missing.length > groups.length) return;
  const ranges = missing.map((group) => {
    const { minV, maxV } = commandRange(group);
    return `${group.name} (${formatQuantity(minV, 'V')} to ${formatQuantity(maxV, 'V')})`;
  });
  const example = groups.map((group) => `${group.name}=${Number(commandRange(group).maxV.toPrecision(4))}V`);
  throw new InputError(`${name} needs a bias for ${ranges.join(', ')}, as in --bias ${example.join(',')}.`);
}

function checkFrequencies(frequencyHz: readonly number[], band: Band): void {
  if (frequencyHz.length > MAX_FREQUENCIES) {
    throw new InputError(`A sweep has at most ${MAX_FREQUENCIES} frequencies; got ${frequencyHz.length}.`, 'too_large');
  }
  const far = frequencyHz.find((hz) => !(hz >= band.lowHz / BEYOND_BAND && hz <= band.highHz * BEYOND_BAND));
  if (far === undefined) return;
  throw new InputError(
    `${formatQuantity(far, 'Hz')} is far outside the design's band, ${formatBand(band)}. ` +
      'Give each frequency its unit and a decimal point, as in 1.5GHz,2GHz.',
    'out_of_range',
  );
}

/** Checks the request, and sweeps the design as its file describes it: no rig and no calibration. */
export function sweepDesign(design: Design, request: DesignSweepRequest): DesignSweep {
  const { band } = design;
  const direction = checkDirection(request, design.maxScanDeg);
  requireEveryGroup(request.bias, design);
  const tuning = tuningFor(design, checkBias(request.bias, design));
  const frequencyHz = request.frequencyHz ?? [...frequencyGrid(band)];
  checkFrequencies(frequencyHz, band);
  const polarisations = request.polarisation ? [request.polarisation] : polarisationsOf(design);
  const only = polarisations.length === 1 ? sweep(design, direction, tuning, frequencyHz, polarisations[0]) : undefined;
  const warnings = [...modelCautions(design)];
  if (frequencyHz.some((hz) => hz < band.lowHz || hz > band.highHz)) {
    warnings.push(`The sweep reaches outside the design's band, ${formatBand(band)}.`);
  }
  return {
    design: design.name,
    ...direction,
    tuning,
    polarisations,
    ...predictor(design, frequencyHz, request.polarisation)(direction, tuning),
    gammaRe: only?.gammaRe ?? null,
    gammaIm: only?.gammaIm ?? null,
    warnings,
  };
}
