import { quote } from '../../base/input-error.js';
import { type FileLine, refuse } from '../lines.js';
import type { Element, Junction } from './flatten.js';

/** A junction with its package's CP and RS added in. */
export interface PackagedJunction extends Junction {
  readonly inductanceH: number;
  readonly notes: readonly string[];
}

/** What lies in series between a node and the junction. */
interface Lead {
  readonly resistanceOhm: number;
  readonly inductanceH: number;
}

/** A resistor this large is leakage, not part of a lead. */
const LEAKAGE_OHM = 1e4;

/** Every node that inductors and small resistors join to `start`. */
function sideOf(start: string, elements: readonly Element[], place: FileLine): Map<string, Lead> {
  const side = new Map([[start, { resistanceOhm: 0, inductanceH: 0 }]]);
  const unused = new Set(elements);
  for (const [node, lead] of side) {
    for (const element of unused) {
      const conducts = element.kind === 'l' || (element.kind === 'r' && element.value < LEAKAGE_OHM);
      if (!conducts || !element.nodes.includes(node)) continue;
      unused.delete(element);
      const far = element.nodes[element.nodes[0] === node ? 1 : 0];
      if (side.has(far)) refuse(place, `${quote(element.name)} closes a loop, so there is no single RS and LS.`);
      side.set(far, {
        resistanceOhm: lead.resistanceOhm + (element.kind === 'r' ? element.value : 0),
        inductanceH: lead.inductanceH + (element.kind === 'l' ? element.value : 0),
      });
    }
  }
  return side;
}

function leadToPin(side: ReadonlyMap<string, Lead>, pins: ReadonlySet<string>, place: FileLine): Lead {
  const [, lead] =
    [...side].find(([node]) => pins.has(node)) ??
    refuse(
      place,
      'the diode is not joined to two pins by resistors and inductors alone. Give this part as a C–V table.',
    );
  return lead;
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
  if (diodes.filter(bridges).length > 1)
    refuse(place, 'several junctions lie in parallel. Give this part as a C–V table.');

  const leads = [anode, cathode].map((side) => leadToPin(side, new Set(pins), place));
  const notes =
    diodes.length > 1 ? [`The package holds ${diodes.length} diodes; these figures are for ${diode.name} alone.`] : [];
  let { cpF } = diode.junction;
  for (const element of elements) {
    if (element.kind === 'c' && bridges(element)) cpF += element.value;
    else if (element.kind === 'c') notes.push(`${element.name} is not across the diode and was left out.`);
    else if (element.kind === 'r' && element.value >= LEAKAGE_OHM)
      notes.push(`${element.name} is leakage and was left out.`);
  }
  return {
    ...diode.junction,
    cpF,
    resistanceOhm: diode.junction.resistanceOhm + leads[0].resistanceOhm + leads[1].resistanceOhm,
    inductanceH: leads[0].inductanceH + leads[1].inductanceH,
    notes,
  };
}
