import type { TableSummary } from '../../controller/planning/table/table.js';
import type { Verification } from '../../sim/prediction/verify.js';
import { formatBand } from '../../sim/scan/band.js';
import type { Direction } from '../../sim/scan/direction.js';
import { formatColumns } from '../terminal/output.js';

function place({ thetaDeg, phiDeg }: Direction): string {
  return `θ = ${thetaDeg}°, φ = ${phiDeg}°`;
}

export function describeTable(table: TableSummary): string {
  return [
    `Table for ${table.design}: ${table.angleCount} angles at ${table.stepDeg}° steps, ${formatBand(table.band)}.`,
    `Predicted at its nodes: worst VSWR ${table.worstVswr.toFixed(3)} at ${place(table.worstVswrAt)}; ` +
      `least efficiency ${table.minEfficiency.toFixed(4)}.`,
  ].join('\n');
}

export function describeVerification(result: Verification): string {
  const { directionCount, frequencyCount, missCount, misses } = result;
  const lines = [
    `Predicted at ${directionCount} angles and ${frequencyCount} frequencies, ${formatBand(result.band)}:`,
    formatColumns([
      ['Worst VSWR', result.worstVswr.toFixed(4), `limit ${result.vswrLimit}`, place(result.worstVswrAt)],
      [
        'Least efficiency',
        result.minEfficiency.toFixed(4),
        `floor ${result.efficiencyFloor}`,
        place(result.minEfficiencyAt),
      ],
    ]),
  ];
  if (result.passed) return [...lines, 'Passed.'].join('\n');
  const rows = misses.map((miss) => [
    `  ${place(miss)}`,
    `VSWR ${miss.worstVswr.toFixed(4)}`,
    `efficiency ${miss.minEfficiency.toFixed(4)}`,
  ]);
  return [...lines, `FAILED: ${missCount} of the angles miss a limit. The worst:`, formatColumns(rows)].join('\n');
}
