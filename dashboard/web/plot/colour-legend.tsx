import type { JSX } from 'preact';
import type { ColourScale } from './colour-scale.js';

interface Props {
  readonly scale: ColourScale;
  caption(value: number): string;
}

export function ColourLegend({ scale: { edges, colours, limitEdge }, caption }: Props): JSX.Element {
  const middle = limitEdge ?? colours.length / 2;
  return (
    <div class="colour-legend">
      <div class="swatches graphic">
        {colours.map((colour, band) => (
          <i key={band} style={{ background: `rgb(${colour.join(' ')})` }} />
        ))}
      </div>
      <div class="edges">
        <span>{caption(edges[0])}</span>
        <span class="middle" style={{ left: `${(100 * middle) / colours.length}%` }}>
          {limitEdge !== undefined && 'limit '}
          {caption(edges[middle])}
        </span>
        <span>{caption(edges[colours.length])}</span>
      </div>
    </div>
  );
}
