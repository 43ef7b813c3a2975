import type { OutsideVerdict } from '../sim/geometry/outside-cases.js';
import { report } from './report.js';

/** Prints a case's distance from the outside solver, and each control's. `steps` words the sizes that were run. */
export function reportVerdict(name: string, steps: string, { differences, tolerance, controls }: OutsideVerdict) {
  const limit = Number(tolerance.toPrecision(3));
  const detail = `${differences.map((difference) => difference.toFixed(3)).join(', ')} at ${steps}`;
  report(`${name}: largest difference in Γ`, differences.at(-1), { atMost: limit, unit: '', detail });
  for (const control of controls) report(`  ours ${control.name}`, control.difference, { atLeast: limit, unit: '' });
}
