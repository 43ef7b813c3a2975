import type { Readable } from 'node:stream';
import type { z } from 'zod';
import type { Access, Caller } from '../access/gate.js';

export const API = '/api/v1';

export const JSON_TYPE = 'application/json; charset=utf-8';

/** An answer that is sent as it is: a file, or JSON that another thread has written. */
export class Download {
  constructor(
    readonly contentType: string,
    readonly content: string | Buffer | Readable,
    /** Makes a browser save it. Must need no quoting. */
    readonly fileName?: string,
  ) {}
}

export interface RouteCall<Body, Query> {
  readonly caller: Caller;
  readonly body: Body;
  /** The body as it came. */
  readonly bytes: Uint8Array;
  readonly query: Query;
  readonly params: Readonly<Record<string, string>>;
}

/** All that is known of a route. The server and its OpenAPI document are both made from these. */
export interface Route<Body = unknown, Query = unknown, Answer = unknown> {
  readonly method: 'GET' | 'POST' | 'DELETE';
  /** With parameters as `:name`. */
  readonly path: string;
  readonly summary: string;
  readonly access: Access;
  /** Read on the main thread, so for small bodies only. No body can fail a route with neither this nor the next. */
  readonly body?: z.ZodType<Body>;
  /** The shape to publish, where the handler checks the body itself: to name the allowed range, or on another thread. */
  readonly documentedBody?: z.ZodType;
  readonly maxBodyBytes?: number;
  readonly query?: z.ZodType<Query> & z.ZodObject;
  /** The schema of a JSON answer, or the content type of a `Download`. */
  readonly answer: z.ZodType<Answer> | string;
  readonly status?: number;
  handle(call: RouteCall<Body, Query>): NoInfer<Answer> | Download | Promise<NoInfer<Answer> | Download>;
}

/** Checks a handler against its schemas. */
export function route<Body, Query, Answer>(definition: Route<Body, Query, Answer>): Route {
  return definition as Route;
}
