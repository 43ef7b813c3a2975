import { extname } from 'node:path';
import { parse } from 'yaml';
import { InputError } from '../../../sim/base/input-error.js';
import { formatQuantity } from '../../../sim/base/units.js';
import { placeStackup } from '../../../sim/limits/design-placement.js';
import { checkDesignRules, type RuleCheck } from '../../../sim/limits/design-rules.js';
import type { Placement } from '../../../sim/limits/placement.js';
import type { Design } from '../../../sim/model/design.js';
import type { Bias } from '../../../sim/model/tuning-state.js';
import { formatPower } from '../../../sim/prediction/rf-power.js';
import { floorShortfall } from '../../../sim/prediction/shortfall.js';
import { coneDirections, type Verification, verifyCone } from '../../../sim/prediction/verify.js';
import { formatBand } from '../../../sim/scan/band.js';
import type { Direction } from '../../../sim/scan/direction.js';
import { type ActiveConstraint, findBindings } from '../../../sim/synthesis/binding.js';
import { type DiodeBudget, diodeBudgets } from '../../../sim/synthesis/diode-strings.js';
import type { Candidate, Problem } from '../../../sim/synthesis/search.js';
import {
  type CircuitDesign,
  DEFAULT_MIN_WIDTH_M,
  designAt,
  type SearchableDesign,
  stackupFor,
  templatePoint,
} from '../../../sim/synthesis/space.js';
import { withoutSpare, withSpare } from '../../../sim/synthesis/template.js';
import { checkTolerance } from '../../../sim/synthesis/tolerance.js';
import { findFlaws } from '../../config/design/consistency.js';
import { designToYaml } from '../../config/design/write.js';
import { writeAtomically } from '../../config/files/write-atomically.js';
import { lookup } from '../table/lookup.js';
import { obtainTable } from '../table/obtain.js';
import { checkDeviations, findSensitivity, type Sensitivity } from './sensitivity.js';
import { type SearchProgress, type StartsOptions, searchFromStarts } from './starts.js';

/** Not a multiple of the table's step, so that most directions lie between its nodes. */
const VERIFY_STEP_DEG = 0.8;
/** A design file holds no lower frequency. Its reference frequency is half the top of the band. */
const LEAST_HZ = 1e6;
const MAX_REPAIRS = 2;
const REPAIR_STARTS = 2;

/** How a design search is run, and where its results go. */
export interface OptimizeOptions<Found extends SearchableDesign = CircuitDesign> extends StartsOptions<Found> {
  /** The design's table is cached here, where `serve` will find it. */
  readonly dataDir: string;
  /** A design file that is rewritten at each improvement, so that even a killed search leaves its best. */
  readonly outPath?: string;
  /** Volts at the bottom of each diode's range that the search does without, so that calibration has them in hand. */
  readonly spareV?: number;
  readonly onVerifying?: () => void;
}

/** The design that a search found, its verification, and the limits that hold it back. */
export interface Optimized {
  readonly design: Design;
  /** Through the design's lookup table, over the whole cone. */
  readonly verification: Verification;
  /** Of what was reached, not of what was asked. */
  readonly placement: Placement;
  readonly bindings: readonly ActiveConstraint[];
  /** The search does not see these, and `verification` does not count them. */
  readonly rules: readonly RuleCheck[];
  readonly diodes: readonly DiodeBudget[];
  /** To the problem's tolerance, if it states one. */
  readonly sensitivity?: Sensitivity;
  /** Whether the search was ended early. Its result is then not repeatable. */
  readonly interrupted: boolean;
}

interface Verified {
  readonly verification: Verification;
  readonly biasAt: (direction: Direction) => Bias;
}

function designText(design: Design, path: string): string {
  const yaml = designToYaml(design);
  return extname(path).toLowerCase() === '.json' ? `${JSON.stringify(parse(yaml), null, 2)}\n` : yaml;
}

