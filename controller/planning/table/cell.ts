import { InputError } from '../../../sim/base/input-error.js';
import { intervalOf } from '../../../sim/base/interval.js';
import type { Design } from '../../../sim/model/design.js';
import { commandRange, groupState } from '../../../sim/model/group.js';
import type { Bias } from '../../../sim/model/tuning-state.js';
import type { Direction } from '../../../sim/scan/direction.js';
import { foldPhiDeg } from '../../../sim/scan/symmetry.js';
import type { Table } from './table.js';

/** Corners whose capacitances, or heights, lie within this ratio are one optimum and not two. */
const SMOOTH_RATIO = 1.03;

/** The four nodes round a direction, in the order (θ, φ), (θ, φ+), (θ+, φ), (θ+, φ+), and their bilinear weights. */
export interface TableCell {
  readonly nodes: readonly number[];
  readonly weights: readonly number[];
}

function bracket(nodes: readonly number[], value: number): { low: number; high: number; share: number } {
  const low = intervalOf(nodes, value);
  const high = Math.min(low + 1, nodes.length - 1);
  return { low, high, share: high === low ? 0 : (value - nodes[low]) / (nodes[high] - nodes[low]) };
}

/** The cell that holds a direction with θ ≥ 0 and any φ. One outside the table is refused, never clamped. */
export function cellAround(table: Table, { thetaDeg, phiDeg }: Direction): TableCell {
  const lastDeg = table.thetaDeg[table.thetaDeg.length - 1];
  if (!(thetaDeg >= 0 && thetaDeg <= lastDeg && Number.isFinite(phiDeg))) {
    const asked = `θ = ${thetaDeg}°, φ = ${phiDeg}°`;
    throw new InputError(`${asked} is outside the table, which covers θ from 0° to ${lastDeg}°.`, 'out_of_range');
  }
  const theta = bracket(table.thetaDeg, thetaDeg);
  const phi = bracket(table.phiDeg, foldPhiDeg(table.symmetry, phiDeg));
  const [near, far] = [theta.low * table.phiDeg.length, theta.high * table.phiDeg.length];
  return {
    nodes: [near + phi.low, near + phi.high, far + phi.low, far + phi.high],
    weights: [
      (1 - theta.share) * (1 - phi.share),
      (1 - theta.share) * phi.share,
      theta.share * (1 - phi.share),
      theta.share * phi.share,
    ],
  };
}

/** The weighted mean of the nodes' biases, inside each group's safe range. A switch follows the nearest node. */
export function blendedBias(table: Table, design: Design, { nodes, weights }: TableCell): Bias {
  const bias: Record<string, number> = {};
  design.groups.forEach((group, index) => {
    const stored = table.biasV[index];
    const diodeV =
      group.kind === 'switch'
        ? stored[nodes[weights.indexOf(Math.max(...weights))]]
        : nodes.reduce((sum, node, corner) => sum + weights[corner] * stored[node], 0);
    const { minV, maxV } = commandRange(group);
    bias[group.name] = Math.max(minV, Math.min(maxV, diodeV));
  });
  return bias;
}

export function nodeBias(table: Table, design: Design, node: number): Bias {
  return blendedBias(table, design, { nodes: [node], weights: [1] });
}

/** Whether the nodes' states are so alike that a blend of them needs no check. */
export function isSmooth(table: Table, design: Design, nodes: readonly number[]): boolean {
  return design.groups.every((group, index) => {
    const volts = nodes.map((node) => table.biasV[index][node]);
    const [low, high] = [groupState(group, Math.min(...volts)), groupState(group, Math.max(...volts))];
    if (group.kind === 'switch') return low.closed === high.closed;
    const ratio = (high.heightM ?? high.capacitanceF) / (low.heightM ?? low.capacitanceF);
    return ratio < SMOOTH_RATIO && ratio > 1 / SMOOTH_RATIO;
  });
}
