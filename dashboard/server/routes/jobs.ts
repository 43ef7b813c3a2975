import { readFile } from 'node:fs/promises';
import { basename, extname } from 'node:path';
import { z } from 'zod';
import type { CommandArbiter } from '../control/command-arbiter.js';
import { job } from '../protocol/schemas/operation.js';
import { API, Download, type Route, route } from './route.js';

const CONTENT_TYPES: Readonly<Record<string, string>> = {
  '.html': 'text/html',
  '.xml': 'application/xml',
  '.json': 'application/json',
};

const ACTIONS = {
  pause: 'Pause a program; the array holds its direction',
  resume: 'Resume a paused program',
  abort: 'Abort a job; answers once it has let go of the array',
} as const;

/** Following and steering jobs of every kind. */
export function jobRoutes(arbiter: CommandArbiter): Route[] {
  return [
    route({
      method: 'GET',
      path: `${API}/jobs`,
      summary: 'The latest jobs, newest first',
      access: 'viewer',
      answer: z.object({ jobs: z.array(job) }),
      handle: () => ({ jobs: arbiter.jobs.list }),
    }),
    route({
      method: 'GET',
      path: `${API}/jobs/:id`,
      summary: "A job's progress or result",
      access: 'viewer',
      answer: job,
      handle: ({ params }) => arbiter.jobs.get(Number(params.id)),
    }),
    ...(Object.keys(ACTIONS) as (keyof typeof ACTIONS)[]).map((action) =>
      route({
        method: 'POST',
        path: `${API}/jobs/:id/${action}`,
        summary: ACTIONS[action],
        access: 'operator',
        answer: job,
        handle: ({ caller, params }) => arbiter.steerJob(caller, Number(params.id), action),
      }),
    ),
    route({
      method: 'GET',
      path: `${API}/jobs/:id/files/:name`,
      summary: 'A file that a job wrote',
      access: 'viewer',
      answer: '*/*',
      handle: async ({ params }) => {
        const path = arbiter.jobs.filePath(Number(params.id), params.name);
        const contentType = `${CONTENT_TYPES[extname(path)] ?? 'text/plain'}; charset=utf-8`;
        return new Download(contentType, await readFile(path), basename(path).replace(/[^\w.-]/g, '_'));
      },
    }),
  ];
}
