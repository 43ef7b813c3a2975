import type { SweepRequest } from '../../server/protocol/messages.js';

/** The part of a plan that decides its curves. */
export function sweepRequest({ thetaDeg, phiDeg, band, tuning }: SweepRequest): SweepRequest {
  return { thetaDeg, phiDeg, band, tuning };
}
