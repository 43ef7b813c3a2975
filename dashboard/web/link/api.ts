import { type ApiCall, ApiClient, ApiError } from '../../client/api-client.js';
import type { SweepRequest } from '../../server/protocol/messages.js';
import { saveFile } from '../text/save.js';
import { clientName, storedToken } from './identity.js';
import { live } from './live.js';

export const server = new ApiClient({
  // The page may sit under a path behind a proxy.
  url: new URL('.', document.baseURI).href.replace(/\/\/[^/]*@/, '//'),
  name: clientName(),
  get token(): string | null {
    return storedToken();
  },
});

/** Throws the controller's own words, except where they name a route or a key for a script. */
export function reword(error: unknown): never {
  if (!(error instanceof ApiError)) throw error;
  const holder = live.get().control?.holder;
  error.message =
    error.code === 'not_in_control' && holder
      ? `${holder} has control. Press “Take over” first. The emergency stop always works.`
      : error.message.replace(/(?<=scan cone.*: )thetaDeg( must .*, and )phiDeg/g, 'θ$1φ');
  throw error;
}

export async function api<Answer>(path: string, call?: ApiCall): Promise<Answer> {
  return (await server.request(path, call).catch(reword)).json();
}

/** Saves a route's answer as a file. A plain link would not carry the token. */
export async function download(path: string, name: string, call?: ApiCall): Promise<void> {
  saveFile(name, await (await server.request(path, call).catch(reword)).blob());
}

/** The part of a plan that decides its curves. */
export function sweepRequest({ thetaDeg, phiDeg, band, tuning }: SweepRequest): SweepRequest {
  return { thetaDeg, phiDeg, band, tuning };
}
