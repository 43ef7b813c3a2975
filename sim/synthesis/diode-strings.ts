// The strings of diodes that a search may put at an element, and what they ask of the board and the bias supply.

import { varactorsOf } from '../cell/parts.js';
import type { RlcElement } from '../model/circuit.js';
import type { Design } from '../model/design.js';
import type { Geometry } from '../model/geometry.js';
import type { Group, VaractorGroup } from '../model/group.js';
import { findDiode } from '../model/varactor/catalogue.js';
import { PARTS } from '../model/varactor/parts.js';
import { describedRange, type Varactor } from '../model/varactor/varactor.js';
import type { DiodeString, PartChoice } from './part-choice.js';
import type { SearchableDesign } from './space.js';

/** By element, the strings among which a search chooses. */
export type StringChoices = Readonly<Record<string, readonly (DiodeString & Pick<VaractorGroup, 'minV' | 'maxV'>)[]>>;

const SERIES = [1, 2, 3, 4, 5, 6, 8, 10, 12, 16, 20, 24];
const PARALLEL = [1, 2, 3, 4, 6, 8];

/** The row of the example rigs. */
export const ROW_HALF_CELLS = 8;

/** The group's own diode. If that is a bundled one, also every other whose data can be traced. */
function diodesFor({ diode, minV, maxV }: VaractorGroup, isOpen: boolean): StringChoices[string] {
  const own = { diode, minV, maxV };
  if (!isOpen || !PARTS.some(({ name }) => name === diode.name)) return [own];
  const others = PARTS.filter(
    ({ name, trust, resistanceOhm, inductanceH }) =>
      name !== diode.name && trust !== 'untraced' && resistanceOhm !== null && inductanceH !== null,
  );
  return [own, ...others.map((part) => ({ diode: findDiode(part.name), ...describedRange(part) }))];
}

/**
 * What a search for an RF power may put at each element of `template`. What `stated` names is held: a diode, its
 * `series` count, its `parallel` count. An ideal capacitor has no counts to choose.
 */
export function stringChoices(template: Design, stated: Partial<Record<RlcElement, PartChoice>> = {}): StringChoices {
  const real = varactorsOf(template).filter(({ diode }) => diode.curve.kind !== 'ideal');
  const entries = real.map((group): [string, StringChoices[string]] => {
    const choice = stated[group.element as RlcElement];
    const held = typeof choice === 'object' ? choice : undefined;
    const counts = (held?.series ? [held.series] : SERIES).flatMap((series) =>
      (held?.parallel ? [held.parallel] : PARALLEL).map((parallel) => ({ series, parallel })),
    );
    const strings = diodesFor(group, !held).flatMap((diode) => counts.map((count) => ({ ...diode, ...count })));
    return [group.element, strings.filter((string) => fitsIn(template, string))];
  });
  return Object.fromEntries(entries.filter(([, strings]) => strings.length > 1));
}

/**
 * The gap in a strip that a string needs, as assumed here: 0.8 mm for each flip chip. A packaged diode bridges 1 mm
 * between its pads, and each further one in series adds 1.8 mm. A SOT-23 takes twice that.
 */
function mountingGapM({ name }: Varactor, series: number): number {
  const tenthsMm = name.startsWith('MAVR') ? 8 * series : (18 * series - 8) * (name.endsWith('-001') ? 2 : 1);
  return Number(`${tenthsMm}e-4`);
}

/** The geometry with the gap at `element` as it is in `given`, or longer if the string needs that. */
export function withGapFor(geometry: Geometry, element: string, string: DiodeString, given = geometry): Geometry {
  if (string.diode.curve.kind === 'ideal') return geometry;
  const { dipole, layer } = geometry;
  const gapM = mountingGapM(string.diode, string.series ?? 1);
  if (element === 'coupling')
    return { ...geometry, dipole: { ...dipole, tipGapM: Math.max(given.dipole.tipGapM, gapM) } };
  return { ...geometry, layer: layer && { ...layer, gapM: Math.max(given.layer?.gapM ?? 0, gapM) } };
}

