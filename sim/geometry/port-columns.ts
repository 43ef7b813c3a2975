import type { Multiport } from '../cell/multiport.js';
import { type Geometry, geometryElements } from '../model/geometry.js';

/** Where one of the solver's complex numbers goes: at point i, to index `first + i * stride`. */
export interface PortColumn {
  readonly re: Float64Array;
  readonly im: Float64Array;
  readonly first: number;
  readonly stride: number;
}

/** An empty multi-port for a half cell, and its arrays as a column for each complex number that the solver writes. */
export function blankMultiport(
  geometry: Geometry,
  frequencyHz: ArrayLike<number>,
): { multiport: Multiport; columns: PortColumn[] } {
  const elements = geometryElements(geometry);
  const ports = elements.length + 1;
  const columns: PortColumn[] = [];
  const pair = (stride: number): Float64Array[] => {
    const [re, im] = [new Float64Array(frequencyHz.length * stride), new Float64Array(frequencyHz.length * stride)];
    for (let first = 0; first < stride; first++) columns.push({ re, im, first, stride });
    return [re, im];
  };
  const [sRe, sIm] = pair(ports * ports);
  const [coRe, coIm] = pair(ports);
  const [crossRe, crossIm] = pair(ports);
  const radiation = { coRe, coIm, crossRe, crossIm };
  const referenceOhm = geometry.feedOhm;
  return { multiport: { elements, referenceOhm, frequencyHz, sRe, sIm, radiation, powerShare: 0.5 }, columns };
}
