import { InputError } from '../base/input-error.js';
import { polarisationsOf, seenBy } from '../cell/parts.js';
import type { Design } from '../model/design.js';
import type { Bias } from '../model/tuning-state.js';
import { floorShortfall, roomShortfallDb, worseScore } from '../prediction/shortfall.js';
import type { Score } from '../prediction/sweep.js';
import { type Band, frequencyGrid } from '../scan/band.js';
import type { Direction } from '../scan/direction.js';
import { CellTuner, type TunerSettings } from './cell-tuner.js';
import { hasRoom, noRoom, POWER_MARGIN_DB } from './keep-room.js';

/** A bias and its score. With two polarisations, the worse of their scores. */
export interface Tuned extends Score {
  readonly bias: Bias;
  /** False if no bias holds the design's floors; `bias` is then the one that comes nearest. */
  readonly floorHeld: boolean;
  /** False if no bias has room for the design's power; `bias` is then the one with room for most, `safePowerDbm`. */
  readonly roomHeld: boolean;
}

export interface TunerOptions {
  /** A looser search in about half the time, for ranking trial designs. A geometry is solved only where it is asked. */
  readonly coarse?: boolean;
}

const FINE: TunerSettings = { scanStep: 0.08, starts: 4, tolerance: 5e-5 };
const COARSE: TunerSettings = { scanStep: 0.2, starts: 2, tolerance: 5e-4, isOneOff: true };

/** The bias of least worst VSWR over `band` that has room for the design's power and holds its floors. */
export function tune(design: Design, direction: Direction, band: Band = design.band): Tuned {
  return createTuner(design, frequencyGrid(band, band.lowHz === band.highHz ? 1 : undefined))(direction);
}

/**
 * `tune` on chosen frequencies, set up once for many directions. A result never depends on earlier calls, so
 * directions may be shared among workers in any way.
 */
export function createTuner(
  design: Design,
  frequencyHz: ArrayLike<number>,
  { coarse = false }: TunerOptions = {},
): (direction: Direction) => Tuned {
  if (frequencyHz.length === 0) throw new InputError('Tuning needs at least one frequency.');
  const sides = polarisationsOf(design).map((side) => ({
    side,
    tuner: new CellTuner(design, side, frequencyHz, coarse ? COARSE : FINE),
  }));
  return (direction) => {
    const bias: Record<string, number> = {};
    const scores = sides.map(({ side, tuner }) => tuner.tune(seenBy(side, direction), bias));
    const score = scores.reduce(worseScore);
    const floorHeld = floorShortfall(design, score) <= 0;
    return { bias, ...score, floorHeld, roomHeld: roomShortfallDb(design, score) <= 0 };
  };
}

/** Efficiency kept in hand when tuning, for what interpolation and a DAC's rounding take. */
const EFFICIENCY_MARGIN = 0.002;

/** The design to tune for, if the bias will be applied and must still hold the floors and have room. */
export function withEfficiencyMargin(design: Design): Design {
  const { efficiencyFloor, coPolarFloor, powerDbm } = design;
  return {
    ...design,
    efficiencyFloor: efficiencyFloor + EFFICIENCY_MARGIN,
    ...(coPolarFloor !== undefined && { coPolarFloor: coPolarFloor + EFFICIENCY_MARGIN }),
    ...(powerDbm !== undefined && { powerDbm: powerDbm + POWER_MARGIN_DB }),
  };
}

/**
 * The bias that a table would hold for this direction and band, solved on the spot.
 * @throws InputError if none has room for the design's power.
 */
export function solveBias(design: Design, direction: Direction, band: Band): Bias {
  const tuned = tune(withEfficiencyMargin(design), direction, band);
  if (!hasRoom(design, tuned)) throw noRoom(design, tuned.safePowerDbm ?? Number.NaN, direction);
  return tuned.bias;
}
