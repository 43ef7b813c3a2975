import { Readable } from 'node:stream';
import { z } from 'zod';
import { findRun, type StoredRun } from '../../../controller/run-log/reader.js';
import { Background } from '../background/background.js';
import { WorkQueue } from '../background/work-queue.js';
import { HttpError } from '../http-error.js';
import { replayPage, run } from '../schemas/runs.js';
import { API, Download, JSON_TYPE, type Route, route } from './route.js';

const MAX_FRAMES = 2000;
const MAX_WAITING = 64;
const MAX_EXPORTS = 4;

/** A run as CSV, made on a thread of its own as fast as the client reads it. */
function csvOf(stored: StoredRun): Readable {
  const ended = new AbortController();
  const background = new Background('runCsv', ended.signal, { keepsThread: true });
  const csv = new Readable({
    read: () =>
      void background.run(stored).then(
        (piece) => csv.push(piece),
        (error) => csv.destroy(error),
      ),
  });
  return csv.once('close', () => ended.abort());
}

/** Reading the run log, this process's and others'. */
export function runRoutes(dataDir: string, closing: AbortSignal): Route[] {
  const background = new Background('runs', closing, { maxWaiting: MAX_WAITING });
  // One at a time, since a stalled disk keeps each thread that asks it, and serial ports need those threads too.
  const searches = new WorkQueue(MAX_WAITING);
  let exporting = 0;
  return [
    route({
      method: 'GET',
      path: `${API}/runs`,
      summary: 'The logged runs, newest first',
      access: 'viewer',
      answer: z.object({ runs: z.array(run), unreadable: z.array(z.string()) }),
      handle: async () => new Download(JSON_TYPE, await background.run({ dataDir })),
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
      handle: async ({ params, query }) =>
        new Download(JSON_TYPE, await background.run({ dataDir, page: { id: params.id, ...query } })),
    }),
    route({
      method: 'GET',
      path: `${API}/runs/:id/csv`,
      summary: 'A run as CSV',
      access: 'viewer',
      answer: 'text/csv',
      handle: async ({ params }) => {
        const stored = await searches.run(() => findRun(dataDir, params.id));
        if (exporting >= MAX_EXPORTS) throw new HttpError(429, 'busy', `${MAX_EXPORTS} exports are under way.`);
        exporting++;
        const csv = csvOf(stored).once('close', () => exporting--);
        return new Download('text/csv; charset=utf-8', csv, `${stored.id}.csv`);
      },
    }),
  ];
}