/** The search keeps to the least width where it can. It cannot in a gap that it holds, or where a strip has no room. */
function checkWidths({ minWidthM }: Problem<SearchableDesign>, { model }: SearchableDesign): void {
  if (model.kind !== 'geometry') {
    if (minWidthM === undefined) return;
    throw new InputError('A least width needs a geometry, such as --from etched70. A circuit has no widths.');
  }
  const { dipole, layer } = model.geometry;
  const leastM = minWidthM ?? DEFAULT_MIN_WIDTH_M;
  const isEtchable = (lengthM: number): boolean => lengthM > (1 - 1e-9) * leastM;
  const least = `the least width of ${formatQuantity(leastM, 'm')}`;
  const gaps = { feedGapM: dipole.feedGapM, tipGapM: dipole.tipGapM, ...(layer && { layerGapM: layer.gapM }) };
  for (const [name, gapM] of Object.entries(gaps)) {
    if (isEtchable(gapM)) continue;
    const remedy = 'Give it a range with --bound, or lower --min-width.';
    throw new InputError(`${name} is ${formatQuantity(gapM, 'm')}, under ${least}. ${remedy}`);
  }
  if (!isEtchable(dipole.widthM)) {
    const remedy = `Lower --min-width${layer ? ', or give layerOffsetM a range with --bound' : ''}.`;
    throw new InputError(`The cell has no room for strips of ${least}. ${remedy}`);
  }
}

/** @throws InputError if no search could give a design file that loads. */
export function checkProblem(problem: Problem<SearchableDesign>): void {
  const { band } = problem.template;
  if (band.lowHz < LEAST_HZ || band.highHz < 2 * LEAST_HZ) {
    throw new InputError(
      `The band is ${formatBand(band)}. A bare number is in Hz: write a unit, as in 1GHz:5GHz.`,
      'bad_band',
    );
  }
  const { design, choices } = designAt(problem, templatePoint(problem));
  const names: string[] = choices.map(({ name }) => name);
  const stray = Object.keys(problem.bounds ?? {}).find((name) => !names.includes(name));
  if (stray) throw new InputError(`This ${design.model.kind} has no ${stray} to bound. It has ${names.join(', ')}.`);
  checkWidths(problem, design);
  checkTolerance(design, problem.tolerance ?? {});
  const flaws = findFlaws(design);
  if (flaws.length > 0) throw new InputError(`These parts make no design: ${flaws.map(([, why]) => why).join(' ')}`);
  checkDeviations(design, problem.tolerance ?? {});
}

async function verify(
  design: Design,
  { dataDir, threads }: Pick<OptimizeOptions, 'dataDir' | 'threads'>,
): Promise<Verified> {
  const table = await obtainTable(design, { dataDir, threads });
  const biasAt = (direction: Direction): Bias => lookup(table, design, direction);
  return { biasAt, verification: verifyCone(design, biasAt, { directions: coneDirections(design, VERIFY_STEP_DEG) }) };
}

/** The same problem from where `best` stands, with what verification found beyond the search's own score held in hand. */
function repairOf<Found extends SearchableDesign>(
  problem: Problem<Found>,
  best: Candidate<Found>,
  found: Verification,
): Problem<Found> {
  const { vswr = 0, efficiency = 0 } = problem.reserve ?? {};
  const reserve = {
    vswr: Math.max(vswr, found.worstVswr - best.worstVswr),
    efficiency: efficiency + 2 * Math.max(0, floorShortfall(best.design, found)),
  };
  return { ...problem, template: best.design, refine: true, reserve, strings: undefined };
}

/** The problem with the lowest `spareV` out of reach, in the template's diodes and in any that may replace them. */
function sparing<Found extends SearchableDesign>(problem: Problem<Found>, spareV: number): Problem<Found> {
  const strings = Object.entries(problem.strings ?? {}).map(([element, choices]) => [
    element,
    choices.map((string) => ({ ...string, minV: string.minV + spareV })).filter(({ minV, maxV }) => minV < maxV),
  ]);
  const template = withoutSpare(problem.template, spareV);
  return { ...problem, template, strings: strings.length > 0 ? Object.fromEntries(strings) : undefined };
}

