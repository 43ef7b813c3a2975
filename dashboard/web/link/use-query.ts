import { useEffect, useRef, useState } from 'preact/hooks';
import { messageOf } from '../../../sim/base/input-error.js';
import { ApiError } from '../../client/api-client.js';
import { useStore } from '../state/store.js';
import { api } from './api.js';
import { live } from './live.js';

export interface Query<Answer, Body> {
  /** The last answer, which stays while a newer one is fetched. */
  readonly data?: Answer;
  /** The body that `data` answers. */
  readonly asked?: Body;
  readonly error?: string;
  /** Whether `data` or `error` belongs to the request as it now stands. */
  readonly current: boolean;
}

/** Least time between two requests, so that a fast scan program does not flood the server. */
const SPACING_MS = 150;
const RETRY_MS = 1000;

/** Whether the same request may well succeed a little later. */
function isPassing(error: unknown): boolean {
  return !(error instanceof ApiError) || error.code === 'unreachable' || error.code === 'rate_limited';
}

/**
 * Reads a route that changes nothing, and again when the request, `revision`, the connection or the calibration
 * changes. One request is under way at a time, and those overtaken meanwhile are never sent. A null path asks nothing.
 */
export function useQuery<Answer, Body = undefined>(
  path: string | null,
  body?: Body,
  revision?: unknown,
): Query<Answer, Body> {
  const { link, connection, array } = useStore(live);
  const key = JSON.stringify([path, body, revision, connection, array?.calibration]);
  const [result, setResult] = useState<Omit<Query<Answer, Body>, 'current'> & { key?: string }>({});
  const busy = useRef(false);
  const [, wake] = useState({});

  useEffect(() => {
    if (path === null || link !== 'live' || busy.current || result.key === key) return;
    busy.current = true;
    const restFor = (ms: number): void => {
      setTimeout(() => {
        busy.current = false;
        wake({});
      }, ms);
    };
    api<Answer>(path, { body }).then(
      (data) => {
        setResult({ key, data, asked: body });
        restFor(SPACING_MS);
      },
      (error) => {
        if (!isPassing(error)) setResult({ key, error: messageOf(error) });
        restFor(RETRY_MS);
      },
    );
  });

  return path === null ? { current: true } : { ...result, current: result.key === key };
}
