import { InputError, quote } from '../base/input-error.js';
import { formatQuantity, POWER_RANGE_DBM } from '../base/units.js';
import { type CellParts, partsOf, varactorsOf } from '../cell/parts.js';
import type { Design } from '../model/design.js';
import { type Polarisation, tuningFor, type VaractorGroup } from '../model/group.js';
import { rootWatts } from '../model/room.js';
import type { Tuning } from '../model/tuning-state.js';
import { type Band, checkBand, frequencyGrid } from '../scan/band.js';
import type { Direction } from '../scan/direction.js';
import { type Junctions, junctionsOf, noJunctions } from './junction.js';
import { type LoadedCell, loadCell } from './loaded-cell.js';
import { mixingFrequencies, type Products, productsAt } from './products.js';
import { distortionWarnings } from './warnings.js';

/** The scan direction, tuning and power for which distortion is wanted. A plan is a valid request. */
export interface DistortionRequest extends Direction {
  readonly tuning: Tuning;
  /** The carriers, inside the design's band, which is the default. Equal ends mean one carrier. */
  readonly band?: Band;
  /** Available at each element. Default: the design's. */
  readonly powerDbm?: number;
  /** From the carrier up to the intercept's second tone. Default: 0, the limit of close tones. */
  readonly spacingHz?: number;
  readonly polarisation?: Polarisation;
  /**
   * The groups whose diodes face against the others', which decides whether their harmonics add. A design does not
   * say, so by default each figure is the worst of every way round.
   */
  readonly reversed?: readonly string[];
}

/** The figures of a `Distortion`. */
export interface DistortionFigures<Value> {
  /** Radiated in both polarisations, against the radiated carrier. */
  readonly secondHarmonicDbc: Value;
  readonly thirdHarmonicDbc: Value;
  /** The available power of each of two tones at which their third-order product would radiate as much as they do. */
  readonly inputIp3Dbm: Value;
  /** What the power adds to the small-signal VSWR. */
  readonly vswrShift: Value;
  /** Above this power the expansion, and so every figure but the intercept, is not to be trusted. */
  readonly validToDbm: Value;
}

/** Predicted distortion by carrier frequency. A figure is null where it needs a frequency that the model lacks. */
export interface Distortion extends Direction, DistortionFigures<readonly (number | null)[]> {
  readonly powerDbm: number;
  readonly spacingHz: number;
  readonly polarisation: Polarisation;
  readonly frequencyHz: readonly number[];
  /** Small-signal. */
  readonly vswr: readonly number[];
  /** Each figure at its worst carrier. */
  readonly worst: DistortionFigures<{ readonly value: number; readonly frequencyHz: number } | null>;
  /** Whether `powerDbm` is within `validToDbm` at every carrier that has figures. False if none has. */
  readonly valid: boolean;
  readonly warnings: readonly string[];
}

/** Levels stop here, so that they stay finite and survive JSON. */
const LEVEL_LIMIT_DB = 200;

function levelDb(powerRatio: number): number {
  return Math.max(-LEVEL_LIMIT_DB, Math.min(LEVEL_LIMIT_DB, 10 * Math.log10(powerRatio)));
}

/** The index of the value with the largest `badness`, or −1 if all are null. */
function worstIndex(values: readonly (number | null)[], badness: (value: number) => number): number {
  const scores = values.map((value) => (value === null ? Number.NaN : badness(value)));
  return scores.indexOf(Math.max(...scores.filter((score) => !Number.isNaN(score))));
}

/**
 * The junctions in each place of the cell, for each way round that the groups may face. Turning a group changes the
 * sign of its even term; turning all of them changes no level.
 */
function orientations(
  { elements }: LoadedCell,
  groups: readonly VaractorGroup[],
  parts: CellParts,
  { tuning, reversed }: DistortionRequest,
): Junctions[][] {
  const names = groups.map(({ name }) => name);
  const unknown = reversed?.find((name) => !names.includes(name));
  if (unknown !== undefined) {
    throw new InputError(`${quote(unknown)} cannot be reversed: the varactor groups are ${names.join(', ')}.`);
  }
  const everyWay = names
    .slice(1)
    .reduce<string[][]>((ways, name) => ways.flatMap((way) => [way, [...way, name]]), [[]]);
  const placed = elements.map((element) => {
    const group = groups.find((each) => each.element === element);
    return { group, junctions: group ? junctionsOf(group, tuning[group.name].diodeV) : noJunctions(parts[element]) };
  });
  return (reversed ? [reversed] : everyWay).map((way) =>
    placed.map(({ group, junctions }) =>
      group && way.includes(group.name) ? { ...junctions, quadratic: -junctions.quadratic } : junctions,
    ),
  );
}

