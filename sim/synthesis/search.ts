// One start of the search for a circuit's fixed values.

import { type Random, seededRandom } from '../base/random.js';
import type { Band } from '../scan/band.js';
import type { Direction } from '../scan/direction.js';
import { CmaEs } from './cma-es.js';
import { check, type GridScore, type Reserve, ScoringGrid, withMargins } from './scoring.js';
import { type CircuitDesign, designAt, roundDown, type SearchSpace, templatePoint } from './space.js';

/** What a design search may vary, and what it aims for. */
export interface Problem extends SearchSpace {
  /** Keeps the top of the template's band and seeks the lowest low end. */
  readonly widest?: boolean;
  /** Only these, in place of the whole cone. */
  readonly directions?: readonly Direction[];
  /** Starts near the template's values, not at random. */
  readonly refine?: boolean;
  readonly reserve?: Reserve;
}

/** A design, scored on the check grid. */
export interface Candidate extends GridScore {
  readonly design: CircuitDesign;
  readonly point: readonly number[];
  /** Less is better. */
  readonly cost: number;
}

const POPULATION = 32;
const GENERATIONS_PER_CHECK = 20;
const MAX_CHECKS = 40;
/** A descent ends after this many checks without progress. */
const PATIENCE = 3;
/** Misses closer than this are equal: 0.05% of VSWR. */
const TOLERANCE = 5e-4;
/** Step sizes from a random point and from a good one; a coordinate's whole range is 1. */
const WIDE_STEP = 0.25;
const NEAR_STEP = 0.04;

const MAX_BANDS = 10;
const MAX_RATIO = 30;
/** The widest band is found when its miss is this near under 0. */
const BAND_TOLERANCE = 2e-3;
/** The price of a miss against ln(ratio). Bandwidth gained by missing never repays it. */
const MISS_WEIGHT = 10;

/** Evolves from a point on one band, and gives the best candidate once progress stops. */
function* descend(problem: Problem, evolution: CmaEs, sample: ScoringGrid): Generator<Candidate, Candidate> {
  const objective = (point: readonly number[], ceiling: number): number =>
    sample.missOf(withMargins(designAt(problem, point).design, problem.reserve), ceiling);
  let best: Candidate | undefined;
  for (let checks = 1, idle = 0; ; checks++) {
    const trials = Array.from({ length: GENERATIONS_PER_CHECK }, () => evolution.advance(objective));
    const { point, cost: sampledMiss } = trials.reduce((a, b) => (b.cost < a.cost ? b : a));
    const candidate = candidateAt(problem, point);
    yield candidate;
    if (candidate.miss > sampledMiss + TOLERANCE) sample.learn(candidate.worstAt);
    idle = best && candidate.miss > best.miss - TOLERANCE ? idle + 1 : 0;
    if (!best || candidate.miss < best.miss) best = candidate;
    if (idle === PATIENCE || checks === MAX_CHECKS) return best;
  }
}

function logRatio({ lowHz, highHz }: Band): number {
  return Math.log(highHz / lowHz);
}

function candidateAt(problem: Problem, point: readonly number[]): Candidate {
  const { design } = designAt(problem, point);
  const checked = check(withMargins(design, problem.reserve), problem.directions);
  const cost = problem.widest ? MISS_WEIGHT * Math.max(0, checked.miss) - logRatio(design.band) : checked.miss;
  return { ...checked, design, point, cost };
}

/** A secant step in ln(ratio) toward the band that is only just met. The slope is near 1, so it is held near that. */
function nextBand(last: Candidate, before: Candidate | undefined): Band {
  const { band } = last.design;
  const secant = before ? (last.miss - before.miss) / (logRatio(band) - logRatio(before.design.band)) : 1;
  const slope = Math.max(0.4, Math.min(4, secant));
  const step = Math.max(-0.5, Math.min(0.5, -(last.miss + BAND_TOLERANCE / 2) / slope));
  const ratio = Math.min(MAX_RATIO, Math.exp(logRatio(band) + step));
  return { lowHz: Math.min(band.highHz, roundDown(band.highHz / ratio)), highHz: band.highHz };
}

function* widen(problem: Problem, first: Candidate, sample: ScoringGrid, random: Random): Generator<Candidate> {
  let last = first;
  let before: Candidate | undefined;
  for (let bands = 1; bands < MAX_BANDS && (last.miss > 0 || last.miss < -BAND_TOLERANCE); bands++) {
    const band = nextBand(last, before);
    if (band.lowHz === last.design.band.lowHz) return;
    const evolution = new CmaEs(last.point, NEAR_STEP, POPULATION, random);
    before = last;
    last = yield* descend({ ...problem, template: { ...problem.template, band } }, evolution, sample);
  }
}

/** Yields a checked candidate at intervals, until progress stops. The same seed gives the same candidates. */
export function* search(problem: Problem, seed: number): Generator<Candidate> {
  const random = seededRandom(seed);
  const sample = new ScoringGrid(problem.template.maxScanDeg, problem.directions);
  const own = templatePoint(problem);
  if (problem.refine) yield candidateAt(problem, own);
  const evolution = problem.refine
    ? new CmaEs(own, NEAR_STEP, POPULATION, random)
    : new CmaEs(own.map(random), WIDE_STEP, POPULATION, random);
  const first = yield* descend(problem, evolution, sample);
  if (problem.widest) yield* widen(problem, first, sample, random);
}
