import { z } from 'zod';
import { describeLiveChannels } from '../../../controller/station/state/array-state.js';
import type { CommandArbiter } from '../control/command-arbiter.js';
import type { Metrics } from '../metrics/metrics.js';
import { HttpError } from '../protocol/http-error.js';
import { health } from '../protocol/schemas/operation.js';
import { API, Download, type Route, route } from './route.js';

/** Health and metrics, at the paths where monitoring tools look for them. */
export function monitoringRoutes(arbiter: CommandArbiter, metrics: Metrics): Route[] {
  return [
    route({
      method: 'GET',
      path: '/health',
      summary:
        'Whether the array can be driven: 503 while connecting, in a fault, or stopped with a fault and a live line',
      access: 'public',
      answer: health,
      handle: () => {
        const { state, fault, liveChannels } = arbiter.state;
        const lines = liveChannels?.length ? `${describeLiveChannels(liveChannels)} ` : '';
        if (state === 'connecting' || state === 'fault' || (fault && lines)) {
          throw new HttpError(503, state, `${lines}The state is ${state}.`);
        }
        return { status: 'ok' as const, uptimeS: process.uptime() };
      },
    }),
    route({
      method: 'GET',
      path: '/metrics',
      summary: 'Metrics for Prometheus',
      access: 'viewer',
      answer: 'text/plain',
      handle: async () => new Download('text/plain; version=0.0.4; charset=utf-8', await metrics.render()),
    }),
  ];
}

/** The OpenAPI document of `routes`, and of itself. */
export function openApiRoute(routes: readonly Route[], version: string): Route {
  let document: object | undefined;
  const self: Route = route({
    method: 'GET',
    path: `${API}/openapi.json`,
    summary: 'This document',
    access: 'public',
    answer: z.unknown(),
    handle: async () => {
      const { describeRoutes } = await import('./openapi.js');
      document ??= describeRoutes([...routes, self], version);
      return document;
    },
  });
  return self;
}
