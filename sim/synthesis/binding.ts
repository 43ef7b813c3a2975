// Says what keeps a design from doing better.

import { formatQuantity } from '../base/units.js';
import { isLossy } from '../limits/design-placement.js';
import { placeAgainstLimits } from '../limits/placement.js';
import type { Design } from '../model/design.js';
import { commandRange, groupCapacitance, tuningFor } from '../model/group.js';
import { stackupHeightM, stackupOf } from '../model/stackup.js';
import type { Bias } from '../model/tuning-state.js';
import { predict } from '../prediction/sweep.js';
import type { Verification } from '../prediction/verify.js';
import type { Direction } from '../scan/direction.js';
import type { Candidate, Problem } from './search.js';
import { type Choice, designAt, type SearchableDesign, stackupFor } from './space.js';
import { VARIABLES } from './variables.js';

/** A limit that the design has reached, and so holds it back. */
export interface ActiveConstraint {
  readonly kind: 'fundamental' | 'vswr' | 'efficiency' | 'co-polar' | 'power' | 'height' | 'range' | 'bound';
  readonly message: string;
}

/** A value within this share of a limit is at it. */
const NEAR = 0.005;
/** A bias with room for less than this much more power is held back by the swing. */
const NEAR_DB = 0.3;

function isNear(value: number, limit: number): boolean {
  return Math.abs(value - limit) <= NEAR * limit;
}

function formatDirection({ thetaDeg, phiDeg }: Direction): string {
  return `θ = ${thetaDeg}°, φ = ${phiDeg}°`;
}

/** Set if no array of the allowed height can meet the requirement. The widest band has no requirement to test. */
export function fundamentalBinding({
  template,
  maxHeightM,
  widest,
}: Problem<SearchableDesign>): ActiveConstraint | undefined {
  const { band, maxScanDeg, vswrLimit, efficiencyFloor } = template;
  const asked = { band, maxScanDeg, heightM: maxHeightM, vswr: vswrLimit };
  // At best, the substrate fills the whole height.
  const permeability = stackupOf(template)?.substrate.mu;
  const byEfficiency = placeAgainstLimits({ ...asked, efficiency: efficiencyFloor }, permeability);
  const byVswr = placeAgainstLimits(asked, permeability);
  const tightest = isLossy(template) || byEfficiency.shareOfLimit > byVswr.shareOfLimit ? byEfficiency : byVswr;
  if (widest || tightest.shareOfLimit <= 1) return undefined;
  return {
    kind: 'fundamental',
    message:
      `No array can meet this: its ${tightest.basis === 'vswr' ? 'VSWR limit' : 'efficiency floor'} needs ` +
      `P_A = ${tightest.figureOfMerit.toFixed(2)}, and the fundamental limit at this height is ` +
      `${tightest.figureOfMeritLimit.toFixed(2)}. It takes a height of at least ` +
      `${formatQuantity(tightest.leastHeightM, 'm')}, or a band of at most ${tightest.ratioLimit?.toFixed(2)}:1 from this low end.`,
  };
}

function* weakSpots(
  design: Design,
  found: Verification,
  biasAt: (direction: Direction) => Bias,
): Generator<ActiveConstraint> {
  const place = (direction: Direction, key: 'vswr' | 'efficiency', extreme: typeof Math.max): string => {
    const curves = predict(design, direction, tuningFor(design, biasAt(direction)), design.band);
    const frequencyHz = curves.frequencyHz[curves[key].indexOf(extreme(...curves[key]))];
    return `${formatDirection(direction)} and ${formatQuantity(frequencyHz, 'Hz')}`;
  };
  yield { kind: 'vswr', message: `The VSWR is worst at ${place(found.worstVswrAt, 'vswr', Math.max)}.` };
  if (found.minEfficiency < design.efficiencyFloor * (1 + NEAR)) {
    const verb = found.minEfficiency < design.efficiencyFloor ? 'is missed' : 'is reached';
    const joined =
      design.halves === 'joined' ? ' Joined halves lose power toward the E-plane, whatever the diodes.' : '';
    yield {
      kind: 'efficiency',
      message: `The efficiency floor ${verb} at ${place(found.minEfficiencyAt, 'efficiency', Math.min)}.${joined}`,
    };
  }
  const { coPolarFloor, minCoPolarEfficiency: coPolar, minCoPolarEfficiencyAt: coPolarAt } = found;
  if (coPolarFloor !== null && coPolar !== null && coPolarAt && coPolar < coPolarFloor * (1 + 2 * NEAR)) {
    const verb = coPolar < coPolarFloor ? 'is missed' : 'is reached';
    yield { kind: 'co-polar', message: `The co-polar floor ${verb} at ${formatDirection(coPolarAt)}.` };
  }
  if (found.powerDbm !== null && found.maxPowerDbm !== null && found.maxPowerDbm < found.powerDbm + NEAR_DB) {
    yield { kind: 'power', message: `The RF swing fills a diode's room at ${formatDirection(found.maxPowerAt)}.` };
  }
}

function* exhaustedRanges(design: Design, direction: Direction, bias: Bias): Generator<ActiveConstraint> {
  for (const group of design.groups.filter((each) => each.kind === 'varactor')) {
    const { minV, maxV } = commandRange(group);
    const capacitanceF = groupCapacitance(group, bias[group.name]);
    const endV = [minV, maxV].find((diodeV) => isNear(capacitanceF, groupCapacitance(group, diodeV)));
    if (endV === undefined) continue;
    const end = `${endV === minV ? 'greatest' : 'least'} capacitance, ${formatQuantity(capacitanceF, 'F')}`;
    yield { kind: 'range', message: `Group ${group.name} is at its ${end}, at ${formatDirection(direction)}.` };
  }
}

function* reachedBounds(choices: readonly Choice[], isFullHeight: boolean): Generator<ActiveConstraint> {
  for (const { name, value, range } of choices) {
    const end = range.findIndex((bound) => isNear(value, bound));
    const isSetByHeight = isFullHeight && (name === 'substrateDeg' || name === 'heightM');
    if (end < 0 || range[0] === range[1] || isSetByHeight) continue;
    const bound = formatQuantity(range[end], VARIABLES[name].unit);
    yield { kind: 'bound', message: `${name} is at its ${end === 0 ? 'lower' : 'upper'} bound, ${bound}.` };
  }
}

/** Everything that is at a limit in a candidate, given its verification and the bias that was verified. */
export function findBindings(
  problem: Problem<SearchableDesign>,
  { design, point }: Candidate<SearchableDesign>,
  found: Verification,
  biasAt: (direction: Direction) => Bias,
): ActiveConstraint[] {
  const { choices } = designAt(problem, point);
  const isFullHeight = isNear(stackupHeightM(stackupFor(design)), problem.maxHeightM);
  const height: ActiveConstraint = {
    kind: 'height',
    message: `The height is at its limit, ${formatQuantity(problem.maxHeightM, 'm')}.`,
  };
  return [
    fundamentalBinding(problem),
    ...weakSpots(design, found, biasAt),
    isFullHeight ? height : undefined,
    ...exhaustedRanges(design, found.worstVswrAt, biasAt(found.worstVswrAt)),
    ...reachedBounds(choices, isFullHeight),
  ].filter((binding) => binding !== undefined);
}
