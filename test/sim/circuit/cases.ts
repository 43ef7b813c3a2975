import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { loadDesign } from '../../../controller/config/design/load.js';
import { varactorGroup } from '../../../sim/model/group.js';
import { idealCapacitor } from '../../../sim/model/varactor/varactor.js';

/** A nodal solver's values. */
export const VECTORS = JSON.parse(
  readFileSync(new URL('../../fixtures/vectors/circuit-vectors.json', import.meta.url), 'utf8'),
);

export const START = loadDesign('wide70-start');

/** A design with no groups: `fixed` fills every element. */
export function fixedDesign(circuit, fixed) {
  return { ...START, model: { kind: 'circuit', circuit }, groups: [], fixed };
}

/** The starting design with other circuit values and groups. */
export function variant(changes, groups = START.groups, fixed = {}) {
  return { ...START, model: { kind: 'circuit', circuit: { ...START.model.circuit, ...changes } }, groups, fixed };
}

const [coupling, layer] = START.groups;
const control = { name: 'ground', element: 'ground', polarisation: 'x', minV: 0, maxV: 5 };
const positioner = { ...control, kind: 'positioner', minHeightM: 0.015, maxHeightM: 0.06 };
const stub = (minF, maxF) => varactorGroup('stub', { ...idealCapacitor(minF, maxF), resistanceOhm: 3 });
const layer2 = { ...layer, name: 'layer2', element: 'layer2', series: 6 };
const twoLayers = { layer2: { depthDeg: 30, wireH: 5e-9 } };

/** Every key that gives the circuit a material. */
export const MATERIALS = {
  superstrateLossTangent: 0.004,
  upperSlabs: [
    { eps: 3.5, thicknessDeg: 12, lossTangent: 0.02 },
    { eps: 1.2, thicknessDeg: 30 },
  ],
  substrateEps: 2.2,
  substrateMu: 1.8,
  substrateLossTangent: 0.01,
  substrateMagneticLossTangent: 0.03,
};

/** One design for each feature of the circuit. */
export const SYSTEMS = {
  'two varactors': START,
  'coupling alone': variant({ layer: null }, [coupling]),
  'layer alone': variant({}, [layer], { coupling: { capacitanceF: 9e-13, resistanceOhm: 1, inductanceH: 5e-10 } }),
  positioner: variant({ layer: null }, [coupling, positioner]),
  switch: variant({ layer: null, substrateDeg: 150, screenDeg: 75 }, [coupling, { ...control, kind: 'switch' }]),
  'positioner and layer': variant({}, [positioner, coupling, layer]),
  'switch and layer': variant({ substrateDeg: 150, screenDeg: 75 }, [coupling, layer, { ...control, kind: 'switch' }]),
  'ideal capacitors': variant({}, [
    varactorGroup('coupling', idealCapacitor(2e-13, 5e-12)),
    varactorGroup('layer', idealCapacitor(1e-15, 8e-14)),
  ]),
  'two layers': variant(twoLayers, [coupling, layer, layer2]),
  'loaded open stub': variant({}, [coupling, layer, stub(1e-13, 2e-12)]),
  'loaded shorted stub': variant({ balun: { ...START.model.circuit.balun, loadedStub: 'short' } }, [
    coupling,
    layer,
    stub(2e-14, 2e-13),
  ]),
  'four varactors': variant(twoLayers, [coupling, layer, layer2, stub(1e-13, 2e-12)]),
};

const yGroups = START.groups.map((group) => ({ ...group, name: `${group.name}-y`, polarisation: 'y' }));
export const DUAL = { ...START, groups: [...START.groups, ...yGroups] };

/** The bias `share` of the way up each group's range; one share for all, or one each. */
export function biasAt(design, ...shares) {
  return Object.fromEntries(
    design.groups.map(({ name, minV, maxV }, i) => [name, minV + shares[i % shares.length] * (maxV - minV)]),
  );
}

/** Evenly spread, where `fc.double` would crowd toward 0. */
export const between = (low, high) => fc.integer({ min: 0, max: 1e6 }).map((n) => low + ((high - low) * n) / 1e6);

export const anyDirection = fc.record({ thetaDeg: between(0, 85), phiDeg: between(-360, 360) });

/** Random circuits with every element fixed, whose resistances reach `mostOhm`. */
export function anyFixedDesign(mostOhm) {
  const rlc = (leastF, mostF) =>
    fc.record({
      capacitanceF: between(leastF, mostF),
      resistanceOhm: between(0, mostOhm),
      inductanceH: between(0, 1e-9),
    });
  const sheet = fc.record({ depthDeg: between(1, 59), wireH: between(0, 15e-9) });
  const balun = fc.record({
    openOhm: between(10, 100),
    openDeg: between(15, 120),
    shortOhm: between(80, 200),
    shortDeg: between(40, 120),
    loadedStub: fc.constantFrom('open', 'short'),
  });
  const values = fc.record({
    superstrateEps: between(1, 6),
    superstrateDeg: between(0, 120),
    substrateDeg: between(60, 200),
    substrateMode: fc.constantFrom('tem', 'floquet'),
    dipoleH: between(0, 5e-9),
    balun: fc.option(balun),
  });
  const parts = fc.tuple(rlc(3e-13, 3e-12), rlc(5e-15, 1e-13), rlc(5e-15, 1e-13), rlc(5e-14, 1e-12));
  return fc
    .tuple(values, fc.array(sheet, { maxLength: 2 }), parts, fc.boolean())
    .map(([circuit, sheets, rlcs, loaded]) => {
      const fixed = { coupling: rlcs[0] };
      if (sheets[0]) fixed.layer = rlcs[1];
      if (sheets[1]) fixed.layer2 = rlcs[2];
      if (loaded && circuit.balun) fixed.stub = rlcs[3];
      return variant({ ...circuit, layer: sheets[0] ?? null, layer2: sheets[1] ?? null }, [], fixed);
    });
}

/** The largest difference between two lists, relative where a value is above 1. */
export function largestGap(got, wanted) {
  if (got.length !== wanted.length) return Infinity;
  return Math.max(...Array.from(wanted, (value, i) => Math.abs(got[i] - value) / Math.max(1, Math.abs(value))));
}
