import { z } from 'zod';
import type { CommandArbiter } from '../control/command-arbiter.js';
import { alarms, control, session, takeover } from '../protocol/schemas/operation.js';
import { API, type Route, route } from './route.js';

/** Who is who, who holds control, and the alarms. */
export function controlRoutes(arbiter: CommandArbiter): Route[] {
  return [
    route({
      method: 'GET',
      path: `${API}/session`,
      summary: 'Who the server takes the caller to be',
      access: 'public',
      answer: session,
      handle: ({ caller }) => ({ name: caller.name, role: caller.role }),
    }),
    route({
      method: 'GET',
      path: `${API}/control`,
      summary: 'Who holds control',
      access: 'viewer',
      answer: control,
      handle: () => arbiter.control,
    }),
    route({
      method: 'POST',
      path: `${API}/control`,
      summary: 'Take control, or renew it',
      access: 'operator',
      body: z.strictObject({ takeover }),
      answer: control,
      handle: ({ caller, body }) => arbiter.takeControl(caller, body.takeover),
    }),
    route({
      method: 'DELETE',
      path: `${API}/control`,
      summary: 'Release control',
      access: 'operator',
      answer: control,
      handle: ({ caller }) => {
        arbiter.lease.release(caller.name);
        return arbiter.control;
      },
    }),
    route({
      method: 'GET',
      path: `${API}/alarms`,
      summary: 'Alarms that are unacknowledged or still active',
      access: 'viewer',
      answer: alarms,
      handle: async () => ({ alarms: await arbiter.storedAlarms() }),
    }),
    route({
      method: 'POST',
      path: `${API}/alarms/acknowledge`,
      summary: 'Acknowledge the alarms named, or all',
      access: 'operator',
      body: z.strictObject({ ids: z.array(z.int()).optional() }),
      answer: alarms,
      handle: async ({ caller, body }) => {
        arbiter.acknowledge(caller, body.ids);
        return { alarms: await arbiter.storedAlarms() };
      },
    }),
  ];
}
