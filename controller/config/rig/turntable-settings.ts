import { z } from 'zod';
import { parseTcpAddress } from '../../../hal/link/tcp.js';
import { quantity } from '../files/schemas.js';
import { EMULATOR_PORT } from './rig.js';

/** A rig's `turntable` section. */
export const turntableSchema = z.strictObject({
  driver: z.enum(['rotctld']),
  port: z.string().refine((port) => port === EMULATOR_PORT || parseTcpAddress(port) !== undefined, {
    error: 'must be the address of rotctld, such as tcp://127.0.0.1:4533, or emulator.',
  }),
  /** The azimuth at which the array faces the range antenna. */
  broadsideDeg: quantity('deg', z.number().min(-720).max(720)).default(0),
  /** The φ at which the array sees the range antenna once the azimuth is above `broadsideDeg`. */
  phiDeg: quantity('deg').default(0),
  toleranceDeg: quantity('deg', z.number().min(0.01).max(10)).default(0.5),
  settleMs: z.number().min(0).max(600_000).default(500),
  moveTimeoutMs: z.number().min(1).max(3_600_000).default(120_000),
  timeoutMs: z.number().min(1).max(600_000).default(2000),
});

/** A rig's `turntable` section, checked. */
export type TurntableSettings = z.output<typeof turntableSchema>;
