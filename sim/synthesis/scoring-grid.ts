// How the search ranks its trials quickly: on a few directions and frequencies.

import type { Design } from '../model/design.js';
import { worseScore } from '../prediction/shortfall.js';
import type { Score } from '../prediction/sweep.js';
import { type Band, frequencyGrid, SWEEP_POINTS } from '../scan/band.js';
import { BROADSIDE, type Direction } from '../scan/direction.js';
import { createTuner } from '../tuning/tune.js';
import { findPeaks } from './peaks.js';
import { CHECK_STEP_DEG, missOf, threeAngles } from './scoring.js';

const FIRST_POINTS = 41;
/** A geometry's frequencies each cost a field solution, so it has fewer, and adds those where the best trial peaks. */
const GEOMETRY_POINTS = 17;
/** Peaks within this of the worst miss, a log ratio of VSWR, may be the worst of the next trial. */
const NEAR_MISS = 0.2;

/** A direction of the sample. */
interface ScoredDirection {
  readonly direction: Direction;
  /** Where a geometry peaked at the last two checks, the later first. */
  peaksHz: readonly (readonly number[])[];
  /** Set once a geometry has had a resonance here that samples would miss. It moves, so each trial is searched for it. */
  isResonant: boolean;
}

function likelyWorst(maxScanDeg: number): Direction[] {
  if (maxScanDeg === 0) return [BROADSIDE];
  const insideDeg = CHECK_STEP_DEG * Math.round((0.75 * maxScanDeg) / CHECK_STEP_DEG);
  return [
    ...threeAngles(maxScanDeg),
    { thetaDeg: maxScanDeg, phiDeg: 45 },
    { thetaDeg: Math.min(insideDeg, maxScanDeg), phiDeg: 90 },
  ];
}

function probeAt(direction: Direction): ScoredDirection {
  return { direction, peaksHz: [], isResonant: false };
}

/** Closer together at the low end, where the match changes fastest. */
function geometryFrequencies({ lowHz, highHz }: Band, { peaksHz }: ScoredDirection): number[] {
  const roots = frequencyGrid({ lowHz: Math.sqrt(lowHz), highHz: Math.sqrt(highHz) }, GEOMETRY_POINTS);
  const inside = [...Array.from(roots.subarray(1, -1), (root) => root * root), ...peaksHz.flat()];
  return [...new Set([lowHz, ...inside.filter((hz) => hz > lowHz && hz < highHz), highHz])].sort((a, b) => a - b);
}

/** The worst of `missAt` over `items`. It gives up once past `ceiling`, and moves the item that showed it to the front. */
function worstMiss<Item>(items: Item[], ceiling: number, missAt: (item: Item) => number): number {
  let miss = -Infinity;
  for (const [index, item] of items.entries()) {
    miss = Math.max(miss, missAt(item));
    if (miss <= ceiling) continue;
    items.unshift(...items.splice(index, 1));
    break;
  }
  return miss;
}

/** The few directions and frequencies on which trials are scored. It grows where a check shows it to be blind. */
export class ScoringGrid {
  private readonly probes: ScoredDirection[];
  private readonly caseOrder: number[] = [];
  private points = FIRST_POINTS;

  constructor(maxScanDeg: number, directions: readonly Direction[] = likelyWorst(maxScanDeg)) {
    this.probes = directions.map(probeAt);
  }

  /** The worst miss of a trial's `cases`, which are as many for every trial. It may stop once past `ceiling`. */
  missOf(cases: readonly Design[], ceiling: number): number {
    while (this.caseOrder.length < cases.length) this.caseOrder.push(this.caseOrder.length);
    return worstMiss(this.caseOrder, ceiling, (index) => {
      const scoreAt = this.scorerFor(cases[index], ceiling);
      return worstMiss(this.probes, ceiling, (probe) => missOf(cases[index], scoreAt(probe)));
    });
  }

  private scorerFor(design: Design, ceiling: number): (probe: ScoredDirection) => Score {
    if (design.model.kind !== 'geometry') {
      const tune = createTuner(design, frequencyGrid(design.band, this.points), { coarse: true });
      return ({ direction }) => tune(direction);
    }
    return (probe) => {
      const tuned = createTuner(design, geometryFrequencies(design.band, probe), { coarse: true })(probe.direction);
      if (!probe.isResonant || missOf(design, tuned) > ceiling) return tuned;
      return findPeaks(design, probe.direction, tuned.bias, true).reduce<Score>(worseScore, tuned);
    };
  }

  /** Takes in a direction that was worse than the sample. If it is sampled already, the frequencies were too few. */
  learn(worst: Direction): void {
    const isSampled = this.probes.some(
      ({ direction }) => direction.thetaDeg === worst.thetaDeg && direction.phiDeg === worst.phiDeg,
    );
    if (isSampled) this.points = Math.min(SWEEP_POINTS, 2 * this.points - 1);
    else this.probes.unshift(probeAt(worst));
  }

  /** Takes in the frequencies at which a geometry peaks, which its neighbours in the search will nearly share. */
  follow(design: Design): void {
    if (design.model.kind !== 'geometry') return;
    const tune = createTuner(design, frequencyGrid(design.band));
    const found = this.probes.map(({ direction }) => findPeaks(design, direction, tune(direction).bias));
    const worst = Math.max(...found.flat().map((peak) => missOf(design, peak)));
    for (const [index, probe] of this.probes.entries()) {
      const near = found[index].filter((peak) => missOf(design, peak) > Math.min(0, worst) - NEAR_MISS);
      probe.peaksHz = [near.map(({ frequencyHz }) => frequencyHz), ...probe.peaksHz.slice(0, 1)];
      probe.isResonant ||= near.some(({ isNarrow }) => isNarrow);
    }
  }
}
