import type { Calibration } from '../../controller/config/calibration/record.js';
import type { CalibrationChange } from '../../controller/procedures/calibration/catalogue.js';
import { summariseCalibration, tabulateEstimates } from '../../controller/procedures/calibration/describe.js';
import { formatColumns } from '../terminal/output.js';

export function describeCalibration(record: Calibration): string {
  return `${formatColumns(tabulateEstimates(record))}\n\n${formatColumns(summariseCalibration(record))}`;
}

export function describeCalibrationChange({ from, to }: CalibrationChange): string {
  const now = to === null ? "No calibration is active: the datasheet's diodes apply" : `Calibration ${to} is active`;
  const before = from === null || from === to ? '' : `, in place of ${from}`;
  return `${now}${before}. A server that is running takes this up when it restarts.`;
}
