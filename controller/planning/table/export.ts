import { formatCsv } from '../../../sim/formats/csv-writer.js';
import type { Design } from '../../../sim/model/design.js';
import type { Verification } from '../../../sim/prediction/verify.js';
import { checkHeaderInputs, formatCHeader } from './c-header.js';
import { nodeBias } from './cell.js';
import { chooseCellRules, lookupByRule } from './cell-rules.js';
import { verifyTable } from './lookup.js';
import type { Table } from './table.js';

/** One row for each node: its angles, the volts across one diode of each group, and what is predicted there. */
export function tableToCsv(table: Table, design: Design): string {
  const { thetaDeg, phiDeg, groups, worstVswr, minEfficiency } = table;
  return formatCsv([
    ['thetaDeg', 'phiDeg', ...groups.map((name) => `${name}V`), 'worstVswr', 'minEfficiency'],
    ...worstVswr.map((vswr, node) => [
      thetaDeg[Math.floor(node / phiDeg.length)],
      phiDeg[node % phiDeg.length],
      ...Object.values(nodeBias(table, design, node)),
      vswr,
      minEfficiency[node],
    ]),
  ]);
}

/** A C header for a microcontroller, and how its lookup performs. */
export function tableToCHeader(
  table: Table,
  design: Design,
  prefix = 'tcda',
): { text: string; verification: Verification } {
  checkHeaderInputs(design, prefix);
  const rules = chooseCellRules(table, design);
  const verification = verifyTable(table, design, {
    biasAt: (direction) => lookupByRule(table, design, rules, direction),
  });
  return { text: formatCHeader({ table, design, rules, verification, prefix }), verification };
}
