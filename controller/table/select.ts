import { resolve } from 'node:path';
import { checkBand } from '../../sim/band.js';
import type { Design } from '../../sim/design.js';
import { InputError, quote } from '../../sim/input-error.js';
import { loadDesign } from '../design/load.js';
import { DEFAULT_DESIGN, locateDesign } from '../design/locate.js';
import { buildTable } from './build.js';
import { type ObtainOptions, obtainTable } from './obtain.js';
import { checkTableFits, readTable, writeTable } from './store.js';
import type { Table } from './table.js';

/** A table as a user asks for it. */
export interface TableRequest extends Omit<ObtainOptions, 'band'> {
  /** A bundled name or a design file. */
  readonly design?: string;
  /** `2.4GHz:2.5GHz`. */
  readonly band?: string;
}

export interface Selection {
  readonly table: Table;
  readonly design: Design;
}

function optionsFor(request: TableRequest, design: Design): ObtainOptions {
  return { ...request, band: checkBand(request.band ?? design.band, design.band) };
}

function designOfStored({ source, design }: Table, file: string): Design {
  try {
    return loadDesign(source ?? design);
  } catch (error) {
    if (!(error instanceof InputError && error.code === 'not_found')) throw error;
    throw new InputError(
      `${file} was built from ${quote(source ?? design)}, which is not there. Name it with --design.`,
    );
  }
}

/** The table in `file`, checked against its design; with no file, the one that `serve` would use. */
export async function selectTable(file: string | undefined, request: TableRequest): Promise<Selection> {
  if (file === undefined) {
    const design = loadDesign(request.design ?? DEFAULT_DESIGN);
    return { design, table: await obtainTable(design, optionsFor(request, design)) };
  }
  if (request.band !== undefined || request.stepDeg !== undefined) {
    throw new InputError(`${file} has its own band and step; leave out --band and --step, or the file.`);
  }
  const table = readTable(file);
  const design = request.design === undefined ? designOfStored(table, file) : loadDesign(request.design);
  return { design, table: checkTableFits(table, design, file) };
}

/** Builds a table afresh and writes it to `file`, with a note of where its design is. */
export async function buildTableFile(file: string, request: TableRequest): Promise<Selection> {
  const { path, bundledName } = locateDesign(request.design ?? DEFAULT_DESIGN);
  if (resolve(file) === resolve(path)) throw new InputError(`The table would overwrite its own design, ${path}.`);
  const design = loadDesign(path);
  const table = { ...(await buildTable(design, optionsFor(request, design))), source: bundledName ?? resolve(path) };
  writeTable(file, table);
  return { design, table };
}
