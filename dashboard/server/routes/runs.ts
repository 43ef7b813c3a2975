import { Readable } from 'node:stream';
import { z } from 'zod';
import { findRun, type StoredRun } from '../../../controller/procedures/run-log/reader.js';
import { Background } from '../background/background.js';
import { WorkQueue } from '../background/work-queue.js';
import { HttpError } from '../protocol/http-error.js';
import { replayPage, run } from '../protocol/schemas/runs.js';
import { API, Download, JSON_TYPE, type Route, route } from './route.js';

const MAX_FRAMES = 2000;
const MAX_WAITING = 64;
const MAX_EXPORTS = 4;

/** A run as CSV, made on another thread as fast as the client reads it. */
function csvOf(stored: StoredRun, number: number, background: Background<'runCsv'>): Readable {
  const csv = new Readable({
    read: () =>
      void background.run({ number, stored }).then(
        (piece) => csv.push(piece),
        (error) => csv.destroy(error),
      ),
  });
  return csv.once('close', () => background.run({ number }).catch(() => undefined));
}

/** Reading the run log, this process's and others'. */
export function runRoutes(dataDir: string, closing: AbortSignal): Route[] {
  const background = new Background('runs', closing, { maxWaiting: MAX_WAITING });
  // One at a time, since a stalled disk keeps each thread that asks it, and serial ports need those threads too.
  const searches = new WorkQueue(MAX_WAITING);
  const exporter = new Background('runCsv', closing, { maxWaiting: MAX_WAITING, keepsThread: true });
  let [exporting, lastExport] = [0, 0];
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
        const csv = csvOf(stored, ++lastExport, exporter).once('close', () => exporting--);
        return new Download('text/csv; charset=utf-8', csv, `${stored.id}.csv`);
      },
    }),
  ];
}
