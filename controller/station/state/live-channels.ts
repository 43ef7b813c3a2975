import type { LiveChannel } from './array-state.js';

/** The first thing to say after a stop or a fault, in the same words on the page, the terminal and `/health`. */
export function describeLiveChannels(lines: readonly LiveChannel[]): string {
  if (lines.length === 0) return 'Every line is confirmed at its safe bias.';
  const listed = lines.map(
    ({ name, source, lastKnownV }) =>
      `${name} on ${source} (${lastKnownV === null ? 'volts unknown' : `last known ${Number(lastKnownV.toFixed(2))} V`})`,
  );
  return `${lines.length === 1 ? '1 line' : `${lines.length} lines`} may be live: ${listed.join(', ')}.`;
}
