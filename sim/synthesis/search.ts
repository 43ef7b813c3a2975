// One start of the search for a design's fixed values.

import { type Random, seededRandom } from '../base/random.js';
import type { Design } from '../model/design.js';
import type { Band } from '../scan/band.js';
import type { Direction } from '../scan/direction.js';
import { CmaEs } from './cma-es.js';
import { diodeCount, type StringChoices, withoutSwing, withString } from './diode-strings.js';
import { check, type GridScore, type Reserve, withMargins, worstOf } from './scoring.js';
import { ScoringGrid } from './scoring-grid.js';
import {
  type CircuitDesign,
  designAt,
  roundDown,
  type SearchableDesign,
  type SearchSpace,
  templatePoint,
} from './space.js';
import { deviationsOf } from './tolerance.js';

/** What a design search may vary, and what it aims for. */
export interface Problem<Template extends SearchableDesign = CircuitDesign> extends SearchSpace<Template> {
  /** Keeps the top of the template's band and seeks the lowest low end. */
  readonly widest?: boolean;
  /** Only these, in place of the whole cone. */
  readonly directions?: readonly Direction[];
  /** Starts near the template's values, not at random. */
  readonly refine?: boolean;
  readonly reserve?: Reserve;
  /** The diodes and counts to choose among, for the template's RF power. By default its own are kept. */
  readonly strings?: StringChoices;
}

/** A design, scored on the check grid. */
export interface Candidate<Found extends SearchableDesign = CircuitDesign> extends GridScore {
  readonly design: Found;
  readonly point: readonly number[];
  /** Less is better. */
  readonly cost: number;
}

type AnyProblem = Problem<SearchableDesign>;
type AnyCandidate = Candidate<SearchableDesign>;

/**
 * A descent is checked every so many `generations`, and ends after `patience` checks without progress. Misses closer
 * than `resolution` are equal: 5e-4 is 0.05% of VSWR. A trial of a geometry costs a hundred of a circuit.
 */
const EFFORT = {
  circuit: { population: 32, generations: 20, patience: 3, resolution: 5e-4, nearStep: 0.04 },
  geometry: { population: 16, generations: 22, patience: 2, resolution: 1e-3, nearStep: 0.02 },
} as const;
const MAX_CHECKS = 40;
/** The step size from a random point; a coordinate's whole range is 1. From a good point it is `nearStep`. */
const WIDE_STEP = 0.25;

const MAX_BANDS = 10;
const MAX_RATIO = 30;
/** The widest band is found when its miss is this near under 0. */
const BAND_TOLERANCE = 2e-3;
/** The price of a miss against ln(ratio). Bandwidth gained by missing never repays it. */
const MISS_WEIGHT = 10;

/** The price of ln(diodes in a half cell): twice as many must bring 1.4% of VSWR or of band. */
const DIODE_WEIGHT = 0.02;
/** Strings are exchanged until this many exchanges in a row have brought nothing, or this many in all. */
const STRING_PATIENCE = 3;
const MAX_EXCHANGES = 12;
/** Ranks a design that has not been tried against the tolerance behind any that has. */
const UNTRIED_COST = 1000;

/** What the descents of one start share. */
interface Start {
  readonly sample: ScoringGrid;
  readonly random: Random;
}

/** The design, and what it may turn out as within the problem's tolerance. All must meet the limits. */
function casesOf({ reserve, tolerance }: AnyProblem, design: Design): Design[] {
  const aimed = withMargins(design, reserve);
  return [aimed, ...deviationsOf(aimed, tolerance).map((deviation) => deviation.design)];
}

