import type { Direction } from '../../../sim/scan/direction.js';
import type { Table } from './table.js';

/** A table without its lists: what it covers, and the worst that was predicted at any node. */
export interface TableSummary extends Pick<Table, 'design' | 'key' | 'band' | 'stepDeg' | 'symmetry' | 'groups'> {
  readonly angleCount: number;
  readonly worstVswr: number;
  readonly worstVswrAt: Direction;
  readonly minEfficiency: number;
}

export function summariseTable(table: Table): TableSummary {
  const { design, key, band, stepDeg, symmetry, groups, thetaDeg, phiDeg, worstVswr } = table;
  const worst = worstVswr.reduce((found, vswr, node) => (vswr > worstVswr[found] ? node : found), 0);
  return {
    ...{ design, key, band, stepDeg, symmetry, groups },
    angleCount: worstVswr.length,
    worstVswr: worstVswr[worst],
    worstVswrAt: { thetaDeg: thetaDeg[Math.floor(worst / phiDeg.length)], phiDeg: phiDeg[worst % phiDeg.length] },
    minEfficiency: table.minEfficiency.reduce((least, efficiency) => Math.min(least, efficiency)),
  };
}
