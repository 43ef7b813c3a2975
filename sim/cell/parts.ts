import { InputError, quote } from '../base/input-error.js';
import type { Circuit } from '../model/circuit.js';
import type { Design } from '../model/design.js';
import type { Polarisation, VaractorGroup } from '../model/group.js';
import type { GroupState, Rlc, Tuning } from '../model/tuning-state.js';
import type { Direction } from '../scan/direction.js';

export type CellPart = Omit<GroupState, 'diodeV'>;

/** What fills each place of one polarisation's cell, tuned or fixed, by element. */
export type CellParts = Readonly<Record<string, CellPart>>;

export function partsOf(design: Design, tuning: Tuning, polarisation: Polarisation): CellParts {
  if (polarisation !== 'x' && !polarisationsOf(design).includes(polarisation)) {
    throw new InputError(`Design ${quote(design.name)} has no ${quote(polarisation)} polarisation.`);
  }
  const parts: Record<string, CellPart> = { ...design.fixed };
  for (const group of design.groups) {
    if (group.polarisation !== polarisation) continue;
    if (!tuning[group.name]) throw new InputError(`The tuning has no state for group ${quote(group.name)}.`);
    parts[group.element] = tuning[group.name];
  }
  return parts;
}

/** @throws InputError naming the first of `elements` that nothing fills. */
export function requireParts(parts: CellParts, elements: readonly string[]): void {
  for (const element of elements) {
    if (!parts[element]) throw new InputError(`Element ${quote(element)} has neither a group nor fixed values.`);
  }
}

/** `x`, and `y` too if any group is. */
export function polarisationsOf(design: Design): Polarisation[] {
  return design.groups.some((group) => group.polarisation === 'y') ? ['x', 'y'] : ['x'];
}

/** Those of one polarisation, or of both. */
export function varactorsOf({ groups }: Design, polarisation?: Polarisation): VaractorGroup[] {
  return groups.filter(
    (group): group is VaractorGroup =>
      group.kind === 'varactor' && (!polarisation || group.polarisation === polarisation),
  );
}

/** The scan as one polarisation's dipoles see it: `y` dipoles are `x` dipoles turned by 90°. */
export function seenBy(polarisation: Polarisation, { thetaDeg, phiDeg }: Direction): Direction {
  if (!(Math.abs(thetaDeg) <= 90 && Number.isFinite(phiDeg))) {
    const got = `θ = ${quote(thetaDeg)}, φ = ${quote(phiDeg)}`;
    throw new InputError(`The model needs θ from -90° to 90° and a finite φ; got ${got}.`, 'bad_angle');
  }
  return { thetaDeg, phiDeg: polarisation === 'y' ? phiDeg - 90 : phiDeg };
}

/** X = ωL − 1 / (ωC), in ohms, with ω in rad/s. */
export function reactanceOhm({ inductanceH, capacitanceF }: Rlc, omega: number): number {
  return omega * inductanceH - 1 / (omega * capacitanceF);
}

/** @throws InputError if the design is a full-wave model. */
export function circuitOf({ name, model }: Design): Circuit {
  if (model.kind !== 'circuit') throw new InputError(`Design ${quote(name)} is a full-wave model, not a circuit.`);
  return model.circuit;
}
