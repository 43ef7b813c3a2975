import type { LiveChannel } from './array-state.js';

/** The first thing to tell a person after a stop or a fault. */
export function describeLiveChannels(channels: readonly LiveChannel[]): string {
  if (channels.length === 0) return 'Every line reads back its safe bias.';
  const lines = channels.map(({ name, source, lastKnownV }) => {
    const volts = lastKnownV === null ? 'volts unknown' : `last known ${Number(lastKnownV.toFixed(2))} V`;
    return `${name} on ${source} (${volts})`;
  });
  return `These lines may be live: ${lines.join(', ')}.`;
}
