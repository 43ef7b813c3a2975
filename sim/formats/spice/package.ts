import { quote } from '../../base/input-error.js';
import { type FileLine, refuse } from '../lines.js';
import type { Element } from './flatten.js';
import type { Junction } from './junction.js';

/** A junction with its package's CP and RS added in. */
export interface PackagedJunction extends Junction {
  readonly inductanceH: number;
  readonly notes: readonly string[];
}

type Diode = Extract<Element, { kind: 'd' }>;

/** Each node that a junction's terminal reaches, with the elements that lie between. */
type Side = ReadonlyMap<string, readonly Element[]>;

/** A resistor this large is leakage, not part of a lead. */
const LEAKAGE_OHM = 1e4;

/** Every node that inductors and small resistors join to `start`. */
function sideOf(start: string, elements: readonly Element[], place: FileLine): Side {
  const side = new Map<string, Element[]>([[start, []]]);
  const unused = new Set(elements);
  for (const [node, lead] of side) {
    for (const element of unused) {
      const conducts = element.kind === 'l' || (element.kind === 'r' && element.value < LEAKAGE_OHM);
      if (!conducts || !element.nodes.includes(node)) continue;
      unused.delete(element);
      const far = element.nodes[element.nodes[0] === node ? 1 : 0];
      if (side.has(far)) refuse(place, `${quote(element.name)} closes a loop, so there is no single RS and LS.`);
      side.set(far, [...lead, element]);
    }
  }
  return side;
}

/**
 * R and L between the junctions and the nearest pin. An element that carries the share w of the current counts w² of
 * its value, which keeps the power lost and the energy stored.
 */
function leadToPin(
  sides: readonly Side[],
  shares: readonly number[],
  pins: readonly string[],
  place: FileLine,
): { resistanceOhm: number; inductanceH: number } {
  const pin =
    [...sides[0].keys()].find((node) => pins.includes(node)) ??
    refuse(
      place,
      'the diode is not joined to two pins by resistors and inductors alone. Give this part as a C–V table.',
    );
  const carried = new Map<Element, number>();
  sides.forEach((side, index) => {
    for (const element of side.get(pin) ?? []) carried.set(element, (carried.get(element) ?? 0) + shares[index]);
  });
  const lead = { resistanceOhm: 0, inductanceH: 0 };
  for (const [element, share] of carried) {
    if (element.kind === 'r') lead.resistanceOhm += share ** 2 * element.value;
    if (element.kind !== 'l') continue;
    lead.resistanceOhm += share ** 2 * element.seriesOhm;
    lead.inductanceH += share ** 2 * element.value;
  }
  return lead;
}

/** Junctions side by side as one. Their capacitances add, and each takes current in proportion to its own. */
function inParallel(diodes: readonly Diode[], anode: Side, place: FileLine): { junction: Junction; shares: number[] } {
  const [{ junction: first }] = diodes;
  if (diodes.some(({ nodes, junction: { vjV, m } }) => !anode.has(nodes[0]) || vjV !== first.vjV || m !== first.m)) {
    refuse(place, 'junctions that differ in VJ, M or direction lie in parallel. Give this part as a C–V table.');
  }
  const total = (term: (junction: Junction, index: number) => number): number =>
    diodes.reduce((sum, { junction }, index) => sum + term(junction, index), 0);
  const cjoF = total((junction) => junction.cjoF);
  const shares = diodes.map(({ junction }) => junction.cjoF / cjoF);
  const breakdowns = diodes.flatMap(({ junction }) => junction.breakdownV ?? []);
  const junction = {
    ...first,
    cjoF,
    cpF: total(({ cpF }) => cpF),
    resistanceOhm: total(({ resistanceOhm }, index) => resistanceOhm * shares[index] ** 2),
    breakdownV: breakdowns.length > 0 ? Math.min(...breakdowns) : undefined,
  };
  return { junction, shares };
}

/**
 * Reduces a subcircuit to one diode: RS and LS are summed along the leads from its junction to the pins, and CP over
 * the capacitors that bridge the two leads.
 */
export function reducePackage(
  elements: readonly Element[],
  pins: readonly string[],
  place: FileLine,
): PackagedJunction {
  const diodes = elements.filter((element) => element.kind === 'd').filter(({ junction }) => junction.cjoF > 0);
  const diode = diodes[0] ?? refuse(place, 'this subcircuit has no diode with a junction capacitance (CJO).');
  const [anode, cathode] = diode.nodes.map((node) => sideOf(node, elements, place));
  if (anode.has(diode.nodes[1])) refuse(place, `${quote(diode.name)} is bridged by an inductor or a small resistor.`);
  const bridges = ({ nodes: [a, b] }: Element): boolean =>
    (anode.has(a) && cathode.has(b)) || (anode.has(b) && cathode.has(a));
  const joined = diodes.filter(bridges);
  const { junction, shares } = inParallel(joined, anode, place);

  const sidesAt = (end: number): Side[] => joined.map(({ nodes }) => sideOf(nodes[end], elements, place));
  const leads = [0, 1].map((end) => leadToPin(sidesAt(end), shares, pins, place));
  const names = joined.map(({ name }) => name).join(' and ');
  const notes = joined.length > 1 ? [`${names} lie in parallel, and were added into one junction.`] : [];
  if (diodes.length > joined.length) {
    notes.push(`The package holds ${diodes.length} diodes; these figures are for ${names} alone.`);
  }
  let { cpF } = junction;
  for (const element of elements) {
    if (element.kind === 'c' && bridges(element)) cpF += element.value;
    else if (element.kind === 'c') notes.push(`${element.name} is not across the diode and was left out.`);
    else if (element.kind === 'r' && element.value >= LEAKAGE_OHM)
      notes.push(`${element.name} is leakage and was left out.`);
  }
  return {
    ...junction,
    cpF,
    resistanceOhm: junction.resistanceOhm + leads[0].resistanceOhm + leads[1].resistanceOhm,
    inductanceH: leads[0].inductanceH + leads[1].inductanceH,
    notes,
  };
}
