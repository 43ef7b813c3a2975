import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { findFlaws } from '../../../controller/config/design/consistency.js';
import { loadDesign } from '../../../controller/config/design/load.js';
import { parsePartChoice } from '../../../sim/synthesis/part-choice.js';
import { designAt, templatePoint } from '../../../sim/synthesis/space.js';
import { templateFrom } from '../../../sim/synthesis/template.js';
import { parseBound } from '../../../sim/synthesis/variables.js';
import { MATERIALS, variant } from '../circuit/cases.js';

const start = loadDesign('wide70-start');
const part = (text) => parsePartChoice(text, '--layer');
const points = fc.array(fc.double({ min: -3, max: 3, noNaN: true }), { minLength: 16, maxLength: 16 });

describe('every point is a sound design under the height limit', () => {
  it.each([
    ['one layer', {}],
    ['two layers and a stub', { layer2: part('MAVR-011020,series=2'), stub: part('SMV1231') }],
    ['fixed parts', { layer: 'fixed', coupling: 'fixed' }],
    ['a movable ground', { layer: 'none', ground: 'movable' }],
    ['a switched ground', { layer: 'none', ground: 'switched' }],
  ])('with %s', (_, changes) => {
    const template = templateFrom(start, changes);
    const property = fc.property(points, fc.double({ min: 0.002, max: 0.2, noNaN: true }), (point, maxHeightM) => {
      const { design } = designAt({ template, maxHeightM }, point);
      const { substrateDeg, superstrateDeg } = design.model.circuit;
      const heightM = ((substrateDeg + superstrateDeg / Math.sqrt(1.7)) / 360) * (299792458 / 2.5e9);
      expect(heightM).toBeLessThanOrEqual(maxHeightM * (1 + 1e-9));
      expect(findFlaws(design)).toEqual([]);
    });
    fc.assert(property, { seed: 1, numRuns: 100 });
  });
});

it("keeps a template's materials and upper slabs, and counts them in the height", () => {
  const template = templateFrom(variant({ ...MATERIALS, referenceHz: 1.25e9 }), {});
  const upperSlabs = MATERIALS.upperSlabs.map((slab) => ({ ...slab, thicknessDeg: 2 * slab.thicknessDeg }));
  const heightOf = ({ substrateDeg, superstrateDeg }) =>
    (substrateDeg / 3.96 ** 0.5 + superstrateDeg / 1.7 ** 0.5 + 24 / 3.5 ** 0.5 + 60 / 1.2 ** 0.5) * (299792458 / 9e11);
  const circuitAt = (point, maxHeightM) => designAt({ template, maxHeightM }, point).design.model.circuit;
  const property = fc.property(points, fc.double({ min: 0.023, max: 0.2, noNaN: true }), (point, maxHeightM) => {
    expect(circuitAt(point, maxHeightM)).toMatchObject({ ...MATERIALS, upperSlabs });
    expect(heightOf(circuitAt(point, maxHeightM))).toBeLessThanOrEqual(maxHeightM * (1 + 1e-9));
  });
  fc.assert(property, { seed: 1 });
  expect(heightOf(circuitAt(Array(16).fill(1), 0.06))).toBeCloseTo(0.06, 4);
  expect(() => circuitAt(Array(16).fill(1), 0.02)).toThrow(/upper slabs alone are 22.52 mm thick/);
});

it("finds the template's own point", () => {
  const space = { template: templateFrom(start, {}), maxHeightM: 0.0472 };
  expect(designAt(space, templatePoint(space)).design.model.circuit).toMatchObject(start.model.circuit);
});

it('holds a value, and keeps to a bound', () => {
  const bounds = Object.fromEntries(['dipoleh=2nH', 'shortOhm=250:300'].map(parseBound));
  const space = { template: templateFrom(start, {}), maxHeightM: 0.0472, bounds };
  const property = fc.property(points, (point) => {
    const { dipoleH, balun } = designAt(space, point).design.model.circuit;
    return dipoleH === 2e-9 && balun.shortOhm >= 250 && balun.shortOhm <= 300;
  });
  fc.assert(property, { seed: 1 });
});

it('scales lengths and pitch with the top of the band', () => {
  const { pitchM, model } = templateFrom(start, { band: { lowHz: 2e9, highHz: 10e9 } });
  expect([pitchM, model.circuit.referenceHz, model.circuit.substrateDeg]).toEqual([0.0115, 5e9, 71.4]);
});

it('changes a part for both polarisations', () => {
  const { groups } = templateFrom(loadDesign('wide70-dual'), { layer: part('MAVR-011020,series=4,maxV=12') });
  expect(groups.filter(({ element }) => element === 'layer')).toMatchObject([
    { name: 'layer', polarisation: 'x', series: 4, maxV: 12 },
    { name: 'layer-y', polarisation: 'y', series: 4, maxV: 12 },
  ]);
});

it.each([
  ['ideal,minF=65fF,maxF=13fF', /rising range/],
  ['ideal,minF=13,maxF=65', /minF in --layer must be from 0/],
  ['SMV1231,series=1.5', /whole number/],
  ['SMV1231,serie=2', /no setting "serie".*series/],
  ['SMV1231,series', /series in --layer must be a number/],
  ['fixed,series=2', /takes no settings/],
  ['SMV9999', /SMV9999/],
])('refuses the part %s', (text, message) => expect(() => part(text)).toThrow(message));

it.each([
  ['dipoleH=2', /within 1 pH to 15 µH/],
  ['openOhm=90:20', /rising/],
  ['dipole=2nH', /dipoleH/],
])('refuses the bound %s', (text, message) => expect(() => parseBound(text)).toThrow(message));
