import type { TableSummary } from '../../controller/planning/table/table.js';
import { formatPower, formatRoom, SMALL_SIGNAL_CAUTION } from '../../sim/prediction/rf-power.js';
import type { Verification } from '../../sim/prediction/verify.js';
import { formatBand } from '../../sim/scan/band.js';
import type { Direction } from '../../sim/scan/direction.js';
import { formatColumns } from '../terminal/output.js';

function place({ thetaDeg, phiDeg }: Direction): string {
  return `θ = ${thetaDeg}°, φ = ${phiDeg}°`;
}

function coPolarText(share: number | null | undefined): string {
  return typeof share === 'number' ? `, co-polar ${share.toFixed(4)}` : '';
}

export function describeTable(table: TableSummary): string {
  return [
    `Table for ${table.design}: ${table.angleCount} angles at ${table.stepDeg}° steps, ${formatBand(table.band)}.`,
    `Predicted at its nodes: worst VSWR ${table.worstVswr.toFixed(3)} at ${place(table.worstVswrAt)}; ` +
      `least efficiency ${table.minEfficiency.toFixed(4)}${coPolarText(table.minCoPolarEfficiency)}.`,
    ...(table.powerDbm === null
      ? []
      : [`Every bias has room for ${formatPower(table.powerDbm)} at each element.`, SMALL_SIGNAL_CAUTION]),
  ].join('\n');
}

function coPolarRows({
  minCoPolarEfficiency: least,
  minCoPolarEfficiencyAt: at,
  coPolarFloor,
}: Verification): string[][] {
  if (least === null || at === null) return [['Least co-polar', 'unknown', 'imported model']];
  return [
    ['Least co-polar', least.toFixed(4), coPolarFloor === null ? 'no floor' : `floor ${coPolarFloor}`, place(at)],
  ];
}

function powerRows({ powerDbm, maxPowerDbm, maxPowerAt }: Verification): string[][] {
  if (powerDbm === null) return [];
  return [['RF power', formatRoom(maxPowerDbm), `stated ${formatPower(powerDbm)}`, place(maxPowerAt)]];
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
      ...coPolarRows(result),
      ...powerRows(result),
    ]),
    ...(result.powerDbm === null ? [] : [SMALL_SIGNAL_CAUTION]),
  ];
  if (result.passed) return [...lines, 'Passed.'].join('\n');
  const rows = misses.map((miss) => [
    `  ${place(miss)}`,
    `VSWR ${miss.worstVswr.toFixed(4)}`,
    `efficiency ${miss.minEfficiency.toFixed(4)}${coPolarText(miss.minCoPolarEfficiency)}`,
    ...(result.powerDbm === null ? [] : [formatRoom(miss.maxPowerDbm)]),
  ]);
  return [...lines, `FAILED: ${missCount} of the angles miss a limit. The worst:`, formatColumns(rows)].join('\n');
}
