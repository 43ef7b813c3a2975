import fc from 'fast-check';
import { expect, it } from 'vitest';
import { findFlaws } from '../../../controller/config/design/consistency.js';
import { loadDesign } from '../../../controller/config/design/load.js';
import { checkProblem } from '../../../controller/planning/design-search/optimize.js';
import { symmetryOf } from '../../../sim/model/design.js';
import { parsePartChoice } from '../../../sim/synthesis/part-choice.js';
import { designAt, templatePoint } from '../../../sim/synthesis/space.js';
import { templateFrom } from '../../../sim/synthesis/template.js';
import { parseBound } from '../../../sim/synthesis/variables.js';

const [tipsOnly, withLayer] = [loadDesign('etched70'), loadDesign('etched60')];
const points = fc.array(fc.double({ min: -3, max: 3, noNaN: true }), { minLength: 16, maxLength: 16 });
const FREED = ['feedGapM=0.05mm:9mm', 'tipGapM=0.05mm:9mm', 'layerGapM=0.05mm:20mm', 'layerOffsetM=0.1mm:30mm'];

function withWireAt(offsetM) {
  const { geometry } = withLayer.model;
  return {
    ...withLayer,
    model: { kind: 'geometry', geometry: { ...geometry, layer: { ...geometry.layer, offsetM } } },
  };
}

it.each([
  ['its gaps held', withLayer, []],
  ['its gaps and its wire free', withLayer, FREED],
  ['its wire held near the post', withWireAt(-4.7e-3), []],
])('every point is a sound geometry within the height and the least width, with %s', (_, design, bounds) => {
  const space = { template: templateFrom(design, {}), bounds: Object.fromEntries(bounds.map(parseBound)) };
  const between = (min, max) => fc.double({ min, max, noNaN: true });
  const property = fc.property(points, between(0.005, 0.1), between(5e-5, 9e-4), (point, maxHeightM, minWidthM) => {
    const { design } = designAt({ ...space, maxHeightM, minWidthM }, point);
    const { heightM, slab, dipole, layer } = design.model.geometry;
    expect(heightM + slab.thicknessM).toBeLessThanOrEqual(maxHeightM * (1 + 1e-9));
    expect(Math.min(...Object.values(dipole), layer.widthM, layer.gapM)).toBeGreaterThan(minWidthM * (1 - 1e-9));
    expect(findFlaws(design)).toEqual([]);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

it('keeps to a bound on a gap that is long enough for a string of diodes', () => {
  const space = { template: templateFrom(tipsOnly, {}), maxHeightM: 0.0472, bounds: { tipGapM: [6.4e-3, 6.4e-3] } };
  expect(designAt(space, templatePoint(space)).design.model.geometry.dipole.tipGapM).toBe(6.4e-3);
});

it.each([
  [{ template: withWireAt(1e-3), minWidthM: 0.9e-3 }, /no room for strips of the least width of 900 µm/],
  [{ template: tipsOnly, minWidthM: 1.5e-3 }, /feedGapM is 1 mm, under the least width of 1.5 mm/],
])('refuses a cell that cannot keep to the least width (%#)', (problem, message) => {
  expect(() => checkProblem({ ...problem, maxHeightM: 0.0472 })).toThrow(message);
});

it("finds a geometry's own point", () => {
  const space = { template: templateFrom(withLayer, {}), maxHeightM: 0.0472 };
  expect(designAt(space, templatePoint(space)).design.model).toEqual(withLayer.model);
});

it('scales a geometry with the band, but not the gaps that hold its diodes', () => {
  const { pitchM, model } = templateFrom(withLayer, { band: { lowHz: 0.4e9, highHz: 2.5e9 } });
  const before = withLayer.model.geometry;
  expect([pitchM, model.geometry.referenceHz, model.geometry.layer.offsetM]).toEqual([0.046, 1.25e9, 0.023]);
  expect(model.geometry.heightM).toBeCloseTo(2 * before.heightM, 6);
  expect(model.geometry.balun).toEqual(before.balun);
  expect(model.geometry.layer.gapM).toBe(before.layer.gapM);
});

it('keeps the wire midway between the rows at another pitch', () => {
  expect(symmetryOf(templateFrom(withLayer, { pitchM: 0.02713 }))).toBe('quadrant');
});

it('adds and removes a layer, with a gap that its diodes fit', () => {
  const layerOf = (text) => templateFrom(tipsOnly, { layer: parsePartChoice(text, '--layer') }).model.geometry.layer;
  expect([layerOf('MAVR-011020,series=3').gapM, layerOf('SMV2019,series=3').gapM]).toEqual([2.4e-3, 4.6e-3]);
  const bare = templateFrom(withLayer, { layer: 'none' });
  expect([bare.model.geometry.layer, bare.groups.map(({ name }) => name)]).toEqual([null, ['coupling']]);
});

it.each([{ stub: 'fixed' }, { layer2: 'fixed' }, { ground: 'movable' }])('refuses %j on a geometry', (changes) => {
  expect(() => templateFrom(tipsOnly, changes)).toThrow(/is a geometry, which has no/);
});

it('refuses a dimension whose unit was left off', () => {
  expect(() => parseBound('heightM=20:30')).toThrow(/within .* to 900 mm/);
});
