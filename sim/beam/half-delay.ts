import { SPEED_OF_LIGHT_M_PER_S } from '../base/units.js';
import { polarisationsOf } from '../cell/parts.js';
import type { Design } from '../model/design.js';
import { toUv } from '../scan/coordinates.js';
import type { Direction } from '../scan/direction.js';

/** By the axis of the dipoles: how much later an element's half toward +x, or +y, is fed than its other half. */
export interface HalfDelay {
  readonly x: number;
  readonly y?: number;
}

/** Whether the predictions rest on a delay between the halves of an element. An imported whole element has none. */
export function delaysEachHalf({ model, halves }: Design): boolean {
  return halves !== 'joined' && (model.kind !== 'network' || model.network.cell === 'half');
}

/** In seconds: the halves lie half a pitch apart. Undefined where the design feeds them together. */
export function halfDelay(design: Design, pitchM: number, direction: Direction): HalfDelay | undefined {
  if (!delaysEachHalf(design)) return undefined;
  const { u, v } = toUv(direction);
  const scaleS = pitchM / 2 / SPEED_OF_LIGHT_M_PER_S;
  return polarisationsOf(design).length > 1 ? { x: scaleS * u, y: scaleS * v } : { x: scaleS * u };
}

/** What a table of one delay for each element leaves unsaid. */
export function describeHalfDelay(delayS: HalfDelay | undefined): string {
  if (!delayS) return 'Each element has one delay, as the prediction assumes.';
  const lags = Object.entries(delayS).map(([axis, lagS]) => {
    const picoseconds = (Math.abs(lagS) * 1e12).toFixed(1);
    return `the ${lagS < -5e-14 ? '−' : '+'}${axis} half ${picoseconds} ps after the other`;
  });
  return (
    `The prediction assumes that each half of an element has its own delay: ${lags.join(', and ')}. ` +
    'If the halves share one port, put "halves: joined" in the design.'
  );
}
