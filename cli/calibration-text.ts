import type { Switch } from '../controller/calibration/catalogue.js';
import { summariseCalibration, tabulateEstimates } from '../controller/calibration/describe.js';
import type { Calibration } from '../controller/calibration/record.js';
import { formatColumns } from './output.js';

export function describeCalibration(record: Calibration): string {
  return `${formatColumns(tabulateEstimates(record))}\n\n${formatColumns(summariseCalibration(record))}`;
}

export function describeSwitch({ from, to }: Switch): string {
  const now = to === null ? "No calibration is active: the datasheet's diodes apply" : `Calibration ${to} is active`;
  const before = from === null || from === to ? '' : `, in place of ${from}`;
  return `${now}${before}. A server that is running takes this up when it restarts.`;
}