/** In a geometry, a string may take up to two thirds of the half cell's length. */
function fitsIn({ model, pitchM }: Design, { diode, series = 1 }: DiodeString): boolean {
  return model.kind !== 'geometry' || mountingGapM(diode, series) <= pitchM / 3;
}

function inductanceOf({ diode, series = 1, parallel = 1 }: DiodeString): number {
  return (diode.inductanceH * series) / parallel;
}

function withGroups<Changed extends Design>(
  design: Changed,
  element: string,
  change: (group: VaractorGroup) => Group,
): Changed {
  const groups = design.groups.map((group) =>
    group.kind === 'varactor' && group.element === element ? change(group) : group,
  );
  return { ...design, groups };
}

/**
 * The design with another string at `element`. A circuit's dipole or wire gives up the inductance that the string
 * adds, so that the string is judged by what the search cannot make up for. That may take a value out of its bounds.
 * A geometry's gap is that of `template`, or longer.
 */
export function withString(
  design: SearchableDesign,
  element: string,
  string: DiodeString,
  template: Design,
): SearchableDesign {
  const changed = withGroups(design, element, (group) => ({ ...group, ...string }));
  const { model } = design;
  if (model.kind === 'geometry') {
    const given = template.model.kind === 'geometry' ? template.model.geometry : undefined;
    return { ...changed, model: { ...model, geometry: withGapFor(model.geometry, element, string, given) } };
  }
  const before = varactorsOf(design).find((group) => group.element === element);
  const addedH = inductanceOf(string) - (before ? inductanceOf(before) : 0);
  const { circuit } = model;
  const sheet = element === 'layer' || element === 'layer2' ? circuit[element] : undefined;
  const values = sheet
    ? { [element]: { ...sheet, wireH: sheet.wireH - addedH } }
    : { dipoleH: circuit.dipoleH - (element === 'coupling' ? addedH : 0) };
  return { ...changed, model: { ...model, circuit: { ...circuit, ...values } } };
}

/** So many times the diodes in series and in parallel have the same impedance, and next to no swing. */
const NO_SWING_FACTOR = 1024;

/** The design as it would be if the RF swing took none of the range at `elements`. */
export function withoutSwing<Changed extends Design>(design: Changed, elements: readonly string[]): Changed {
  const multiply = (group: VaractorGroup): Group => ({
    ...group,
    series: group.series * NO_SWING_FACTOR,
    parallel: group.parallel * NO_SWING_FACTOR,
  });
  return elements.reduce((changed, element) => withGroups(changed, element, multiply), design);
}

/** In one half cell, of all its groups. */
export function diodeCount(design: Design): number {
  return varactorsOf(design).reduce((sum, { series, parallel }) => sum + series * parallel, 0);
}

/** What one group takes to build and to bias. */
export interface DiodeBudget {
  readonly group: string;
  readonly diode: string;
  readonly series: number;
  readonly parallel: number;
  readonly diodesPerHalfCell: number;
  /** The highest bias across one half cell's string, if its diodes are in DC series too. */
  readonly stringV: number;
  /** The same across a daisy chain of eight half cells. Null but for a layer, which alone is biased from the edge. */
  readonly rowChainV: number | null;
}

/** For each group of real diodes. */
export function diodeBudgets(design: Design): DiodeBudget[] {
  return varactorsOf(design)
    .filter(({ diode }) => diode.curve.kind !== 'ideal')
    .map(({ name, element, diode, series, parallel, maxV }) => ({
      group: name,
      diode: diode.name,
      series,
      parallel,
      diodesPerHalfCell: series * parallel,
      stringV: series * maxV,
      rowChainV: element.startsWith('layer') ? ROW_HALF_CELLS * series * maxV : null,
    }));
}
