import { type HilPlan, parseHilPlan } from '../../../controller/hil/plan.js';

/** A plan in a form that can pass between threads. */
export interface PortablePlan extends Omit<HilPlan, 'where'> {
  /** `plan:line` of each step. */
  readonly stepPlaces: readonly string[];
}

/** A test plan from a request. A long one takes over a second to parse. */
export function readTestPlan(text: string): PortablePlan {
  const { where, ...plan } = parseHilPlan(text, 'plan');
  return { ...plan, stepPlaces: plan.steps.map((_, index) => where(['steps', index])) };
}
