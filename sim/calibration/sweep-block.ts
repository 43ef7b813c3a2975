import { partsOf, seenBy } from '../cell/parts.js';
import type { Design } from '../model/design.js';
import { type Polarisation, tuningFor } from '../model/group.js';
import type { Bias } from '../model/tuning-state.js';
import { createCell } from '../prediction/create-cell.js';
import { BROADSIDE } from '../scan/direction.js';
import { type Fixture, type Mismatch, NO_MISMATCH, roundTrip, sourceMatch } from './fixture.js';
import type { Reflection } from './reflection.js';

/** Several sweeps on one set of frequencies, one after another: Re Γ at `2 (sweep × points + point)`, Im Γ after it. */
export type PackedSweeps = Float64Array;

export function packSweeps(readings: readonly Reflection[]): PackedSweeps {
  return Float64Array.from(readings.flatMap(({ re, im }) => re.flatMap((value, point) => [value, im[point]])));
}

export function sweepOf(block: PackedSweeps, points: number, sweep: number): PackedSweeps {
  return block.subarray(2 * points * sweep, 2 * points * (sweep + 1));
}

export function difference(first: PackedSweeps, second: PackedSweeps): PackedSweeps {
  return first.map((value, at) => value - second[at]);
}

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** √(mean |Γ|²). */
export function rms(block: PackedSweeps): number {
  return Math.sqrt((2 * dot(block, block)) / block.length);
}

/** The mean over the sweeps, at each frequency. */
export function meanSweep(block: PackedSweeps, points: number): PackedSweeps {
  const width = 2 * points;
  const mean = new Float64Array(width);
  for (let at = 0; at < block.length; at++) mean[at % width] += (block[at] * width) / block.length;
  return mean;
}

/** What is left once the part that bias does not move is taken out. */
export function movingPart(block: PackedSweeps, points: number): PackedSweeps {
  const mean = meanSweep(block, points);
  return block.map((value, at) => value - mean[at % mean.length]);
}

/** What the analyser would read at broadside at each of `biases`, if a design and a fixture were the truth. */
export type ReadingModel = (
  design: Design,
  fixture: Fixture,
  biases: readonly Bias[],
  mismatch?: Mismatch,
) => PackedSweeps;

/** The designs given to the result may differ from `nominal` in their groups alone. */
export function readingModel(nominal: Design, frequencyHz: readonly number[], side: Polarisation): ReadingModel {
  const cell = createCell(nominal, frequencyHz);
  cell.aim(seenBy(side, BROADSIDE));
  return (design, fixture, biases, mismatch = NO_MISMATCH) => {
    const matches = sourceMatch(mismatch, frequencyHz);
    const paths = frequencyHz.map((hz) => roundTrip(fixture, hz));
    const block = new Float64Array(2 * biases.length * paths.length);
    let at = 0;
    for (const bias of biases) {
      const { gammaRe, gammaIm } = cell.sweep(partsOf(design, tuningFor(design, bias), side));
      for (let point = 0; point < paths.length; point++) {
        const { re, im } = paths[point];
        const match = matches[point];
        const loopRe = 1 - match.re * gammaRe[point] + match.im * gammaIm[point];
        const loopIm = -match.re * gammaIm[point] - match.im * gammaRe[point];
        const power = loopRe * loopRe + loopIm * loopIm;
        const echoRe = (gammaRe[point] * loopRe + gammaIm[point] * loopIm) / power;
        const echoIm = (gammaIm[point] * loopRe - gammaRe[point] * loopIm) / power;
        block[at++] = re * echoRe - im * echoIm;
        block[at++] = re * echoIm + im * echoRe;
      }
    }
    return block;
  };
}