/** @param products By carrier, and then by orientation, of which each figure takes the worst. */
function figuresFrom(
  products: readonly (readonly Products[])[],
  frequencyHz: readonly number[],
  powerDbm: number,
): Pick<Distortion, keyof DistortionFigures<unknown> | 'worst'> {
  const worst: Partial<Record<keyof DistortionFigures<unknown>, Distortion['worst']['vswrShift']>> = {};
  const figure = (
    name: keyof typeof worst,
    from: keyof Products,
    convert: (value: number) => number,
    badness: (value: number) => number,
  ): (number | null)[] => {
    const values = products.map((ways) => {
      const candidates = ways.map(({ [from]: value }) => (value === null ? null : convert(value)));
      return candidates[worstIndex(candidates, badness)] ?? null;
    });
    const at = worstIndex(values, badness);
    const value = values[at] ?? null;
    worst[name] = value === null ? null : { value, frequencyHz: frequencyHz[at] };
    return values;
  };
  const milliwatts = 10 ** (powerDbm / 10);
  const [higher, lower] = [(value: number): number => value, (value: number): number => -value];
  return {
    secondHarmonicDbc: figure('secondHarmonicDbc', 'second', levelDb, higher),
    thirdHarmonicDbc: figure('thirdHarmonicDbc', 'third', levelDb, higher),
    inputIp3Dbm: figure('inputIp3Dbm', 'intermodulation', (ratio) => levelDb(milliwatts / Math.sqrt(ratio)), lower),
    vswrShift: figure('vswrShift', 'vswrShift', (shift) => shift, Math.abs),
    validToDbm: figure('validToDbm', 'margin', (ratio) => levelDb(milliwatts * ratio), lower),
    worst: worst as Distortion['worst'],
  };
}

function checkPower(powerDbm: number | undefined): number {
  if (powerDbm === undefined) {
    throw new InputError('Distortion needs the RF power at each element. Give --power, such as 0dBm, or powerDbm.');
  }
  const [least, most] = POWER_RANGE_DBM;
  if (powerDbm >= least && powerDbm <= most) return powerDbm;
  throw new InputError(`The power must be from ${least} to ${most} dBm; got ${quote(powerDbm)}.`, 'out_of_range');
}

function checkSpacing(spacingHz: number, { lowHz }: Band): void {
  if (spacingHz >= 0 && spacingHz <= lowHz / 2) return;
  throw new InputError(
    `The tones' spacing must be from 0 Hz to half the lowest carrier, ${formatQuantity(lowHz / 2, 'Hz')}; got ${quote(spacingHz)}.`,
    'out_of_range',
  );
}

/** The second and third harmonic, the third-order intercept and the shift in VSWR, by the Volterra method. */
export function predictDistortion(design: Design, request: DistortionRequest): Distortion {
  const { thetaDeg, phiDeg, spacingHz = 0, polarisation = 'x' } = request;
  // The capacitance and its slopes must come from one bias, so only the volts of a tuning are read.
  const bias = Object.fromEntries(Object.entries(request.tuning).map(([name, { diodeV }]) => [name, diodeV]));
  const parts = partsOf(design, tuningFor(design, bias), polarisation);
  const groups = varactorsOf(design, polarisation);
  if (groups.length === 0) throw new InputError(`Design ${quote(design.name)} has no varactors to distort.`);
  const powerDbm = checkPower(request.powerDbm ?? design.powerDbm);
  const band = checkBand(request.band ?? design.band, design.band);
  checkSpacing(spacingHz, band);

  const frequencyHz = band.lowHz === band.highHz ? [band.lowHz] : [...frequencyGrid(band)];
  const mixedHz = frequencyHz.flatMap((hz) => mixingFrequencies(hz, spacingHz));
  const cell = loadCell(design, parts, polarisation, request, mixedHz);
  const ways = orientations(cell, groups, parts, request);
  const waveV2 = cell.waveV2PerW * rootWatts(powerDbm) ** 2;
  const products = frequencyHz.map((hz) => ways.map((way) => productsAt(cell, way, { hz, spacingHz, waveV2 })));
  const figures = figuresFrom(products, frequencyHz, powerDbm);
  const result = {
    thetaDeg,
    phiDeg,
    powerDbm,
    spacingHz,
    polarisation,
    frequencyHz,
    vswr: products.map(([{ vswr }]) => vswr),
    ...figures,
    valid: powerDbm <= (figures.worst.validToDbm?.value ?? -Infinity),
  };
  return { ...result, warnings: distortionWarnings(design, result) };
}
