import { existsSync, readdirSync, rmSync, statSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, messageOf } from '../../../sim/base/input-error.js';
import type { Design } from '../../../sim/model/design.js';
import { packagePath } from '../../config/host/package-path.js';
import { printNotice } from '../../config/host/standard-output.js';
import { type BuildOptions, buildTable } from './build.js';
import { readTable, writeTable } from './store.js';
import { type Table, tableKey } from './table.js';

export const BUNDLED_TABLES = packagePath('dist', 'tables');

/** Past either limit, the tables that were used longest ago are deleted. */
export const MAX_CACHED_TABLES = 64;
const MAX_CACHE_BYTES = 200_000_000;

/** Where tables are cached, and how a missing one is built. */
export interface ObtainOptions extends BuildOptions {
  readonly dataDir: string;
  /** Told when a cached table is bad or cannot be saved. Default: a line on standard error. */
  readonly onNotice?: (message: string) => void;
}

function notify({ onNotice = printNotice }: ObtainOptions, message: string): void {
  onNotice(message);
}

function readKeyed(path: string, key: string, options: ObtainOptions): Table | undefined {
  if (!existsSync(path)) return undefined;
  try {
    const table = readTable(path);
    if (table.key !== key) throw new InputError(`${path}: the table is not the one that its name promises.`);
    return table;
  } catch (error) {
    notify(options, `${messageOf(error)} It will not be used.`);
    return undefined;
  }
}

function markUsed(path: string): void {
  try {
    utimesSync(path, new Date(), new Date());
  } catch {
    // A read-only cache can still be read.
  }
}

/** The bundled or cached table for a design, if there is a sound one. It never builds. */
export function findTable(design: Design, options: ObtainOptions): Table | undefined {
  const key = tableKey(design, options);
  const cached = join(options.dataDir, 'tables', `${key}.json`);
  const table = readKeyed(join(BUNDLED_TABLES, `${key}.json`), key, options) ?? readKeyed(cached, key, options);
  if (table) markUsed(cached);
  return table && { ...table, design: design.name };
}

function trimCache(folder: string): void {
  const newestFirst = readdirSync(folder)
    .filter((name) => /^[0-9a-f]{64}\.json$/.test(name))
    .map((name) => ({ path: join(folder, name), stats: statSync(join(folder, name), { throwIfNoEntry: false }) }))
    .sort((a, b) => (b.stats?.mtimeMs ?? 0) - (a.stats?.mtimeMs ?? 0));
  let bytes = 0;
  newestFirst.forEach(({ path, stats }, rank) => {
    bytes += stats?.size ?? 0;
    if (rank >= MAX_CACHED_TABLES || bytes > MAX_CACHE_BYTES) rmSync(path, { force: true });
  });
}

export function cacheTable(table: Table, options: ObtainOptions): Table {
  const folder = join(options.dataDir, 'tables');
  try {
    writeTable(join(folder, `${table.key}.json`), table);
    trimCache(folder);
  } catch (error) {
    notify(options, `${messageOf(error)} The table is in use, but will have to be built again next time.`);
  }
  return table;
}

/** The table for a design: bundled, cached in the data folder, or else built now and cached. */
export async function obtainTable(design: Design, options: ObtainOptions): Promise<Table> {
  return findTable(design, options) ?? cacheTable(await buildTable(design, options), options);
}
