import { open } from 'node:fs/promises';
import { InputError, quote } from '../../../sim/base/input-error.js';
import { entrySchema, headerSchema, LOG_FORMAT_VERSION, type LogEntry, type LogHeader } from './entry.js';
import { ignoreMissing, listParts, type Part, runsFolder } from './parts.js';

/** A run log on disk. */
export interface StoredRun extends Omit<LogHeader, 'type' | 'formatVersion'> {
  readonly id: string;
  readonly lastWriteAt: string;
  readonly bytes: number;
  /** Paths of its files, in order. */
  readonly parts: readonly string[];
}

/** A line that cannot be read, such as the last one after a hard kill. */
export interface Damage {
  readonly type: 'damage';
  /** `file:line` */
  readonly where: string;
}

async function* linesOf(path: string): AsyncGenerator<string> {
  const file = await open(path).catch(ignoreMissing);
  if (!file) return;
  try {
    yield* file.readLines();
  } finally {
    await file.close();
  }
}

function parseLine(line: string): unknown {
  try {
    return JSON.parse(line);
  } catch {
    return undefined;
  }
}

async function readHeader({ path }: Part): Promise<LogHeader | undefined> {
  for await (const line of linesOf(path)) {
    const header = parseLine(line) as { formatVersion?: unknown } | undefined;
    if (Number(header?.formatVersion) > LOG_FORMAT_VERSION) {
      const problem = `formatVersion ${quote(header?.formatVersion)} is newer than ${LOG_FORMAT_VERSION}`;
      throw new InputError(`${path}:1: ${problem}. Update tcda-controller to read it.`, 'newer_format');
    }
    return headerSchema.safeParse(header).data;
  }
}

async function describeRun(parts: readonly Part[]): Promise<StoredRun> {
  for (const part of parts) {
    const header = await readHeader(part);
    if (!header) continue;
    const { startedAt, command, design, backend, channels } = header;
    const lastWriteAt = new Date(Math.max(...parts.map(({ modifiedMs }) => modifiedMs))).toISOString();
    const bytes = parts.reduce((sum, { bytes }) => sum + bytes, 0);
    const paths = parts.map(({ path }) => path);
    return { id: part.runId, startedAt, lastWriteAt, command, design, backend, channels, bytes, parts: paths };
  }
  throw new InputError(`${parts[0].path}:1: the run's header is missing or damaged.`, 'damaged_log');
}

/** Newest first. */
async function partsByRun(dataDir: string): Promise<Map<string, Part[]>> {
  const runs = new Map<string, Part[]>();
  for (const part of (await listParts(runsFolder(dataDir))).reverse()) {
    runs.set(part.runId, [part, ...(runs.get(part.runId) ?? [])]);
  }
  return runs;
}

/** The runs in a data folder, newest first, and why any other could not be read. */
export async function listRuns(dataDir: string): Promise<{ runs: StoredRun[]; unreadable: string[] }> {
  const runs: StoredRun[] = [];
  const unreadable: string[] = [];
  for (const parts of (await partsByRun(dataDir)).values()) {
    try {
      runs.push(await describeRun(parts));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      unreadable.push(error.message);
    }
  }
  return { runs, unreadable };
}

/** The run of that id, or the newest. */
export async function findRun(dataDir: string, id?: string): Promise<StoredRun> {
  const runs = await partsByRun(dataDir);
  const parts = id === undefined ? [...runs.values()][0] : runs.get(id);
  if (parts) return describeRun(parts);
  const missing = id === undefined ? 'No run is logged' : `There is no run ${quote(id)}`;
  throw new InputError(`${missing} in ${runsFolder(dataDir)}.`, 'not_found');
}

/** A run's entries in order, read as they are asked for. */
export async function* readEntries(run: StoredRun): AsyncGenerator<LogEntry | Damage> {
  for (const path of run.parts) {
    let number = 0;
    for await (const line of linesOf(path)) {
      const value = parseLine(line);
      if (++number === 1 && headerSchema.safeParse(value).success) continue;
      yield entrySchema.safeParse(value).data ?? { type: 'damage', where: `${path}:${number}` };
    }
  }
}
