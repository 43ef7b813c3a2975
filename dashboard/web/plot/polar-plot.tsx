import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import type { Direction } from '../../../sim/scan/direction.js';
import type { Rgb } from './colour-scale.js';
import { fromPoint, RADIUS, toPoint } from './polar.js';

/** The colour of a direction, or null where nothing is known. */
export type Shader = (direction: Direction) => Rgb | null;

interface PolarPlotProps {
  readonly rimDeg: number;
  /** Painted again whenever it is a new function. */
  readonly shader: Shader | undefined;
  readonly pixels: number;
  /** SVG marks, placed with `toPoint`. */
  readonly children?: ComponentChildren;
}

/** Half the drawing's width: the disc and room for the labels around it. The style sheet insets the canvas to match. */
export const HALF_WIDTH = RADIUS / 0.84;

const SPOKES_DEG = Array.from({ length: 12 }, (_, spoke) => 30 * spoke);

/** Painting yields this often, so that it never holds up a press of the emergency stop. */
const SLICE_MS = 12;

async function paint(canvas: HTMLCanvasElement, { rimDeg, shader }: PolarPlotProps): Promise<void> {
  let sliceEndMs = performance.now() + SLICE_MS;
  const image = new ImageData(canvas.width, canvas.width);
  const place = (pixel: number): number => RADIUS * ((2 * pixel + 1) / image.width - 1);
  for (let row = 0; shader && row < image.height; row++) {
    if (performance.now() > sliceEndMs) {
      await new Promise((resume) => setTimeout(resume));
      sliceEndMs = performance.now() + SLICE_MS;
    }
    for (let column = 0; column < image.width; column++) {
      const { thetaDeg, phiDeg } = fromPoint(place(column), place(row), rimDeg);
      // A little past the rim, which the style sheet then cuts to a smooth circle.
      const colour = thetaDeg < 1.02 * rimDeg && shader({ thetaDeg: Math.min(thetaDeg, rimDeg), phiDeg });
      if (!colour) continue;
      const at = 4 * (row * image.width + column);
      for (let part = 0; part < 3; part++) image.data[at + part] = colour[part];
      image.data[at + 3] = 255;
    }
  }
  canvas.getContext('2d')?.putImageData(image, 0, 0);
}

function Graticule({ rimDeg }: { readonly rimDeg: number }): JSX.Element {
  const stepDeg = rimDeg > 75 ? 30 : rimDeg > 50 ? 20 : rimDeg > 25 ? 15 : 5;
  const ringsDeg = Array.from({ length: Math.ceil(rimDeg / stepDeg) - 1 }, (_, ring) => (ring + 1) * stepDeg);
  return (
    <g class="graticule">
      {SPOKES_DEG.map((phiDeg) => {
        const end = toPoint({ thetaDeg: 1, phiDeg }, 1);
        return (
          <g key={phiDeg}>
            <line x2={end.x} y2={end.y} />
            <text x={1.115 * end.x} y={1.09 * end.y}>
              {phiDeg}°
            </text>
          </g>
        );
      })}
      {ringsDeg.map((thetaDeg) => (
        <g key={thetaDeg}>
          <circle r={(RADIUS * thetaDeg) / rimDeg} />
          <text class="ring" {...toPoint({ thetaDeg, phiDeg: 255 }, rimDeg)}>
            {thetaDeg}°
          </text>
        </g>
      ))}
      <circle class="rim" r={RADIUS} />
      <text class="corner" x={-HALF_WIDTH} y={HALF_WIDTH - 10}>
        rim: θ {rimDeg}°
      </text>
      <text class="corner" x={-HALF_WIDTH} y={10 - HALF_WIDTH}>
        around: φ
      </text>
    </g>
  );
}

/** A disc of directions out to θ = `rimDeg`, with rings of θ and spokes of φ. */
export function PolarPlot(props: PolarPlotProps): JSX.Element {
  const { rimDeg, shader, pixels, children } = props;
  const canvas = useRef<HTMLCanvasElement>(null);
  const painting = useRef(Promise.resolve());
  // One picture at a time; those overtaken while they wait are dropped.
  useEffect(() => {
    const target = canvas.current as HTMLCanvasElement;
    let wanted = true;
    painting.current = painting.current.then(() => (wanted ? paint(target, props) : undefined)).catch(reportError);
    return () => {
      wanted = false;
    };
  }, [rimDeg, shader]);
  return (
    <div class="polar">
      <canvas class="graphic" ref={canvas} width={pixels} height={pixels} />
      <svg viewBox={`${-HALF_WIDTH} ${-HALF_WIDTH} ${2 * HALF_WIDTH} ${2 * HALF_WIDTH}`} aria-hidden="true">
        <Graticule rimDeg={rimDeg} />
        {children}
      </svg>
    </div>
  );
}
