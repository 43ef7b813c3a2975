import { Document, parse, visit } from 'yaml';
import { casesOf } from '../../../controller/procedures/hil/cases.js';
import { examplePlanText, parseHilPlan } from '../../../controller/procedures/hil/plan.js';
import type { Station } from '../../../controller/station/station.js';
import { InputError } from '../../../sim/base/input-error.js';

/** A step as its file spells it. */
interface WrittenStep {
  readonly angles?: readonly unknown[];
  readonly inject?: object;
}

/** The bundled test plan, less the angles, bands and faults that the station's rig cannot be tested with. */
export function examplePlanFor({ rig, simulation }: Station): string {
  const { rig: _, steps, ...rest } = parse(examplePlanText()) as { rig: string; steps: WrittenStep[] };
  const fits = (step: WrittenStep): boolean => {
    try {
      return casesOf(parseHilPlan(JSON.stringify({ ...rest, steps: [step] }), 'example'), rig).length > 0;
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  };
  const [source] = simulation?.emulators.keys() ?? [];
  const fitted = steps
    .filter(({ inject }) => !inject || source !== undefined)
    .map((step) => ({ ...step, inject: step.inject && { ...step.inject, source } }))
    .map((step) => ({ ...step, angles: step.angles?.filter((angle) => fits({ ...step, angles: [angle] })) }));
  const document = new Document({ ...rest, steps: fitted.filter(fits) });
  visit(document, {
    Map(_key, node) {
      node.flow = !node.has('name');
    },
  });
  return document.toString({ lineWidth: 120 });
}
