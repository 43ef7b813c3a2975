import { writeTouchstone } from '../../sim/formats/touchstone/write.js';
import type { Design } from '../../sim/model/design.js';
import type { Polarisation } from '../../sim/model/group.js';
import { sweep } from '../../sim/prediction/sweep.js';
import { frequencyGrid } from '../../sim/scan/band.js';
import type { Plan } from './plan.js';

/** The predicted reflection at one element's port, as a one-port Touchstone file. */
export function planAsTouchstone(
  { design, plan }: { design: Design; plan: Pick<Plan, 'thetaDeg' | 'phiDeg' | 'band' | 'tuning'> },
  polarisation: Polarisation = 'x',
): string {
  const { frequencyHz, gammaRe, gammaIm, referenceOhm } = sweep(
    design,
    plan,
    plan.tuning,
    frequencyGrid(plan.band),
    polarisation,
  );
  // A circuit or a geometry is one half cell; two of them in parallel make the element's port, with the same reflection.
  const portOhm = design.model.kind === 'network' ? referenceOhm : referenceOhm / 2;
  return writeTouchstone({ ports: 1, frequencyHz, sRe: gammaRe, sIm: gammaIm, referenceOhm: portOhm }, [
    `Predicted by tcda-controller, not measured: active reflection in an infinite array, ${polarisation} polarisation`,
    `Design ${design.name}, θ = ${plan.thetaDeg}°, φ = ${plan.phiDeg}°`,
    ...Object.entries(plan.tuning).map(([name, { diodeV }]) => `Group ${name}: ${diodeV} V`),
  ]);
}
