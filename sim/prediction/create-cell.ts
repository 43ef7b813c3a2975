import type { Cell } from '../cell/cell.js';
import { FrequencyAxis } from '../cell/frequency-axis.js';
import { JoinedHalves } from '../cell/joined-halves.js';
import type { Multiport } from '../cell/multiport.js';
import { MultiportCell } from '../cell/multiport-cell.js';
import { seenBy } from '../cell/parts.js';
import { CircuitCell } from '../circuit/circuit-cell.js';
import { circuitMultiport } from '../circuit/scattering.js';
import { solvedCell } from '../geometry/solved-cell.js';
import { networkAt } from '../imported/interpolate.js';
import type { Design } from '../model/design.js';
import { geometryElements } from '../model/geometry.js';
import type { Polarisation } from '../model/group.js';
import type { Direction } from '../scan/direction.js';

/** The cell when each half has its own delay, and for a geometry whose halves are joined, the odd mode's too. */
function modesOf(design: Design, axis: FrequencyAxis, isOneOff: boolean): [wanted: Cell, odd?: Cell] {
  const { model, fixed, groups } = design;
  if (model.kind === 'circuit') {
    return [new CircuitCell(model.circuit, axis, 'stub' in fixed || groups.some(({ element }) => element === 'stub'))];
  }
  // The tuner solves the first element fastest, so that should be a tuned one.
  const tunedFirst = (elements: readonly string[]): string[] =>
    elements.toSorted((a, b) => Number(a in fixed) - Number(b in fixed));
  if (model.kind === 'network') {
    const { network } = model;
    return [new MultiportCell((direction) => networkAt(network, direction, axis.hz), tunedFirst(network.elements))];
  }
  const { geometry } = model;
  const cellFor = (isOddMode: boolean): Cell => {
    const ports = solvedCell({ ...design, geometry, isOddMode }).portsOn(axis.hz, isOneOff);
    return new MultiportCell(ports, tunedFirst(geometryElements(geometry)));
  };
  return [cellFor(false), design.halves === 'joined' ? cellFor(true) : undefined];
}

/**
 * A design's model on the given frequencies, ready to be aimed. The first call for a geometry solves its whole cone.
 * @param isOneOff For a trial design that will be asked for few points: a geometry then solves only those.
 */
export function createCell(design: Design, frequencyHz: ArrayLike<number>, isOneOff = false): Cell {
  const axis = new FrequencyAxis(frequencyHz);
  const [wanted, odd] = modesOf(design, axis, isOneOff);
  return design.halves === 'joined' ? new JoinedHalves(wanted, odd, axis.hz, design.pitchM) : wanted;
}

/** Solves a geometry's cone, and tells whether it has resonances near which each sweep must solve points of its own. */
export function solvesOnDemand(design: Design): boolean {
  if (design.model.kind !== 'geometry') return false;
  const { geometry } = design.model;
  const modes = design.halves === 'joined' ? [false, true] : [false];
  return modes.map((isOddMode) => solvedCell({ ...design, geometry, isOddMode }).grid.hasRoughNodes).includes(true);
}

/** A design's cell with its parts taken out, each half having its own delay. */
export function designMultiport(
  design: Design,
  direction: Direction,
  frequencyHz: ArrayLike<number>,
  polarisation: Polarisation = 'x',
): Multiport {
  const { model } = design;
  if (model.kind === 'circuit') return circuitMultiport(design, direction, frequencyHz, polarisation);
  const seen = seenBy(polarisation, direction);
  if (model.kind === 'network') return networkAt(model.network, seen, frequencyHz);
  return solvedCell({ ...design, geometry: model.geometry }).portsOn(frequencyHz, true)(seen);
}
