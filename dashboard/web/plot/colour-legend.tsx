import type { JSX } from 'preact';
import type { ColourScale } from './colour-scale.js';

interface ColourLegendProps {
  readonly scale: ColourScale;
  caption(value: number): string;
}

export function ColourLegend({ scale: { edges, colours, limitEdge }, caption }: ColourLegendProps): JSX.Element {
  const last = colours.length;
  const middle = limitEdge ?? last / 2;
  const marked = limitEdge ? [0, Math.floor(middle / 2), middle, last] : [0, middle, last];
  return (
    <div class="colour-legend">
      <div class="swatches graphic">
        {colours.map((colour, band) => (
          <i key={band} style={{ background: `rgb(${colour.join(' ')})` }} />
        ))}
      </div>
      <div class="edges">
        {marked.map((edge) => (
          <span key={edge} style={{ left: `${(100 * edge) / last}%` }}>
            {edge === limitEdge ? <b>limit {caption(edges[edge])}</b> : caption(edges[edge])}
          </span>
        ))}
      </div>
    </div>
  );
}