/** Evolves on one band, from a good point or else at random, and gives the best candidate once progress stops. */
function* descend(
  problem: AnyProblem,
  from: readonly number[] | undefined,
  { sample, random }: Start,
): Generator<AnyCandidate, AnyCandidate> {
  const { population, generations, patience, resolution, nearStep } = EFFORT[problem.template.model.kind];
  const evolution = new CmaEs(
    from ?? templatePoint(problem).map(random),
    from ? nearStep : WIDE_STEP,
    population,
    random,
  );
  const objective = (point: readonly number[], ceiling: number): number =>
    sample.missOf(casesOf(problem, designAt(problem, point).design), ceiling);
  let best: AnyCandidate | undefined;
  for (let checks = 1, idle = 0; ; checks++) {
    const trials = Array.from({ length: generations }, () => evolution.advance(objective));
    const { point, cost: sampledMiss } = trials.reduce((a, b) => (b.cost < a.cost ? b : a));
    const candidate = candidateAt(problem, point);
    yield candidate;
    if (candidate.miss > sampledMiss + resolution) sample.learn(candidate.worstAt);
    sample.follow(withMargins(candidate.design, problem.reserve));
    idle = best && candidate.miss > best.miss - resolution ? idle + 1 : 0;
    if (!best || candidate.miss < best.miss) best = candidate;
    if (idle === patience || checks === MAX_CHECKS) return best;
  }
}

function logRatio({ lowHz, highHz }: Band): number {
  return Math.log(highHz / lowHz);
}

function diodePrice(design: Design): number {
  return DIODE_WEIGHT * Math.log(diodeCount(design));
}

/** Where the diodes are chosen too, no saving of them repays a miss. */
function costOf({ widest, strings }: AnyProblem, design: Design, miss: number): number {
  const price = strings ? diodePrice(design) : 0;
  if (widest) return MISS_WEIGHT * Math.max(0, miss) - logRatio(design.band) + price;
  return strings && miss > 0 ? 1 + MISS_WEIGHT * miss + price : miss + price;
}

function candidateAt(problem: AnyProblem, point: readonly number[]): AnyCandidate {
  const { design } = designAt(problem, point);
  const checked = worstOf(casesOf(problem, design).map((each) => check(each, problem.directions)));
  return { ...checked, design, point, cost: costOf(problem, design, checked.miss) };
}

/** The design with the string at one of `elements` that does best as the other values stand. */
function bestExchange(
  problem: AnyProblem,
  design: SearchableDesign,
  elements: readonly string[],
  missOf: (trial: SearchableDesign, ceiling: number) => number,
): SearchableDesign | undefined {
  let best: SearchableDesign | undefined;
  let leastCost = Infinity;
  for (const element of elements) {
    for (const string of problem.strings?.[element] ?? []) {
      const space = { ...problem, template: withString(design, element, string, problem.template) };
      const trial = designAt(space, templatePoint(space)).design;
      const cost = missOf(trial, leastCost - diodePrice(trial)) + diodePrice(trial);
      if (cost < leastCost) [best, leastCost] = [trial, cost];
    }
  }
  return best;
}

/**
 * From the best values for a small signal, which strings can at best come near: gives each element in turn its best
 * string, then exchanges one string at a time. The values are searched again after each exchange.
 */
function* chooseStrings(
  problem: AnyProblem,
  smallSignal: SearchableDesign,
  start: Start,
): Generator<AnyCandidate, AnyCandidate> {
  const elements = Object.keys(problem.strings ?? {});
  const missOf = (trial: Design, ceiling: number): number => start.sample.missOf(casesOf(problem, trial), ceiling);
  const keyOf = ({ groups }: Design): string => JSON.stringify(groups.filter(({ kind }) => kind === 'varactor'));
  const tried = new Set<string>();
  const settle = (template: SearchableDesign): Generator<AnyCandidate, AnyCandidate> => {
    const near = { ...problem, template };
    tried.add(keyOf(template));
    return descend(near, templatePoint(near), start);
  };

  let design = { ...problem.template, model: smallSignal.model, fixed: smallSignal.fixed } as SearchableDesign;
  for (const [index, element] of elements.entries()) {
    const later = elements.slice(index + 1);
    design =
      bestExchange(problem, design, [element], (trial, ceiling) => missOf(withoutSwing(trial, later), ceiling)) ??
      design;
  }
  let best = yield* settle(design);
  for (let exchanges = 0, idle = 0; exchanges < MAX_EXCHANGES && idle < STRING_PATIENCE; exchanges++) {
    // A design that meets its limits gains most by fewer diodes, and one that misses by as many or more.
    const { miss, design: present } = best;
    const isWanted = (trial: Design): boolean =>
      !tried.has(keyOf(trial)) && (problem.widest || diodeCount(trial) < diodeCount(present) === miss <= 0);
    const next = bestExchange(problem, present, elements, (trial, ceiling) =>
      isWanted(trial) ? missOf(trial, ceiling) : Infinity,
    );
    if (!next) break;
    const found = yield* settle(next);
    idle = found.cost < best.cost ? 0 : idle + 1;
    if (idle === 0) best = found;
  }
  return best;
}

