import type { ErrorBody, SweepRequest } from '../../server/protocol/messages.js';
import { saveFile } from '../text/save.js';
import { clientName, storedToken } from './identity.js';
import { live } from './live.js';

/** The controller refused a request, or never answered it. */
export class ApiError extends Error {
  constructor(
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}

/** The controller's own words, except where they tell a script which route to call. */
export function refusalOf({ code, message }: ErrorBody['error']): ApiError {
  const holder = live.get().control?.holder;
  if (code !== 'not_in_control' || !holder) return new ApiError(code, message);
  return new ApiError(code, `${holder} has control. Press “Take over” first. The emergency stop always works.`);
}

export interface ApiCall {
  /** GET without a body and POST with one, unless given. */
  readonly method?: 'POST' | 'DELETE';
  readonly body?: unknown;
  readonly timeoutMs?: number;
}

/** Relative to the page, which may sit under a path behind a proxy. */
export function apiUrl(path: string): URL {
  return new URL(`api/v1/${path}`, document.baseURI);
}

async function request(path: string, { method, body, timeoutMs = 120_000 }: ApiCall): Promise<Response> {
  const headers = new Headers({ 'X-Tcda-Client': clientName() });
  const token = storedToken();
  if (token !== null) headers.set('Authorization', `Bearer ${token}`);
  if (body !== undefined) headers.set('Content-Type', 'application/json');
  const response = await fetch(apiUrl(path), {
    method: method ?? (body === undefined ? 'GET' : 'POST'),
    headers,
    body: JSON.stringify(body),
    signal: AbortSignal.timeout(timeoutMs),
  }).catch(() => {
    throw new ApiError('unreachable', 'The controller did not answer.');
  });
  if (response.ok) return response;
  const { error }: Partial<ErrorBody> = await response.json().catch(() => ({}));
  throw refusalOf(error ?? { code: 'failed', message: `The controller answered ${response.status}.` });
}

export async function api<Answer>(path: string, call: ApiCall = {}): Promise<Answer> {
  return (await request(path, call)).json();
}

/** Saves a route's answer as a file. A plain link would not carry the token. */
export async function download(path: string, name: string, call: ApiCall = {}): Promise<void> {
  saveFile(name, await (await request(path, call)).blob());
}

/** The part of a plan that decides its curves. */
export function sweepRequest({ thetaDeg, phiDeg, band, tuning }: SweepRequest): SweepRequest {
  return { thetaDeg, phiDeg, band, tuning };
}
