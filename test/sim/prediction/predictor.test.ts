import { expect, it } from 'vitest';
import { loadDesign } from '../../../controller/config/design/load.js';
import { bundledDesignNames } from '../../../controller/config/design/locate.js';
import { commandRange, tuningFor } from '../../../sim/model/group.js';
import { predict, predictor } from '../../../sim/prediction/sweep.js';

it.each(bundledDesignNames())('a predictor for %s keeps nothing from one call to the next', async (name) => {
  const design = await loadDesign(name);
  const reused = predictor(design);
  const cases = [
    [40, 30, 'minV'],
    [40, 30, 'maxV'],
    [40, 80, 'maxV'],
    [0, 0, 'minV'],
  ] as const;
  const inputs = cases.map(([thetaDeg, phiDeg, end]) => {
    const bias = Object.fromEntries(design.groups.map((group) => [group.name, commandRange(group)[end]]));
    return [{ thetaDeg, phiDeg }, tuningFor(design, bias)] as const;
  });
  expect(inputs.map((input) => reused(...input))).toEqual(inputs.map((input) => predict(design, ...input)));
});
