import { z } from 'zod';
import type { Station } from '../../../controller/station/station.js';
import { checkBand } from '../../../sim/scan/band.js';
import { Background } from '../background/background.js';
import { ConeMaps } from '../background/cone-maps.js';
import { modelOf } from '../background/model.js';
import type { PredictionJob } from '../background/prediction.js';
import { distortion, distortionRequest } from '../protocol/schemas/distortion.js';
import { beam, coneMap, patternRequest, predictedSweep, sweepRequest } from '../protocol/schemas/station.js';
import { API, Download, JSON_TYPE, type Route, route } from './route.js';

const MAX_WAITING = 64;

/** What the model predicts for any direction and tuning. None of these moves the array. */
export function predictionRoutes(station: Station, closing: AbortSignal): Route[] {
  const maps = new ConeMaps(station, closing);
  const background = new Background('prediction', closing, { maxWaiting: MAX_WAITING, keepsThread: true });
  const predict = (job: PredictionJob): Promise<string> => background.run(job, modelOf(station));
  // On a thread of its own: it can take seconds, and the page's sweeps must not wait for it.
  const distortions = new Background('distortion', closing);
  const takesPlan = { method: 'POST', access: 'viewer', maxBodyBytes: 2 ** 20 } as const;
  return [
    route({
      method: 'GET',
      path: `${API}/cone-map`,
      summary: 'Predicted worst VSWR, least efficiency and most power over the scan cone, tuned and frozen',
      access: 'viewer',
      query: z.object({ band: z.string().optional().describe("Such as 2.4GHz:2.5GHz; by default the design's") }),
      answer: coneMap,
      handle: async ({ query }) =>
        new Download(JSON_TYPE, await maps.get(checkBand(query.band ?? station.design.band, station.design.band))),
    }),
    route({
      ...takesPlan,
      path: `${API}/sweep`,
      summary: "A plan's predicted reflection coefficient, VSWR, efficiency and cross-polarisation",
      documentedBody: sweepRequest,
      answer: predictedSweep,
      handle: async ({ bytes }) => new Download(JSON_TYPE, await predict({ kind: 'sweep', bytes })),
    }),
    route({
      ...takesPlan,
      path: `${API}/sweep/touchstone`,
      summary: "A plan's predicted reflection coefficient as a one-port Touchstone file",
      documentedBody: sweepRequest,
      answer: 'text/plain',
      handle: async ({ bytes }) =>
        new Download('text/plain; charset=utf-8', await predict({ kind: 'touchstone', bytes }), 'predicted.s1p'),
    }),
    route({
      ...takesPlan,
      path: `${API}/pattern`,
      summary: "A plan's predicted beam at one frequency",
      documentedBody: patternRequest,
      answer: beam,
      handle: async ({ bytes }) => new Download(JSON_TYPE, await predict({ kind: 'pattern', bytes })),
    }),
    route({
      ...takesPlan,
      path: `${API}/distortion`,
      summary: "A plan's predicted harmonics, third-order intercept and shift in VSWR at a power",
      documentedBody: distortionRequest,
      answer: distortion,
      handle: async ({ bytes }) => new Download(JSON_TYPE, await distortions.run(bytes, modelOf(station))),
    }),
  ];
}