/**
 * Searches for the circuit values or the dimensions, then verifies the best design as `serve` would run it. If that
 * shows a miss which the search did not see, the search goes on from there with tighter limits.
 */
export async function optimizeDesign<Found extends SearchableDesign = CircuitDesign>(
  problem: Problem<Found>,
  options: OptimizeOptions<Found>,
): Promise<Optimized> {
  const { outPath, signal, threads, spareV = 0 } = options;
  const save = (design: Design, verification?: Verification, sensitivity?: Sensitivity): Design => {
    const described = { ...design, description: summarise(design, problem, verification, sensitivity) };
    if (outPath) writeAtomically(outPath, designText(described, outPath));
    return described;
  };
  const onProgress = (progress: SearchProgress<Found>): void => {
    save(withSpare(progress.best.design, spareV));
    options.onProgress?.(progress);
  };
  checkProblem(problem);
  let asked = sparing(problem, spareV);
  let best: Candidate<Found> | undefined;
  for (let repairs = 0; ; repairs++) {
    const starts = repairs > 0 ? REPAIR_STARTS : options.starts;
    best = (await searchFromStarts(asked, { ...options, starts, onProgress })) ?? best;
    if (!best) throw new Error('The search was interrupted before it had a design to keep.');
    const interrupted = signal?.aborted ?? false;

    options.onVerifying?.();
    const whole = { ...best, design: withSpare(best.design, spareV) };
    const { biasAt, verification } = await verify(whole.design, options);
    save(whole.design, verification);
    const wasBlind = !verification.passed && best.miss <= 0 && !problem.directions;
    if (wasBlind && repairs < MAX_REPAIRS && !signal?.aborted) {
      asked = repairOf(asked, best, verification);
      continue;
    }
    const sensitivity = problem.tolerance && (await findSensitivity(whole.design, problem.tolerance, { threads }));
    const design = save(whole.design, verification, sensitivity);
    const placement = placeStackup(design, stackupFor(best.design), verification);
    const bindings = findBindings(problem, whole, verification, biasAt);
    const [rules, diodes] = [checkDesignRules(design), diodeBudgets(design)];
    return { design, verification, placement, bindings, rules, diodes, sensitivity, interrupted };
  }
}

const GROUND_WORDS = { positioner: 'a movable ground plane', switch: 'a switched ground plane' } as const;

function tunedParts({ groups }: Design): string {
  const parts = groups.map((group) => (group.kind === 'varactor' ? group.element : GROUND_WORDS[group.kind]));
  return parts.length > 0 ? `tuned by ${new Intl.ListFormat('en-GB').format(new Set(parts))}` : 'not tuned';
}

function verdict(verification: Verification | undefined): string {
  if (!verification) return 'NOT VERIFIED: from an unfinished search.';
  const { passed, worstVswr, minEfficiency } = verification;
  const figures = `VSWR ${worstVswr.toFixed(worstVswr < 10 ? 3 : 0)} and efficiency ${minEfficiency.toFixed(3)}`;
  return `${passed ? 'Predicted' : 'MISSES its limits: predicted'} ${figures} at worst.`;
}

/** The `description` of a design that the search found. */
function summarise(
  design: Design,
  { directions }: Problem<SearchableDesign>,
  verification?: Verification,
  sensitivity?: Sensitivity,
): string {
  const ratio = (design.band.highHz / design.band.lowHz).toFixed(2);
  const scope = directions ? `at ${directions.length} angles out to` : 'out to';
  const power = design.powerDbm === undefined ? '' : ` at ${formatPower(design.powerDbm)}`;
  const held = sensitivity ? ` ${sensitivity.passed ? 'Holds' : 'MISSES'} its tolerance.` : '';
  return `${ratio}:1 ${scope} ${design.maxScanDeg}°${power}, ${tunedParts(design)}. ${verdict(verification)}${held}`;
}
