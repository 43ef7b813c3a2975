import { InputError } from '../../../sim/base/input-error.js';
import { formatCsv } from '../../../sim/formats/csv-writer.js';
import type { Design } from '../../../sim/model/design.js';
import { withBiasError } from '../../../sim/model/room.js';
import { formatPower, formatRoom } from '../../../sim/prediction/rf-power.js';
import type { Verification } from '../../../sim/prediction/verify.js';
import { formatDirection } from '../../../sim/scan/direction.js';
import { checkHeaderInputs, FULL_SCALE, formatCHeader } from './c-header.js';
import { nodeBias } from './cell.js';
import { chooseCellRules, lookupByRule } from './cell-rules.js';
import type { Table } from './table.js';
import { verifyTable } from './verify.js';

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
  const rounded = withBiasError(design, ({ minV, maxV }) => ({ offsetV: (maxV - minV) / FULL_SCALE }));
  const ruled = chooseCellRules(table, rounded);
  const verification = verifyTable(table, rounded, {
    biasAt: (direction) => lookupByRule(ruled.table, design, ruled.rules, direction),
  });
  const { noRoomCount, maxPowerAt, maxPowerDbm, powerDbm } = verification;
  if (noRoomCount > 0) {
    throw new InputError(
      `With no model at hand, the lookup has ${formatRoom(maxPowerDbm)} at ${formatDirection(maxPowerAt)}, and not ` +
        `for ${formatPower(powerDbm ?? 0)}. Build the table with a finer --step, or for less power.`,
      'no_room',
    );
  }
  return { text: formatCHeader({ ...ruled, design, verification, prefix }), verification };
}
