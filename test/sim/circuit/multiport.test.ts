import fc from 'fast-check';
import { expect, test } from 'vitest';
import { everyPoint } from '../../../sim/cell/cell.js';
import { MultiportCell } from '../../../sim/cell/multiport-cell.js';
import { circuitMultiport } from '../../../sim/circuit/scattering.js';
import { sweep } from '../../../sim/prediction/sweep.js';
import { frequencyGrid } from '../../../sim/scan/band.js';
import { BROADSIDE } from '../../../sim/scan/direction.js';
import { anyDirection, anyFixedDesign, between, largestGap, START, SYSTEMS, variant } from './cases.js';

const GRID = frequencyGrid({ lowHz: 0.5e9, highHz: 6e9 }, 12);

function asMultiport(design, direction, elements = Object.keys(design.fixed)) {
  const cell = new MultiportCell((aimed) => circuitMultiport(design, aimed, GRID), elements);
  cell.aim(direction);
  return cell;
}

/** The design's elements, starting from any one of them. */
function rotated(design, turn) {
  const elements = Object.keys(design.fixed);
  return elements.map((_, i) => elements[(i + turn) % elements.length]);
}

test('a circuit taken apart into ports and terminated again is the same circuit', () => {
  fc.assert(
    fc.property(anyFixedDesign(40), anyDirection, fc.nat(3), (design, direction, turn) => {
      const got = asMultiport(design, direction, rotated(design, turn)).sweep(design.fixed);
      const wanted = sweep(design, direction, {}, GRID);
      for (const curve of ['gammaRe', 'gammaIm', 'efficiency', 'resistanceOhm', 'reactanceOhm']) {
        expect(largestGap(got[curve], wanted[curve]), curve).toBeLessThan(1e-6);
      }
      expect(got.crossPol).toBeNull();
    }),
    { numRuns: 300 },
  );
});

test('that holds where the stubs resonate', () => {
  const part = { capacitanceF: 1e-12, resistanceOhm: 2, inductanceH: 0 };
  for (const loadedStub of ['open', 'short']) {
    const balun = { openOhm: 20, openDeg: 180, shortOhm: 150, shortDeg: 90, loadedStub };
    const design = variant({ balun, layer: null }, [], { coupling: part, stub: part });
    const got = asMultiport(design, BROADSIDE).sweep(design.fixed);
    expect(largestGap(got.gammaIm, sweep(design, BROADSIDE, {}, GRID).gammaIm)).toBeLessThan(1e-6);
  }
});

test("a slice through any port gives the circuit's response at any capacitance there", () => {
  fc.assert(
    fc.property(anyFixedDesign(40), anyDirection, fc.nat(3), between(0.2, 5), (design, direction, turn, scale) => {
      const elements = rotated(design, turn);
      const slice = asMultiport(design, direction, elements).slice(design.fixed, everyPoint(GRID.length));
      const part = { ...design.fixed[elements[0]] };
      part.capacitanceF *= scale;
      const wanted = sweep({ ...design, fixed: { ...design.fixed, [elements[0]]: part } }, direction, {}, GRID);
      for (let i = 0; i < GRID.length; i++) {
        expect(slice.efficiency(i, 1 / part.capacitanceF)).toBeCloseTo(wanted.efficiency[i], 6);
        expect(1 - slice.accepted(i, 1 / part.capacitanceF)).toBeCloseTo(
          wanted.gammaRe[i] ** 2 + wanted.gammaIm[i] ** 2,
          6,
        );
      }
    }),
  );
});

test('heat inside the structure is not counted as radiated', () => {
  // S₁₀ = 0.6 and S₀₁ = 0.3. The structure burns |0.5·a₀ + 0.5j·a₁|².
  const multiport = {
    elements: ['tip'],
    referenceOhm: 50,
    frequencyHz: [1e9],
    sRe: Float64Array.of(0, 0.3, 0.6, 0),
    sIm: new Float64Array(4),
    lossRe: Float64Array.of(0.25, 0, 0, 0.25),
    lossIm: Float64Array.of(0, 0.25, -0.25, 0),
  };
  // −j50 Ω reflects −j, so a₁ = −0.6j: Γ = −0.18j, and the heat is |0.5 + 0.3|².
  const tip = { capacitanceF: 1 / (2 * Math.PI * 1e9 * 50), resistanceOhm: 0, inductanceH: 0 };
  const got = new MultiportCell(() => multiport, ['tip']).sweep({ tip });
  expect(got.gammaIm[0]).toBeCloseTo(-0.18, 12);
  expect(got.efficiency[0]).toBeCloseTo(1 - 0.18 ** 2 - 0.8 ** 2, 12);
});

test('the starting design is a three-port, and a moving ground plane is refused', () => {
  expect(circuitMultiport(START, BROADSIDE, GRID).elements).toEqual(['coupling', 'layer']);
  expect(() => circuitMultiport(SYSTEMS.positioner, BROADSIDE, GRID)).toThrow(/"ground" is a positioner/);
});
