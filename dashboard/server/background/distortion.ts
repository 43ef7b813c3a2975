import { readHarmonics } from '../../../controller/config/design/read-harmonics.js';
import { predictDistortion } from '../../../sim/distortion/distortion.js';
import type { Design } from '../../../sim/model/design.js';
import { readBody } from '../protocol/request-body.js';
import { distortionRequest } from '../protocol/schemas/distortion.js';
import type { Model } from './model.js';
import { checkedRequest } from './prediction.js';

/** An imported model's files are read once while the thread lives. */
const withHarmonics = new WeakMap<Design, Design>();

/** From the body of a request to the text of its answer. */
export function answerDistortion(bytes: Uint8Array, model: Model): string {
  const request = checkedRequest(readBody(distortionRequest, bytes), model);
  const design = withHarmonics.get(model.design) ?? readHarmonics(model.design);
  withHarmonics.set(model.design, design);
  return JSON.stringify(predictDistortion(design, request));
}
