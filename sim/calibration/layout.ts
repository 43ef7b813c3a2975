import type { ArrayGeometry } from '../beam/pattern.js';
import type { Polarisation } from '../model/group.js';

/** How the analyser sees the array. */
export interface Tap {
  /**
   * `divider`: the common port of a matched divider that feeds every element through its steering delay.
   * `coupler`: a directional coupler on one embedded element, while all are driven and steered.
   */
  readonly attachment: 'divider' | 'coupler';
  /** The coupler's row, counted from 1; default: the middle one. It sits on the middle column. */
  readonly row?: number;
  readonly polarisation: Polarisation;
}

/** A bias line, and where it lands on the array. */
export interface PlacedChannel {
  readonly name: string;
  readonly group: string;
  /** Counted from 1. */
  readonly row?: number;
}

function shareOut(names: readonly string[], elements: readonly number[], feeds: (string | undefined)[]): void {
  elements.forEach((element, rank) => {
    feeds[element] = names[Math.floor((rank * names.length) / elements.length)];
  });
}

/**
 * The channel of `group` that biases each element, at `row * columns + column`. The channels of a row share it evenly,
 * and those that name no row share the other rows, in order. If there are none of those, all channels share them.
 */
export function channelByElement(
  channels: readonly PlacedChannel[],
  group: string,
  { rows, columns }: ArrayGeometry,
): (string | undefined)[] {
  const own = channels.filter((channel) => channel.group === group);
  const namesOn = (row?: number): string[] => own.filter((channel) => channel.row === row).map(({ name }) => name);
  const feeds = new Array<string | undefined>(rows * columns).fill(undefined);
  const unclaimed: number[] = [];
  for (let row = 0; row < rows; row++) {
    const elements = Array.from({ length: columns }, (_, column) => row * columns + column);
    const names = namesOn(row + 1);
    if (names.length > 0) shareOut(names, elements, feeds);
    else unclaimed.push(...elements);
  }
  const rowless = namesOn(undefined);
  shareOut(rowless.length > 0 ? rowless : own.map(({ name }) => name), unclaimed, feeds);
  return feeds;
}

/** The elements whose reflections reach the analyser, all with equal weight. */
export function tappedElements({ attachment, row }: Tap, { rows, columns }: ArrayGeometry): number[] {
  if (attachment === 'divider') return Array.from({ length: rows * columns }, (_, element) => element);
  return [((row ?? Math.ceil(rows / 2)) - 1) * columns + Math.floor((columns - 1) / 2)];
}
