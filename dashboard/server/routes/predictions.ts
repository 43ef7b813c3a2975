import { z } from 'zod';
import { planAsTouchstone } from '../../../controller/plan-touchstone.js';
import type { Station } from '../../../controller/station.js';
import { checkBand, frequencyGrid } from '../../../sim/band.js';
import { beamPattern, decibels } from '../../../sim/beam.js';
import { polarisationsOf } from '../../../sim/circuit/parts.js';
import { checkDirection } from '../../../sim/direction.js';
import { tuningFor } from '../../../sim/group.js';
import { InputError } from '../../../sim/input-error.js';
import { type Sweep, sweep } from '../../../sim/sweep.js';
import { WorkQueue } from '../background/work-queue.js';
import { ConeMaps } from '../cone-maps.js';
import type { PredictedSweep, SweepRequest } from '../messages.js';
import { beam, coneMap, patternRequest, predictedSweep, sweepRequest } from '../schemas/station.js';
import { API, Download, type Route, route } from './route.js';

const MAX_WAITING = 64;

function plainSweep({ frequencyHz, gammaRe, gammaIm, vswr, efficiency, crossPol }: Sweep): PredictedSweep {
  return {
    frequencyHz: [...frequencyHz],
    gammaRe: [...gammaRe],
    gammaIm: [...gammaIm],
    vswr: [...vswr],
    efficiency: [...efficiency],
    crossPolDb: crossPol && Array.from(crossPol, decibels),
  };
}

/** What the model predicts for any direction and tuning. None of these moves the array. */
export function predictionRoutes(station: Station, closing: AbortSignal): Route[] {
  const maps = new ConeMaps(station, closing);
  const queue = new WorkQueue(MAX_WAITING);

  async function checked<Request extends SweepRequest>(request: Request): Promise<Request> {
    const { design } = station;
    const direction = checkDirection(request, design.maxScanDeg);
    const band = checkBand(request.band, design.band);
    const missing = design.groups.find(({ name }) => !Object.hasOwn(request.tuning, name));
    if (missing) throw new InputError(`tuning has no "${missing.name}", which design ${design.name} needs.`);
    if (!polarisationsOf(design).includes(request.polarisation ?? 'x')) {
      throw new InputError(`Design ${design.name} has no ${request.polarisation} polarisation.`);
    }
    if (!request.frozen) return { ...request, ...direction };
    return { ...request, ...direction, tuning: tuningFor(design, (await maps.get(band)).frozenBias) };
  }

  const takesPlan = { method: 'POST', access: 'viewer', maxBodyBytes: 2 ** 20 } as const;
  return [
    route({
      method: 'GET',
      path: `${API}/cone-map`,
      summary: 'Predicted worst VSWR and least efficiency over the scan cone, tuned and frozen',
      access: 'viewer',
      query: z.object({ band: z.string().optional().describe("Such as 2.4GHz:2.5GHz; by default the design's") }),
      answer: coneMap,
      handle: ({ query }) => maps.get(checkBand(query.band ?? station.design.band, station.design.band)),
    }),
    route({
      ...takesPlan,
      path: `${API}/sweep`,
      summary: "A plan's predicted reflection coefficient, VSWR, efficiency and cross-polarisation",
      body: sweepRequest,
      answer: predictedSweep,
      handle: async ({ body }) => {
        const { band, tuning, polarisation, ...direction } = await checked(body);
        return queue.run(() => plainSweep(sweep(station.design, direction, tuning, frequencyGrid(band), polarisation)));
      },
    }),
    route({
      ...takesPlan,
      path: `${API}/sweep/touchstone`,
      summary: "A plan's predicted reflection coefficient as a one-port Touchstone file",
      body: sweepRequest,
      answer: 'text/plain',
      handle: async ({ body }) => {
        const plan = await checked(body);
        const text = await queue.run(() => planAsTouchstone({ design: station.design, plan }, plan.polarisation));
        return new Download('text/plain; charset=utf-8', text, 'predicted.s1p');
      },
    }),
    route({
      ...takesPlan,
      path: `${API}/pattern`,
      summary: "A plan's predicted beam at one frequency",
      body: patternRequest,
      answer: beam,
      handle: async ({ body }) => {
        const request = await checked(body);
        return queue.run(() => beamPattern(station.design, station.rig.array, request));
      },
    }),
  ];
}
