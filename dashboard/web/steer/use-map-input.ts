import type { HTMLAttributes } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { BROADSIDE, type Direction, wrapDeg } from '../../../sim/scan/direction.js';
import type { StationInfo } from '../../server/protocol/messages.js';
import { live } from '../link/live.js';
import { fromPoint } from '../plot/polar.js';
import { HALF_WIDTH } from '../plot/polar-plot.js';
import { steer } from './steering.js';

const KEY_STEPS: Readonly<Record<string, readonly [thetaDeg: number, phiDeg: number]>> = {
  ArrowUp: [1, 0],
  ArrowDown: [-1, 0],
  ArrowLeft: [0, 1],
  ArrowRight: [0, -1],
};

/** Where a key leads from `from`. Steps end at broadside and at the rim. */
function stepByKey(event: KeyboardEvent, from: Direction, rimDeg: number): Direction | undefined {
  if (event.ctrlKey || event.altKey || event.metaKey) return undefined;
  if (event.key === 'Home') return BROADSIDE;
  const step = KEY_STEPS[event.key]?.map((sign) => sign * (event.shiftKey ? 10 : 1));
  if (!step) return undefined;
  return { thetaDeg: Math.max(0, Math.min(rimDeg, from.thetaDeg + step[0])), phiDeg: wrapDeg(from.phiDeg + step[1]) };
}

/** The whole-degree direction under the pointer, which may lie outside the rim. */
function underPointer(event: MouseEvent, rimDeg: number): Direction {
  const box = (event.currentTarget as Element).getBoundingClientRect();
  const x = HALF_WIDTH * ((2 * (event.clientX - box.left)) / box.width - 1);
  const y = HALF_WIDTH * ((2 * (event.clientY - box.top)) / box.height - 1);
  const { thetaDeg, phiDeg } = fromPoint(x, y, rimDeg);
  return { thetaDeg: Math.round(thetaDeg), phiDeg: wrapDeg(Math.round(phiDeg)) };
}

function isSame(a: Direction, b: Direction | null): boolean {
  return a.thetaDeg === b?.thetaDeg && a.phiDeg === b.phiDeg;
}

interface Gesture {
  /** Where a drag is now; null while there is none. */
  dragged: Direction | null;
  /** The newest request, and whether it has been answered. */
  asked: Direction | null;
  waiting: boolean;
  /** Whether the last press was a finger's or a pen's, which may be the start of a swipe. */
  isTouch: boolean;
}

/** Steering by click, drag, tap and key. `pointer` is the direction under the pointer, while that is in the cone. */
export function useMapInput(
  { band, maxScanDeg }: StationInfo['design'],
  operable: boolean,
): { pointer: Direction | null; handlers: HTMLAttributes<HTMLDivElement> } {
  const [pointer, setPointer] = useState<Direction | null>(null);
  const gesture = useRef<Gesture>({ dragged: null, asked: null, waiting: false, isTouch: false }).current;

  // A drag waits for each answer before it asks again: a stream of newer requests would never let the bias settle.
  async function go(direction: Direction): Promise<void> {
    Object.assign(gesture, { asked: direction, waiting: true });
    const arrived = await steer(() => direction, band);
    if (gesture.asked !== direction) return;
    gesture.waiting = false;
    if (!arrived) gesture.dragged = null;
    else if (gesture.dragged && !isSame(gesture.dragged, direction)) go(gesture.dragged);
  }

  const handlers: HTMLAttributes<HTMLDivElement> = {
    onPointerDown(event) {
      const direction = underPointer(event, maxScanDeg);
      gesture.isTouch = event.pointerType !== 'mouse';
      if (!operable || gesture.isTouch || event.button !== 0 || direction.thetaDeg > maxScanDeg) return;
      event.currentTarget.setPointerCapture(event.pointerId);
      gesture.dragged = direction;
      go(direction);
    },
    // The browser tells a tap from a swipe, a pinch, a long press, and a touch that ends a scroll: only a tap clicks.
    onClick(event) {
      const direction = underPointer(event, maxScanDeg);
      if (operable && gesture.isTouch && direction.thetaDeg <= maxScanDeg) go(direction);
      gesture.isTouch = false;
    },
    onPointerMove(event) {
      const direction = underPointer(event, maxScanDeg);
      if (gesture.dragged) gesture.dragged = { ...direction, thetaDeg: Math.min(direction.thetaDeg, maxScanDeg) };
      setPointer(gesture.dragged ?? (direction.thetaDeg > maxScanDeg ? null : direction));
      if (gesture.dragged && !gesture.waiting && !isSame(gesture.dragged, gesture.asked)) go(gesture.dragged);
    },
    onPointerUp() {
      if (gesture.dragged && !isSame(gesture.dragged, gesture.asked)) go(gesture.dragged);
      gesture.dragged = null;
    },
    onPointerLeave() {
      gesture.dragged = null;
      setPointer(null);
    },
    onKeyDown(event) {
      const { array, lastPlan } = live.get();
      const from = (gesture.waiting ? gesture.asked : null) ?? array?.target ?? lastPlan ?? BROADSIDE;
      const next = operable && stepByKey(event, from, maxScanDeg);
      if (!next) return;
      event.preventDefault();
      go(next);
    },
  };
  return { pointer, handlers };
}
