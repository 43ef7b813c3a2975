import { type CellParts, requireParts } from '../cell/parts.js';
import { groundDepthDeg } from '../circuit/floquet.js';
import { type Design, modelledBand } from '../model/design.js';
import type { Polarisation } from '../model/group.js';
import { designMultiport } from '../prediction/create-cell.js';
import type { Direction } from '../scan/direction.js';
import { LoadedNetwork } from './loaded-network.js';

/** One polarisation's cell at one direction and tuning, on every frequency that was asked for. */
export interface LoadedCell {
  readonly elements: readonly string[];
  /** The square of the peak wave into the feed, in V², for 1 W available at the array element. */
  readonly waveV2PerW: number;
  /** Undefined where the model does not reach. */
  at(frequencyHz: number): LoadedNetwork | undefined;
}

/** A ground plane that moves or switches, held where the tuning has put it. */
function withGroundHeld(design: Design, { ground }: CellParts): Design {
  const { model } = design;
  if (model.kind !== 'circuit') return design;
  const circuit = { ...model.circuit, substrateDeg: groundDepthDeg(model.circuit, ground) };
  return { ...design, groups: design.groups.filter(({ kind }) => kind === 'varactor'), model: { ...model, circuit } };
}

export function loadCell(
  design: Design,
  parts: CellParts,
  side: Polarisation,
  direction: Direction,
  frequencyHz: readonly number[],
): LoadedCell {
  const { lowHz, highHz } = modelledBand(design);
  const reached = [...new Set(frequencyHz)].filter((hz) => hz >= lowHz && hz <= highHz).sort((a, b) => a - b);
  const network = designMultiport(withGroundHeld(design, parts), direction, reached, side);
  const { elements, referenceOhm, powerShare = 1 } = network;
  requireParts(parts, elements);
  const loads = elements.map((element) => parts[element]);
  const networks = new Map(reached.map((hz, point) => [hz, new LoadedNetwork(network, point, loads)]));
  return { elements, waveV2PerW: 2 * referenceOhm * powerShare, at: (hz) => networks.get(hz) };
}
