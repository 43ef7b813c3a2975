import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { exportNetwork } from '../../../../controller/config/design/export-network.js';
import { loadDesign } from '../../../../controller/config/design/load.js';
import { designToYaml } from '../../../../controller/config/design/write.js';
import { tableKey } from '../../../../controller/planning/table/table.js';
import { tuningFor } from '../../../../sim/model/group.js';
import { predict } from '../../../../sim/prediction/sweep.js';
import { POST_AND_LAYER, variant, withLayer } from '../../../sim/geometry/cells.js';
import { refusalOf } from '../../../support/refusal.js';
import { scratchDir, scratchFile } from '../../../support/scratch.js';

const TEXT = readFileSync(POST_AND_LAYER, 'utf8');
const edited = (from, to) => loadDesign(scratchFile('cell.yaml', TEXT.replace(from, to)));

it('reads back the design that it writes', () => {
  const design = { ...withLayer, halves: 'joined' };
  expect(loadDesign(scratchFile('copy.yaml', designToYaml(design)))).toEqual(design);
});

it('reads lengths in mils', () => {
  expect(edited('0.22mm', '10mil').model.geometry.layer.widthM).toBeCloseTo(0.254e-3, 12);
});

it('has another table at another pitch', () => {
  expect(tableKey({ ...withLayer, pitchM: 0.024 })).not.toBe(tableKey(withLayer));
});

it.each([
  ['widthM: 3.88mm', 'widthM: 24mm', /:11: dipole.widthM is 24 mm, but must be at most 20.7 mm: the next row/],
  ['tipGapM: 1mm', 'tipGapM: 11mm', /:11: dipole.tipGapM is 11 mm, but must be at most 10.48 mm: a half cell/],
  ['feedGapM: 1mm', 'feedGapM: 1um', /:11: dipole.feedGapM is 1 µm; at this pitch the solver resolves no less than/],
  ['depthM: 11.07mm', 'depthM: 26mm', /:12: layer.depthM is 26 mm, .* the wire lies above the ground plane/],
  ['gapM: 2.4mm', 'gapM: 12mm', /:12: layer.gapM is 12 mm, but must be at most/],
  ['offsetM: 11.5mm', 'offsetM: 1mm', /:12: layer.offsetM must be at least 2.28 mm: the wire would touch the post/],
  ['offsetM: 11.5mm', 'offsetM: 15mm', /:12: layer.offsetM is 15 mm, but must be at most 11.5 mm/],
  ['thicknessM: 18.82mm', 'thicknessM: 18.82', /:10: slab.thicknessM is 18.82 m, .* a bare number is in metres/],
  ['heightM: 25.15mm', 'heightM: -2mm', /:9: .*heightM/],
  ['eps: 1.7', 'eps: 0.5', /:10: .*eps/],
  ['1.017GHz:5GHz', '1GHz:50GHz', /:3: at a pitch of 23 mm under this slab, the band must lie within/],
  [/ {2}layer: .*\n/, '', /this geometry has no element layer/],
  [/ {2}- \{ name: layer.*\n/, '', /the element layer has no group/],
  ['geometry:', 'network: { folder: ., symmetry: quadrant }\ngeometry:', /either a circuit or a network or a geometry/],
])('refuses %s changed to %s', (from, to, message) => {
  expect(refusalOf(() => edited(from, to))).toMatch(message);
});

it('exports a cell that is not its own mirror image as Touchstone files that predict the same', () => {
  const layer = { ...withLayer.model.geometry.layer, offsetM: 6e-3 };
  const design = variant({ layer }, { maxScanDeg: 40, band: { lowHz: 2e9, highHz: 4e9 } });
  const { designFile } = exportNetwork(design, join(scratchDir(), 'files'), { stepDeg: 10, points: 21 });
  const [direction, tuning] = [{ thetaDeg: 37, phiDeg: 305 }, tuningFor(design, { coupling: 3, layer: 4 })];
  const [solved, imported] = [design, loadDesign(designFile)].map((each) => predict(each, direction, tuning));
  expect(imported.worstVswr).toBeCloseTo(solved.worstVswr, 2);
  expect(imported.minEfficiency).toBeCloseTo(solved.minEfficiency, 2);
  expect(imported.rf.peakVPerRootW.layer).toBeCloseTo(solved.rf.peakVPerRootW.layer, 1);
});
