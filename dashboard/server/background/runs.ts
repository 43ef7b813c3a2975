import { runAsCsv } from '../../../controller/procedures/run-log/csv.js';
import { findRun, listRuns, type StoredRun } from '../../../controller/procedures/run-log/reader.js';
import { replay } from '../../../controller/procedures/run-log/replay.js';
import type { ReplayPage } from '../protocol/messages.js';
import { run } from '../protocol/schemas/runs.js';

export interface RunsJob {
  readonly dataDir: string;
  /** Without it, the list of runs. */
  readonly page?: { readonly id: string; readonly offset: number; readonly limit: number };
}

async function pageOf(stored: StoredRun, offset: number, limit: number): Promise<ReplayPage> {
  const frames: ReplayPage['frames'] = [];
  let index = 0;
  for await (const frame of replay(stored)) {
    if (frames.length === limit) return { frames, next: index };
    if (index++ >= offset) frames.push(frame);
  }
  return { frames, next: null };
}

/** The answer as JSON. */
export async function readRuns({ dataDir, page }: RunsJob): Promise<string> {
  if (page) return JSON.stringify(await pageOf(await findRun(dataDir, page.id), page.offset, page.limit));
  const { runs, unreadable } = await listRuns(dataDir);
  return JSON.stringify({ runs: runs.map((stored) => run.parse(stored)), unreadable });
}

/** The exports under way, by their numbers. */
const exporting = new Map<number, AsyncGenerator<string>>();

/** An export's next piece; null once there is no more. With no run, the export is given up. */
export async function nextCsvPiece({ number, stored }: { number: number; stored?: StoredRun }): Promise<string | null> {
  if (!stored) {
    await exporting.get(number)?.return(undefined);
    exporting.delete(number);
    return null;
  }
  const pieces = exporting.get(number) ?? runAsCsv(stored);
  exporting.set(number, pieces);
  return (await pieces.next()).value ?? null;
}
