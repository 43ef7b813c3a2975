// How a built cell may differ from its design.

import { InputError, quote } from '../base/input-error.js';
import { matchName, suggestName } from '../base/spelling.js';
import { formatQuantity, parseQuantity, type Unit } from '../base/units.js';
import type { Circuit } from '../model/circuit.js';
import type { Design } from '../model/design.js';
import type { Geometry } from '../model/geometry.js';
import type { Group } from '../model/group.js';
import { refractiveIndex, substrateOf } from '../model/media.js';
import { metresPerDegree } from '../model/stackup.js';

/** How far each thing may be from the design. One that is left out is exact. */
export interface Tolerance {
  /** Every strip is wider by this and every gap narrower, or the reverse. Only a geometry is etched. */
  readonly etchM?: number;
  /** Either way, in the dipoles' height, the slab's thickness and a layer's depth. */
  readonly heightM?: number;
  /** Either way, in the slab's permittivity. */
  readonly eps?: number;
  /** More capacitance across an element. */
  readonly strayF?: number;
  /** More inductance in series with an element. */
  readonly strayH?: number;
}

/** One departure from the design. */
export interface Deviation {
  readonly kind: keyof Tolerance;
  /** What differs, in words. */
  readonly place: string;
  /** Signed, in the unit of its kind. */
  readonly amount: number;
}

/** What a sensitivity report assumes where it is told nothing. */
export const DEFAULT_TOLERANCE = { etchM: 0.05e-3, heightM: 0.2e-3, eps: 0.05, strayF: 10e-15, strayH: 0.3e-9 };

/** `most` is far above any workshop's, and below a value whose unit was left off. */
const KINDS = {
  etchM: { unit: 'm', most: 2e-3 },
  heightM: { unit: 'm', most: 0.02 },
  eps: { unit: '', most: 2 },
  strayF: { unit: 'F', most: 10e-12 },
  strayH: { unit: 'H', most: 50e-9 },
} as const satisfies Record<keyof Tolerance, { unit: Unit; most: number }>;

const KIND_NAMES = Object.keys(KINDS) as (keyof Tolerance)[];

/** `etchM=0.05mm,strayF=5fF`. A name alone takes its amount from `DEFAULT_TOLERANCE`. A comma before a digit is a decimal comma. */
export function parseTolerance(text: string): Tolerance {
  const entries = text.split(/,(?!\d)/).map((setting) => {
    const [given, amountText, ...extra] = setting.split('=').map((word) => word.trim());
    const kind = matchName(given, KIND_NAMES) ?? matchName(`${given}M`, KIND_NAMES);
    if (!kind) throw new InputError(`There is no tolerance ${quote(given)}. ${suggestName(given, KIND_NAMES)}`);
    if (amountText === undefined) return [kind, DEFAULT_TOLERANCE[kind]];
    const { unit, most } = KINDS[kind];
    const amount = parseQuantity(amountText, unit, `The tolerance ${kind}`);
    if (amount > 0 && amount <= most && extra.length === 0) return [kind, amount];
    const allowed = `above 0 and at most ${formatQuantity(most, unit).trim()}`;
    throw new InputError(`The tolerance ${kind} must be ${allowed}; got ${quote(setting)}.`, 'out_of_range');
  });
  return Object.fromEntries(entries);
}

export function describeDeviation({ kind, place, amount }: Deviation): string {
  const size = kind === 'eps' ? Math.abs(amount) : formatQuantity(Math.abs(amount), KINDS[kind].unit);
  return `${place} ${amount < 0 ? '−' : '+'}${size}`;
}

/** What a kind of tolerance can change: a place, and what it becomes for an amount. */
type Changes<Changed> = Partial<Record<keyof Tolerance, Record<string, (amount: number) => Changed>>>;

function geometryChanges({ heightM, slab, dipole, layer }: Geometry): Changes<Partial<Geometry>> {
  return {
    etchM: {
      'strip widths': (by) => ({
        dipole: { widthM: dipole.widthM + by, feedGapM: dipole.feedGapM - by, tipGapM: dipole.tipGapM - by },
        layer: layer && { ...layer, widthM: layer.widthM + by, gapM: layer.gapM - by },
      }),
    },
    heightM: {
      'dipole height': (by) => ({ heightM: heightM + by }),
      'slab thickness': (by) => ({ slab: { ...slab, thicknessM: Math.max(0, slab.thicknessM + by) } }),
      ...(layer && { 'layer depth': (by) => ({ layer: { ...layer, depthM: layer.depthM + by } }) }),
    },
    eps: { 'slab ε': (by) => ({ slab: { ...slab, eps: Math.max(1, slab.eps + by) } }) },
  };
}

