import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { exportNetwork } from '../../../controller/config/design/export-network.js';
import { loadDesign } from '../../../controller/config/design/load.js';
import { everyPoint } from '../../../sim/cell/cell.js';
import { columns } from '../../../sim/cell/columns.js';
import { MultiportCell } from '../../../sim/cell/multiport-cell.js';
import { circuitMultiport } from '../../../sim/circuit/scattering.js';
import { tuningFor } from '../../../sim/model/group.js';
import { createCell } from '../../../sim/prediction/create-cell.js';
import { junctionSwing, predictor, rfPower } from '../../../sim/prediction/sweep.js';
import { frequencyGrid } from '../../../sim/scan/band.js';
import { BROADSIDE } from '../../../sim/scan/direction.js';
import { scratchDir } from '../../support/scratch.js';
import { anyDirection, anyFixedDesign, between, DUAL, largestGap } from '../circuit/cases.js';

const VECTORS = JSON.parse(readFileSync(new URL('../../fixtures/vectors/swing-vectors.json', import.meta.url), 'utf8'));
const WIDE70 = loadDesign('wide70');
const GRID = frequencyGrid({ lowHz: 0.5e9, highHz: 6e9 }, 12);
const ALL_EXTRAS = { charge: true, coPolar: true };

test.each(VECTORS.cases)('swing and co-polar efficiency match the vectors at ($thetaDeg°, $phiDeg°)', (wanted) => {
  const swing = junctionSwing(WIDE70, wanted, wanted.tuning, VECTORS.frequencyHz);
  expect(largestGap(swing.coupling, wanted.peakV.coupling)).toBeLessThan(1e-6);
  expect(largestGap(swing.layer, wanted.peakV.layer)).toBeLessThan(1e-6);
  const { coPolarEfficiency, rf } = predictor(WIDE70, VECTORS.frequencyHz)(wanted, wanted.tuning);
  expect(largestGap(coPolarEfficiency, wanted.coPolarEfficiency)).toBeLessThan(1e-6);
  expect(rf.peakVPerRootW.layer).toBeCloseTo(Math.max(...wanted.peakV.layer), 6);
});

test('the most power is that at which the first group fills its room, at the volts that its diodes really see', () => {
  const [coupling, layer] = WIDE70.groups;
  const design = { ...WIDE70, powerDbm: 3, groups: [{ ...coupling, biasGain: 1.1, biasOffsetV: -0.2 }, layer] };
  const at = (bias) => rfPower(design, BROADSIDE, tuningFor(design, bias));
  const low = at({ coupling: 2, layer: 7 });
  expect(low.powerDbm).toBe(3);
  expect(low.peakVPerRootW.coupling * Math.sqrt(10 ** (low.maxPowerDbm / 10) / 1000)).toBeCloseTo(2, 9);
  const high = at({ coupling: 2, layer: 14.9 });
  expect(high.peakVPerRootW.layer * Math.sqrt(10 ** (high.maxPowerDbm / 10) / 1000)).toBeCloseTo(0.1, 9);
  expect(at({ coupling: 2, layer: 15 }).maxPowerDbm).toBeNull();
});

test('y groups swing as x groups do a quarter turn away', () => {
  const tuning = tuningFor(DUAL, { coupling: 3, layer: 4, 'coupling-y': 3, 'layer-y': 4 });
  const peaks = (phiDeg) => rfPower(DUAL, { thetaDeg: 60, phiDeg }, tuning).peakVPerRootW;
  expect(peaks(10)['layer-y']).toBeCloseTo(peaks(80).layer, 9);
  expect(peaks(10)['layer-y']).not.toBeCloseTo(peaks(10).layer, 1);
});

