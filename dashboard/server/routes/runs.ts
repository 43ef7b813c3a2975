import { Readable } from 'node:stream';
import { z } from 'zod';
import { runAsCsv } from '../../../controller/run-log/csv.js';
import { findRun, listRuns, type StoredRun } from '../../../controller/run-log/reader.js';
import { replay } from '../../../controller/run-log/replay.js';
import type { ReplayPage } from '../messages.js';
import { replayPage, run } from '../schemas/runs.js';
import { API, Download, type Route, route } from './route.js';

const MAX_FRAMES = 2000;

async function pageOf(run: StoredRun, offset: number, limit: number): Promise<ReplayPage> {
  const frames: ReplayPage['frames'] = [];
  let index = 0;
  for await (const frame of replay(run)) {
    if (frames.length === limit) return { frames, next: index };
    if (index++ >= offset) frames.push(frame);
  }
  return { frames, next: null };
}

/** Reading the run log, this process's and others'. */
export function runRoutes(dataDir: string): Route[] {
  return [
    route({
      method: 'GET',
      path: `${API}/runs`,
      summary: 'The logged runs, newest first',
      access: 'viewer',
      answer: z.object({ runs: z.array(run), unreadable: z.array(z.string()) }),
      handle: async () => {
        const { runs, unreadable } = await listRuns(dataDir);
        return { runs: runs.map((stored) => run.parse(stored)), unreadable };
      },
    }),
    route({
      method: 'GET',
      path: `${API}/runs/:id/frames`,
      summary: 'A page of what happened in a run, for replay',
      access: 'viewer',
      query: z.object({
        offset: z.coerce.number().int().min(0).default(0),
        limit: z.coerce.number().int().min(1).max(MAX_FRAMES).default(1000),
      }),
      answer: replayPage,
      handle: async ({ params, query }) => pageOf(await findRun(dataDir, params.id), query.offset, query.limit),
    }),
    route({
      method: 'GET',
      path: `${API}/runs/:id/csv`,
      summary: 'A run as CSV',
      access: 'viewer',
      answer: 'text/csv',
      handle: async ({ params }) => {
        const run = await findRun(dataDir, params.id);
        return new Download('text/csv; charset=utf-8', Readable.from(runAsCsv(run)), `${run.id}.csv`);
      },
    }),
  ];
}
