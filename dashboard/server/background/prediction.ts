import { planAsTouchstone } from '../../../controller/planning/plan-touchstone.js';
import { biasAt } from '../../../controller/planning/table/lookup.js';
import { InputError } from '../../../sim/base/input-error.js';
import { beamPattern, decibels } from '../../../sim/beam/beam.js';
import { polarisationsOf } from '../../../sim/cell/parts.js';
import { tuningFor } from '../../../sim/model/group.js';
import { type Sweep, sweep } from '../../../sim/prediction/sweep.js';
import { checkBand, frequencyGrid } from '../../../sim/scan/band.js';
import { BROADSIDE, checkDirection } from '../../../sim/scan/direction.js';
import type { PredictedSweep, SweepRequest } from '../protocol/messages.js';
import { readBody } from '../protocol/request-body.js';
import { patternRequest, sweepRequest } from '../protocol/schemas/station.js';
import type { Model } from './model.js';

export interface PredictionJob {
  readonly kind: 'sweep' | 'touchstone' | 'pattern';
  readonly bytes: Uint8Array;
}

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

export function checkedRequest<Request extends SweepRequest>(request: Request, model: Model): Request {
  const { design } = model;
  const direction = checkDirection(request, design.maxScanDeg);
  const band = checkBand(request.band, design.band);
  const missing = design.groups.find(({ name }) => !Object.hasOwn(request.tuning, name));
  if (missing) throw new InputError(`tuning has no "${missing.name}", which design ${design.name} needs.`);
  if (!polarisationsOf(design).includes(request.polarisation ?? 'x')) {
    throw new InputError(`Design ${design.name} has no ${request.polarisation} polarisation.`);
  }
  if (!request.frozen) return { ...request, ...direction };
  return { ...request, ...direction, tuning: tuningFor(design, biasAt(model, BROADSIDE, band)) };
}

/** From the body of a request to the text of its answer. */
export function answerPrediction({ kind, bytes }: PredictionJob, model: Model): string {
  const { design, array } = model;
  if (kind === 'pattern') {
    return JSON.stringify(beamPattern(design, array, checkedRequest(readBody(patternRequest, bytes), model)));
  }
  const plan = checkedRequest(readBody(sweepRequest, bytes), model);
  if (kind === 'touchstone') return planAsTouchstone({ design, plan }, plan.polarisation);
  return JSON.stringify(plainSweep(sweep(design, plan, plan.tuning, frequencyGrid(plan.band), plan.polarisation)));
}
