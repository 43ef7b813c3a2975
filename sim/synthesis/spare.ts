import { InputError } from '../base/input-error.js';
import type { Design } from '../model/design.js';
import type { Group } from '../model/group.js';

/**
 * A design that needs its diodes' greatest capacitance cannot be calibrated if they turn out weak, since no bias lies
 * below 0 V. This gives the design to search with: each real diode's lowest `spareV` are out of reach.
 */
export function withoutSpare<Template extends Design>(design: Template, spareV: number): Template {
  const narrow = (group: Group): Group => {
    if (group.kind !== 'varactor' || group.diode.curve.kind === 'ideal') return group;
    const minV = group.minV + spareV;
    if (minV >= group.maxV) throw new InputError(`${spareV} V to spare leaves group "${group.name}" no range.`);
    return { ...group, minV };
  };
  return { ...design, groups: design.groups.map(narrow) };
}

/** What the search found, with the whole ranges of the `template` that it was narrowed from. */
export function withSpare<Found extends Design>(found: Found, template: Design): Found {
  return { ...found, groups: found.groups.map((group, i) => ({ ...group, minV: template.groups[i].minV })) };
}