/** A secant step in ln(ratio) toward the band that is only just met. The slope is near 1, so it is held near that. */
function nextBand(last: AnyCandidate, before: AnyCandidate | undefined): Band {
  const { band } = last.design;
  const secant = before ? (last.miss - before.miss) / (logRatio(band) - logRatio(before.design.band)) : 1;
  const slope = Math.max(0.4, Math.min(4, secant));
  const step = Math.max(-0.5, Math.min(0.5, -(last.miss + BAND_TOLERANCE / 2) / slope));
  const ratio = Math.min(MAX_RATIO, Math.exp(logRatio(band) + step));
  return { lowHz: Math.min(band.highHz, roundDown(band.highHz / ratio)), highHz: band.highHz };
}

function* widen(problem: AnyProblem, first: AnyCandidate, start: Start): Generator<AnyCandidate> {
  let last = first;
  let before: AnyCandidate | undefined;
  for (let bands = 1; bands < MAX_BANDS && (last.miss > 0 || last.miss < -BAND_TOLERANCE); bands++) {
    const band = nextBand(last, before);
    if (band.lowHz === last.design.band.lowHz) return;
    before = last;
    last = yield* descend({ ...problem, template: { ...problem.template, band } }, last.point, start);
  }
}

/** Passes on what `change` makes of each of a descent's candidates, and gives its best as it is. */
function* relay(
  descent: Generator<AnyCandidate, AnyCandidate>,
  change: (candidate: AnyCandidate) => AnyCandidate[],
): Generator<AnyCandidate, AnyCandidate> {
  for (;;) {
    const { done, value } = descent.next();
    if (done) return value;
    yield* change(value);
  }
}

/** The first band's best. Swing and tolerances make a trial dear, so the search finds its way without them. */
function* firstDescent(
  problem: AnyProblem,
  from: readonly number[] | undefined,
  start: Start,
): Generator<AnyCandidate, AnyCandidate> {
  const exact = { ...problem, tolerance: undefined };
  if (problem.strings) {
    const template = withoutSwing(problem.template, Object.keys(problem.strings));
    const smallSignal = yield* relay(descend({ ...exact, template }, from, start), () => []);
    return yield* chooseStrings(problem, smallSignal.design, start);
  }
  if (!problem.tolerance || from) return yield* descend(problem, from, start);
  const { point } = yield* relay(descend(exact, from, start), (found) => [
    { ...found, cost: found.cost + UNTRIED_COST },
  ]);
  return yield* descend(problem, point, start);
}

/** Yields a checked candidate at intervals, until progress stops. The same seed gives the same candidates. */
export function* search(problem: AnyProblem, seed: number): Generator<AnyCandidate> {
  const { template, directions, refine, strings, widest } = problem;
  const start = { random: seededRandom(seed), sample: new ScoringGrid(template.maxScanDeg, directions) };
  const own = refine ? templatePoint(problem) : undefined;
  if (own) yield candidateAt(problem, own);
  const first = yield* firstDescent(problem, own, start);
  if (widest) yield* widen(strings ? { ...problem, template: first.design } : problem, first, start);
}
