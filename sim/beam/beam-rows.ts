import type { CsvCell } from '../formats/csv-writer.js';
import type { BeamCut } from './beam.js';

/** Steering delays as a table with one line for each element. Rows and columns count from 1. */
export function delayRows(delaysS: readonly (readonly number[])[]): CsvCell[][] {
  return [
    ['row', 'column', 'delayS'],
    ...delaysS.flatMap((delays, row) => delays.map((delayS, column) => [row + 1, column + 1, delayS])),
  ];
}

/** The scan-plane cut as a table. Without cross-polarisation data, the gain is that of both polarisations together. */
export function cutRows({ thetaDeg, coDbi, crossDbi }: BeamCut): CsvCell[][] {
  return [
    ['thetaDeg', ...(crossDbi ? ['predictedCoDbi', 'predictedCrossDbi'] : ['predictedTotalDbi'])],
    ...thetaDeg.map((angleDeg, at) => [angleDeg, coDbi[at], ...(crossDbi ? [crossDbi[at]] : [])]),
  ];
}
