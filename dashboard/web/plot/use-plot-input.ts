import type { HTMLAttributes } from 'preact';
import { useRef } from 'preact/hooks';
import type uPlot from 'uplot';
import type { Span } from './chart.js';
import { type PlotCommands, roundedOn, ZOOM_IN } from './plot-view.js';

export const PLOT_HELP =
  '← → move the marker, Page Up and Page Down find the highest and lowest point, M adds a marker, Delete removes it, ' +
  '+ and − zoom, 0 shows all.';

/** How far a press may stray and still be a click, and how near a marker it takes hold of it. */
const REACH_PX = { mouse: 5, touch: 14 };
const WHEEL_PX_PER_DOUBLING = 200;

interface PlotGesture {
  readonly kind: 'marker' | 'select' | 'pan';
  hasMoved: boolean;
  /** The x range when the last pointer came down. */
  readonly range: Span;
  /** Where each pointer was then, and is now, as shares of the plot's width. */
  readonly pointers: Map<number, { readonly from: number; to: number }>;
}

function valueAlong([low, high]: Span, share: number): number {
  return low + share * (high - low);
}

/** The range that keeps under each of one or two pointers what was under it. */
function followPointers({ range, pointers }: PlotGesture): Span {
  const [first, second] = pointers.values();
  const stretch = second ? Math.abs(second.from - first.from) / Math.max(0.01, Math.abs(second.to - first.to)) : 1;
  const width = stretch * (range[1] - range[0]);
  const low = valueAlong(range, first.from) - first.to * width;
  return [low, low + width];
}

function commandFor({ key, shiftKey }: KeyboardEvent, commands: PlotCommands): (() => void) | undefined {
  const marker = commands.chart.markers.find(({ number }) => String(number) === key);
  if (marker) return () => commands.placeMarker(marker.x, marker.number);
  const points = shiftKey ? 10 : 1;
  const byKey: Readonly<Record<string, () => void>> = {
    arrowleft: () => commands.stepMarker(-points),
    arrowright: () => commands.stepMarker(points),
    pageup: () => commands.search(1),
    pagedown: () => commands.search(-1),
    m: () => commands.addMarker(),
    delete: () => commands.removeMarker(),
    backspace: () => commands.removeMarker(),
    '+': () => commands.zoomBy(ZOOM_IN),
    '=': () => commands.zoomBy(ZOOM_IN),
    '-': () => commands.zoomBy(1 / ZOOM_IN),
    '0': () => commands.change({ zoom: null }),
  };
  return byKey[key.toLowerCase()];
}

/** Markers and zoom by mouse, touch and key. A swipe up or down, and the plain wheel, are left to scroll the page. */
export function usePlotInput(commands: PlotCommands, plot: () => uPlot): HTMLAttributes<HTMLDivElement> {
  const gesture = useRef<PlotGesture | null>(null);
  const { range } = commands.chart.x;
  const box = (): DOMRect => plot().over.getBoundingClientRect();
  const shareAt = ({ clientX }: MouseEvent): number => (clientX - box().left) / box().width;
  const reach = ({ pointerType }: PointerEvent): number =>
    REACH_PX[pointerType === 'mouse' ? 'mouse' : 'touch'] / box().width;
  const place = (share: number): void => commands.placeMarker(roundedOn(range, valueAlong(range, share)));
  const shade = (from: number, to: number): void => {
    const { width, height } = box();
    plot().setSelect({ left: width * Math.min(from, to), width: width * Math.abs(to - from), top: 0, height }, false);
  };
  const end = (): void => {
    gesture.current = null;
    shade(0, 0);
  };

  return {
    onPointerDown(event) {
      if (event.button !== 0 || event.target !== plot().over) return;
      plot().over.setPointerCapture(event.pointerId);
      const isMouse = event.pointerType === 'mouse';
      // Else a tap would leave the mouse's cursor line behind.
      if (!isMouse) event.preventDefault();
      const share = shareAt(event);
      const earlier = event.isPrimary ? [] : [...(gesture.current?.pointers ?? [])];
      const pointers = new Map(earlier.map(([id, { to }]) => [id, { from: to, to }]));
      pointers.set(event.pointerId, { from: share, to: share });
      const isNear = (x: number): boolean =>
        Math.abs(x - valueAlong(range, share)) <= reach(event) * (range[1] - range[0]);
      const held = event.isPrimary && commands.chart.markers.find(({ x }) => isNear(x));
      if (held) commands.change({ active: held.number });
      const kind = held ? 'marker' : isMouse && !event.shiftKey ? 'select' : 'pan';
      gesture.current = { kind, hasMoved: !event.isPrimary, range, pointers };
    },
    onPointerMove(event) {
      const now = gesture.current;
      const pointer = now?.pointers.get(event.pointerId);
      if (!now || !pointer) return;
      pointer.to = Math.max(0, Math.min(1, shareAt(event)));
      now.hasMoved ||= Math.abs(pointer.to - pointer.from) > reach(event);
      if (!now.hasMoved) return;
      if (now.kind === 'marker') place(pointer.to);
      else if (now.kind === 'select') shade(pointer.from, pointer.to);
      else commands.zoomTo(followPointers(now));
    },
    onPointerUp(event) {
      const now = gesture.current;
      const pointer = now?.pointers.get(event.pointerId);
      if (!now || !pointer) return;
      const [from, to] = [pointer.from, pointer.to].sort((a, b) => a - b).map((share) => valueAlong(now.range, share));
      if (!now.hasMoved && now.kind !== 'marker') place(pointer.from);
      else if (now.kind === 'select' && Math.abs(pointer.to - pointer.from) > reach(event)) commands.zoomTo([from, to]);
      end();
    },
    onPointerCancel: end,
    // A pinch on a touchpad comes as the wheel with Ctrl.
    onWheel(event) {
      if (!event.ctrlKey) return;
      event.preventDefault();
      commands.zoomBy(2 ** (event.deltaY / WHEEL_PX_PER_DOUBLING), valueAlong(range, shareAt(event)));
    },
    onKeyDown(event) {
      const command = event.ctrlKey || event.altKey || event.metaKey ? undefined : commandFor(event, commands);
      if (!command) return;
      event.preventDefault();
      command();
    },
  };
}