/** A circuit's lengths are electrical, so a slab of another permittivity is another length too. */
function circuitChanges(circuit: Circuit): Changes<Partial<Circuit>> {
  const { substrateDeg, superstrateDeg, superstrateEps, layer, layer2 } = circuit;
  const airM = metresPerDegree(circuit);
  const degreeM = airM / refractiveIndex(substrateOf(circuit));
  return {
    heightM: {
      'dipole height': (by) => ({ substrateDeg: substrateDeg + by / degreeM }),
      'slab thickness': (by) => ({
        superstrateDeg: Math.max(0, superstrateDeg + (by * Math.sqrt(superstrateEps)) / airM),
      }),
      ...(layer && { 'layer depth': (by) => ({ layer: { ...layer, depthDeg: layer.depthDeg + by / degreeM } }) }),
      ...(layer2 && { 'layer2 depth': (by) => ({ layer2: { ...layer2, depthDeg: layer2.depthDeg + by / degreeM } }) }),
    },
    eps: {
      'slab ε': (by) => {
        const eps = Math.max(1, superstrateEps + by);
        return { superstrateEps: eps, superstrateDeg: superstrateDeg * Math.sqrt(eps / superstrateEps) };
      },
    },
  };
}

function withStray(design: Design, element: string, strayF: number, strayH: number): Design {
  const part = design.fixed[element];
  if (part) {
    const strayed = { ...part, capacitanceF: part.capacitanceF + strayF, inductanceH: part.inductanceH + strayH };
    return { ...design, fixed: { ...design.fixed, [element]: strayed } };
  }
  const add = (group: Group): Group => {
    if (group.kind !== 'varactor' || group.element !== element) return group;
    const inductanceH = group.diode.inductanceH + (strayH * group.parallel) / group.series;
    return { ...group, parasiticF: group.parasiticF + strayF, diode: { ...group.diode, inductanceH } };
  };
  return { ...design, groups: design.groups.map(add) };
}

/** Each place that a kind of tolerance has in a design, and the design with an amount added there. */
function placesOf(design: Design, kind: keyof Tolerance): [place: string, change: (amount: number) => Design][] {
  const { model, groups, fixed } = design;
  if (kind === 'strayF' || kind === 'strayH') {
    const tuned = groups.filter((group) => group.kind === 'varactor').map(({ element }) => element);
    return [...new Set([...tuned, ...Object.keys(fixed)])].map((element) =>
      kind === 'strayF'
        ? [`${element} capacitance`, (by) => withStray(design, element, by, 0)]
        : [`${element} inductance`, (by) => withStray(design, element, 0, by)],
    );
  }
  if (model.kind === 'circuit') {
    return Object.entries(circuitChanges(model.circuit)[kind] ?? {}).map(([place, change]) => [
      place,
      (by) => ({ ...design, model: { ...model, circuit: { ...model.circuit, ...change(by) } } }),
    ]);
  }
  if (model.kind !== 'geometry') return [];
  return Object.entries(geometryChanges(model.geometry)[kind] ?? {}).map(([place, change]) => [
    place,
    (by) => ({ ...design, model: { ...model, geometry: { ...model.geometry, ...change(by) } } }),
  ]);
}

/** The design at each end of each tolerance, one at a time. A stray only adds. */
export function deviationsOf(design: Design, tolerance: Tolerance = {}): (Deviation & { design: Design })[] {
  return KIND_NAMES.flatMap((kind) => {
    const size = tolerance[kind];
    if (!size) return [];
    const amounts = kind === 'strayF' || kind === 'strayH' ? [size] : [-size, size];
    return placesOf(design, kind).flatMap(([place, change]) =>
      amounts.map((amount) => ({ kind, place, amount, design: change(amount) })),
    );
  });
}

/** @throws InputError if a stated tolerance has no place in the design, and so would be held for nothing. */
export function checkTolerance(design: Design, tolerance: Tolerance): void {
  const idle = KIND_NAMES.find((kind) => tolerance[kind] && placesOf(design, kind).length === 0);
  if (!idle) return;
  const usable = KIND_NAMES.filter((kind) => placesOf(design, kind).length > 0);
  throw new InputError(`The tolerance ${idle} does not apply to a ${design.model.kind}. Give ${usable.join(', ')}.`);
}
