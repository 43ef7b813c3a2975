import { existsSync } from 'node:fs';
import { dirname, isAbsolute, relative, resolve, sep } from 'node:path';
import { InputError, quote } from '../../../sim/base/input-error.js';
import type { Design } from '../../../sim/model/design.js';
import { checkBand } from '../../../sim/scan/band.js';
import { DEFAULT_DESIGN, locateDesign } from '../../config/design/locate.js';
import { buildOn } from './build.js';
import { cacheTable, findTable, type ObtainOptions } from './obtain.js';
import { checkTableFits, readTable, writeTable } from './store.js';
import type { Table, TabledDesign } from './table.js';
import type { TableThreads } from './threads.js';

/** A table as a user asks for it. */
export interface TableRequest extends Omit<ObtainOptions, 'band'> {
  /** A bundled name or a design file. */
  readonly design?: string;
  /** A rig file: its design, with its bias limits and active calibration. */
  readonly rig?: string;
  /** Takes the calibration of the rig's rehearsal. */
  readonly emulate?: boolean;
  /** `2.4GHz:2.5GHz`. */
  readonly band?: string;
  /** In place of the rig's or the design's. */
  readonly powerDbm?: number;
}

/** The readers of designs and rigs are imported late, so that a build's first thread starts while they load. */
async function loadDesign(nameOrPath: string, powerDbm: number | undefined): Promise<Design> {
  const design = (await import('../../config/design/load.js')).loadDesign(nameOrPath);
  return powerDbm === undefined ? design : { ...design, powerDbm };
}

async function requestedDesign(request: TableRequest): Promise<Design> {
  const { design, rig: rigFile, emulate, powerDbm, dataDir, onNotice } = request;
  if (rigFile === undefined) return loadDesign(design ?? DEFAULT_DESIGN, powerDbm);
  const { loadRig } = await import('../../config/rig/load.js');
  const { activeCalibration } = await import('../../config/calibration/active.js');
  const rig = await loadRig(rigFile, { design, emulate, powerDbm });
  return activeCalibration(dataDir, rig, onNotice)?.design ?? rig.design;
}

function optionsFor(request: TableRequest, design: Design): ObtainOptions {
  return { ...request, band: checkBand(request.band ?? design.band, design.band) };
}

async function designOfStored({ source, design }: Table, file: string, powerDbm?: number): Promise<Design> {
  try {
    return await loadDesign(source?.startsWith('.') ? resolve(dirname(file), source) : (source ?? design), powerDbm);
  } catch (error) {
    if (!(error instanceof InputError && error.code === 'not_found')) throw error;
    throw new InputError(
      `${file} was built from ${quote(source ?? design)}, which is not there. Give --design or --rig.`,
    );
  }
}

/** The table in `file`, checked against its design; with no file, the one that `serve` would use. */
export async function selectTable(
  pool: TableThreads,
  file: string | undefined,
  request: TableRequest,
): Promise<TabledDesign> {
  if (file === undefined) {
    const design = await requestedDesign(request);
    const options = optionsFor(request, design);
    return {
      design,
      table: findTable(design, options) ?? cacheTable(await buildOn(pool, design, options), options),
    };
  }
  if (request.band !== undefined || request.stepDeg !== undefined) {
    throw new InputError(`${file} has its own band and step; leave out --band and --step, or the file.`);
  }
  const table = readTable(file);
  const isNamed = request.design !== undefined || request.rig !== undefined;
  const stated = isNamed
    ? await requestedDesign(request)
    : await designOfStored(table, file, request.powerDbm ?? table.powerDbm);
  // The file remembers a power that was given on the command line alone.
  const takesFilePower = stated.powerDbm === undefined && table.powerDbm !== undefined;
  const design = takesFilePower ? await requestedDesign({ ...request, powerDbm: table.powerDbm }) : stated;
  return { design, table: checkTableFits(table, design, file) };
}

/** A bundled name, or the path from the table's folder. On Windows there is none to another drive. */
function sourceOf(design: string, tableFile: string): string | undefined {
  const { path, bundledName } = locateDesign(design);
  if (bundledName) return bundledName;
  const fromTable = relative(dirname(tableFile), path);
  if (isAbsolute(fromTable)) return undefined;
  // The leading dot keeps a file from being taken for a bundled name.
  return (fromTable.startsWith('..') ? fromTable : `./${fromTable}`).replaceAll(sep, '/');
}

/** Builds a table afresh and writes it to `file`, with a note of where its design is unless that is a rig's. */
export async function buildTableFile(pool: TableThreads, file: string, request: TableRequest): Promise<TabledDesign> {
  refuseOverwrite(file, request);
  const design = await requestedDesign(request);
  const built = await buildOn(pool, design, optionsFor(request, design));
  const source = request.rig === undefined ? sourceOf(request.design ?? DEFAULT_DESIGN, file) : undefined;
  const table = source === undefined ? built : { ...built, source };
  writeTable(file, table);
  return { design, table };
}

/** Refuses an output file that is one of the command's own inputs. */
export function refuseOverwrite(out: string, { design, rig }: TableRequest, tableFile?: string): void {
  if (
    [design, rig, tableFile].some((input) => input !== undefined && resolve(input) === resolve(out) && existsSync(out))
  ) {
    throw new InputError(`${out} is an input of this command. Write to another file.`);
  }
}
