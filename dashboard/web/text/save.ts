import { type CsvCell, formatCsv } from '../../../sim/formats/csv-writer.js';
import type { Direction } from '../../../sim/scan/direction.js';
import { trimmed } from './format.js';

const KEEP_URL_MS = 60_000;

/** Hands a file to the browser's downloads. */
export function saveFile(name: string, content: Blob | string): void {
  const link = document.createElement('a');
  // As plain bytes, so that the browser neither renames the file nor shows it as a page of this origin.
  link.href = URL.createObjectURL(new Blob([content], { type: 'application/octet-stream' }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), KEEP_URL_MS);
}

export function saveCsv(stem: string, rows: Iterable<readonly CsvCell[]>): void {
  saveFile(`${stem}.csv`, formatCsv(rows));
}

/** A file name that says which direction the content is for. */
export function stemFor(what: string, direction: Direction | null | undefined): string {
  return direction ? `${what}-theta${trimmed(direction.thetaDeg, 2)}-phi${trimmed(direction.phiDeg, 2)}` : what;
}