test("an exported model has the circuit's swing, and √2 times that if it is not known to be a half cell", () => {
  const imported = loadDesign(exportNetwork(WIDE70, scratchDir(), { stepDeg: 15, points: 21 }).designFile);
  const { tuning, ...direction } = VECTORS.cases[1];
  const hz = frequencyGrid(WIDE70.band, 21);
  const wanted = junctionSwing(WIDE70, direction, tuning, hz);
  expect(largestGap(junctionSwing(imported, direction, tuning, hz).layer, wanted.layer)).toBeLessThan(1e-6);
  const unknown = { ...imported, model: { kind: 'network', network: { ...imported.model.network, cell: undefined } } };
  expect(junctionSwing(unknown, direction, tuning, hz).coupling[0]).toBeCloseTo(Math.SQRT2 * wanted.coupling[0], 4);
  expect(predictor(imported)(direction, tuning).coPolarEfficiency).toBeNull();
});

function swingOf(cell, parts) {
  const swing = columns(cell.elements.length, GRID.length);
  cell.sweep(parts, swing);
  return Object.fromEntries(cell.elements.map((element, index) => [element, swing[index]]));
}

test('the circuit and its multi-port agree on every swing, in sweeps and in slices through any port', () => {
  fc.assert(
    fc.property(anyFixedDesign(40), anyDirection, fc.nat(3), between(0.2, 5), (design, direction, turn, scale) => {
      const circuit = createCell(design, GRID);
      const elements = circuit.elements.map((_, i, all) => all[(i + turn) % all.length]);
      const ports = new MultiportCell((aimed) => circuitMultiport(design, aimed, GRID), elements);
      circuit.aim(direction);
      ports.aim(direction);
      for (const cell of [circuit, ports]) {
        const free = design.fixed[cell.elements[0]];
        const parts = { ...design.fixed, [cell.elements[0]]: { ...free, capacitanceF: scale * free.capacitanceF } };
        const wanted = swingOf(cell === circuit ? ports : circuit, parts);
        const swept = swingOf(cell, parts);
        const slice = cell.slice(design.fixed, everyPoint(GRID.length), ALL_EXTRAS);
        cell.elements.forEach((element, index) => {
          const sliced = wanted[element].map(
            (_, k) => Math.sqrt(slice.charge2(index, k, 1 / (scale * free.capacitanceF))) / parts[element].capacitanceF,
          );
          expect(largestGap(swept[element], wanted[element])).toBeLessThan(1e-5);
          expect(largestGap(sliced, wanted[element])).toBeLessThan(1e-5);
        });
      }
    }),
  );
});

test("a multi-port's radiation rows give its efficiency and its polarisation", () => {
  const multiport = {
    elements: ['tip'],
    referenceOhm: 50,
    frequencyHz: [1e9],
    sRe: Float64Array.of(0, 0.3, 0.6, 0),
    sIm: new Float64Array(4),
    radiation: {
      coRe: Float64Array.of(0.5, 0),
      coIm: Float64Array.of(0, 0.5),
      crossRe: Float64Array.of(0, 0.25),
      crossIm: Float64Array.of(0.05, 0),
    },
  };
  // −j50 Ω reflects −j, so a₁ = −0.6j: co = 0.5 + 0.3, and cross = 0.05j − 0.15j.
  const tip = { capacitanceF: 1 / (2 * Math.PI * 1e9 * 50), resistanceOhm: 0, inductanceH: 0 };
  const cell = new MultiportCell(() => multiport, ['tip']);
  const { efficiency, crossPol } = cell.sweep({ tip });
  expect(efficiency[0]).toBeCloseTo(0.65, 12);
  expect(crossPol[0]).toBeCloseTo(1 / 64, 12);
  const slice = cell.slice({ tip: { ...tip, capacitanceF: 1e-12 } }, [0], ALL_EXTRAS);
  expect(slice.efficiency(0, 1 / tip.capacitanceF)).toBeCloseTo(0.65, 12);
  expect(slice.coPolar(0, 1 / tip.capacitanceF)).toBeCloseTo(0.64, 12);
});
