import { type HilPlan, parseHilPlan } from '../../../controller/procedures/hil/plan.js';
import { readBody } from '../protocol/request-body.js';
import { testRequest } from '../protocol/schemas/operation.js';

/** A plan in a form that can pass between threads. */
export interface PortablePlan extends Omit<HilPlan, 'where'> {
  /** `plan:line` of each step. */
  readonly stepPlaces: readonly string[];
}

export interface TestPlanJob {
  readonly bytes: Uint8Array;
  /** Stands in for a plan that the request leaves out. */
  readonly example: string;
}

/** The plan of a request. A long one takes over a second to parse. */
export function readTestRequest({ bytes, example }: TestPlanJob): { plan: PortablePlan; takeover?: boolean } {
  const { plan: text = example, takeover } = readBody(testRequest, bytes);
  const { where, ...plan } = parseHilPlan(text, 'plan');
  return { plan: { ...plan, stepPlaces: plan.steps.map((_, index) => where(['steps', index])) }, takeover };
}
