import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { exportNetwork } from '../../../controller/config/design/export-network.js';
import { loadDesign } from '../../../controller/config/design/load.js';
import { summariseDesign } from '../../../controller/config/design/summary.js';
import { designToYaml } from '../../../controller/config/design/write.js';
import { MultiportCell } from '../../../sim/cell/multiport-cell.js';
import { withFloquetPorts } from '../../../sim/circuit/floquet-ports.js';
import { circuitMultiport } from '../../../sim/circuit/scattering.js';
import { outgoingPower, remainingPower } from '../../../sim/imported/power.js';
import { fanoIntegral } from '../../../sim/limits/fano-integral.js';
import { tuningFor } from '../../../sim/model/group.js';
import { predict, sweep } from '../../../sim/prediction/sweep.js';
import { frequencyGrid } from '../../../sim/scan/band.js';
import { tune } from '../../../sim/tuning/tune.js';
import { scratchDir, scratchFile } from '../../support/scratch.js';
import { anyDirection, anyFixedDesign, biasAt, largestGap, MATERIALS, START, SYSTEMS, variant } from './cases.js';
import { NGSPICE, simulate } from './ngspice.js';

const GRID = frequencyGrid({ lowHz: 0.5e9, highHz: 6e9 }, 12);
const CURVES = ['gammaRe', 'gammaIm', 'efficiency'];
const changed = ({ model, groups, fixed }, changes) => variant({ ...model.circuit, ...changes }, groups, fixed);

/**
 * One mode as a ladder of plain R, L and C at one frequency, straight from Maxwell's equations and with no line theory.
 * Each metre has jωμ in series and jωε in shunt; the scan adds kt²/jωε in series (TM) or kt²/jωμ in shunt (TE).
 */
function ladder(mode, thetaDeg, hz) {
  const [omega, c, cellOhm, sin2] = [2 * Math.PI * hz, 299_792_458, 188, Math.sin((thetaDeg * Math.PI) / 180) ** 2];
  const cards = [];
  let nodes = 0;
  const part = (kind, from, to, value) => cards.push(`${kind}${cards.length} ${from} ${to} ${value}`);
  const stack = (from, { eps, mu = 1, tan = 0, tanM = 0 }, deg) => {
    const steps = Math.ceil(3 * deg);
    const stepM = ((deg / 360) * (c / 2.5e9)) / Math.sqrt(eps * mu) / steps;
    const [henry, farad, kt2] = [(mu * cellOhm) / c, eps / cellOhm / c, (omega / c) ** 2 * sin2];
    const inductor = (start, end, value) => {
      const middle = tanM > 0 ? ++nodes : end;
      part('L', start, middle, value);
      if (tanM > 0) part('R', middle, end, omega * value * tanM);
      return end;
    };
    const capacitor = (start, end, value) => {
      part('C', start, end, value);
      if (tan > 0) part('R', start, end, 1 / (omega * value * tan));
      return end;
    };
    const series = (start, lengthM) => {
      const end = inductor(start, ++nodes, henry * lengthM);
      return mode === 'TE' ? end : capacitor(end, ++nodes, farad / kt2 / lengthM);
    };
    let at = from;
    for (let step = 0; step < steps; step++) {
      at = series(at, stepM / 2);
      capacitor(at, 0, farad * stepM);
      if (mode === 'TE') inductor(at, 0, henry / kt2 / stepM);
      at = series(at, stepM / 2);
    }
    return at;
  };
  const substrate = { eps: 2.2, mu: 1.8, tan: 0.01, tanM: 0.03 };
  const layer = stack('dipoles', substrate, 20);
  const ground = stack(layer, substrate, 40);
  const top = stack(
    stack(stack('dipoles', { eps: 1.7, tan: 0.004 }, 50), { eps: 3.5, tan: 0.02 }, 12),
    { eps: 1.2 },
    30,
  );
  const freeOhm = cellOhm * (1 - sin2) ** (mode === 'TM' ? 0.5 : -0.5);
  return `ladder
${cards.join('\n')}
Vground ${ground} 0 0
Rfree ${top} 0 ${freeOhm}
Rlayer ${layer} la 30
Llayer la lb 5n
Clayer lb 0 60f
Ccoupling feed dipoles 1p
Rfeed source feed 100
Vsource source 0 DC 0 AC 2
.options noopac
.ac lin 1 ${hz} ${hz}
.control
run
let z = 100 * v(feed) / (2 - v(feed))
let resistance = real(z)
let reactance = imag(z)
let vswr = (1 + mag(v(feed) - 1)) / (1 - mag(v(feed) - 1))
let efficiency = 100 * mag(v(${top}))^2 / ${freeOhm}
set numdgt = 9 width = 132 nobreak
print col resistance reactance vswr efficiency
quit
.endc
.end
`;
}

describe.skipIf(!NGSPICE)('ngspice agrees on a ladder built from ε and μ (needs ngspice)', () => {
  const circuit = { ...MATERIALS, superstrateDeg: 50, substrateDeg: 60, substrateMode: 'floquet', dipoleH: 0 };
  const design = variant({ ...circuit, balun: null, layer: { depthDeg: 20, wireH: 5e-9 } }, [], {
    coupling: { capacitanceF: 1e-12, resistanceOhm: 0, inductanceH: 0 },
    layer: { capacitanceF: 60e-15, resistanceOhm: 30, inductanceH: 0 },
  });

  test.each([
    ['TM', 55, 1.3e9],
    ['TM', 30, 4.4e9],
    ['TE', 55, 4.4e9],
    ['TE', 70, 2e9],
  ])('%s at %d° and %d Hz', (mode, thetaDeg, hz) => {
    const got = simulate(scratchFile('ladder.cir', ladder(mode, thetaDeg, hz)));
    const wanted = sweep(design, { thetaDeg, phiDeg: mode === 'TM' ? 0 : 90 }, {}, [hz]);
    for (const curve of Object.keys(got)) expect(largestGap(got[curve], wanted[curve]), curve).toBeLessThan(2e-4);
  });
});

test('a superstrate cut into two slabs, under one of air, is the same circuit', () => {
  fc.assert(
    fc.property(anyFixedDesign(40), anyDirection, (design, direction) => {
      const { superstrateEps: eps, superstrateDeg } = design.model.circuit;
      const upperSlabs = [
        { eps, thicknessDeg: 0.7 * superstrateDeg },
        { eps: 1, thicknessDeg: 33 },
      ];
      const got = sweep(changed(design, { superstrateDeg: 0.3 * superstrateDeg, upperSlabs }), direction, {}, GRID);
      const wanted = sweep(design, direction, {}, GRID);
      for (const curve of [...CURVES, 'crossPol'])
        expect(largestGap(got[curve], wanted[curve]), curve).toBeLessThan(1e-6);
    }),
    { seed: 1 },
  );
});

test('the multi-port keeps the loss in the materials apart from radiation', () => {
  fc.assert(
    fc.property(anyFixedDesign(40), anyDirection, (plain, direction) => {
      const design = changed(plain, MATERIALS);
      const cell = new MultiportCell((aimed) => circuitMultiport(design, aimed, GRID), Object.keys(design.fixed));
      cell.aim(direction);
      const [got, wanted] = [cell.sweep(design.fixed), sweep(design, direction, {}, GRID)];
      for (const curve of CURVES) expect(largestGap(got[curve], wanted[curve]), curve).toBeLessThan(1e-6);
    }),
    { seed: 1, numRuns: 40 },
  );
});

test('with no loss, the multi-port and its Floquet ports conserve power', () => {
  fc.assert(
    fc.property(anyFixedDesign(0), anyDirection, (plain, direction) => {
      const design = changed(plain, { substrateEps: 3, substrateMu: 2, upperSlabs: [{ eps: 4, thicknessDeg: 20 }] });
      const whole = withFloquetPorts(design.model.circuit, direction, circuitMultiport(design, direction, GRID));
      const ports = [...Array(whole.size).keys()];
      const { re, im } = remainingPower(outgoingPower(whole, ports, ports, () => true));
      expect(Math.max(...[...re, ...im].map(Math.abs))).toBeLessThan(1e-6);
    }),
    { seed: 1, numRuns: 40 },
  );
});

test('the thickest and lossiest stack radiates nothing, and stays finite', () => {
  const upperSlabs = Array(8).fill({ eps: 1000, thicknessDeg: 3600, lossTangent: 1 });
  const design = variant({ upperSlabs, substrateDeg: 3600, substrateLossTangent: 1, substrateMagneticLossTangent: 1 });
  const { vswr, efficiency } = sweep(
    design,
    { thetaDeg: 50, phiDeg: 30 },
    tuningFor(design, biasAt(design, 0.3)),
    [1e11],
  );
  expect([Number.isFinite(vswr[0]), efficiency[0] < 1e-20]).toEqual([true, true]);
});

describe('a tuned design with lossy materials', () => {
  const design = { ...variant(MATERIALS), maxScanDeg: 20, efficiencyFloor: 0.3 };
  const direction = { thetaDeg: 20, phiDeg: 40 };

  test('is scored by the tuner as the sweep finds it', () => {
    for (const system of [design, changed(SYSTEMS['four varactors'], MATERIALS), changed(SYSTEMS.switch, MATERIALS)]) {
      const { bias, worstVswr, minEfficiency } = tune(system, direction);
      const swept = predict(system, direction, tuningFor(system, bias));
      expect(largestGap([worstVswr, minEfficiency], [swept.worstVswr, swept.minEfficiency])).toBeLessThan(1e-9);
    }
  });

  test('keeps its efficiency through Touchstone files', () => {
    const { designFile, ports } = exportNetwork(design, join(scratchDir(), 'cell'), { stepDeg: 10, points: 21 });
    const imported = loadDesign(designFile);
    const [got, wanted] = [imported, design].map((each) =>
      sweep(each, direction, tuningFor(each, biasAt(each, 0.3)), frequencyGrid(design.band, 21)),
    );
    expect([ports.slice(3), imported.model.network.cautions]).toEqual([['floquet', 'floquet'], []]);
    for (const curve of CURVES) expect(largestGap(got[curve], wanted[curve]), curve).toBeLessThan(1e-6);
  });

  test('is written and read back, and its height, limits and rules follow the materials', () => {
    const read = loadDesign(scratchFile('lossy.yaml', designToYaml(design)));
    expect(read.model).toEqual(design.model);
    const { heightM, placement, rules } = summariseDesign(read);
    const substrateM = (71.4 / Math.sqrt(2.2 * 1.8)) * 0.3331e-3;
    expect(heightM).toBeCloseTo(substrateM + (85.4 / 1.7 ** 0.5 + 12 / 3.5 ** 0.5 + 30 / 1.2 ** 0.5) * 0.3331e-3, 5);
    expect(placement.figureOfMeritLimit / placement.electricalHeight).toBeCloseTo(
      Math.PI * (1 + (0.8 * substrateM) / heightM),
      3,
    );
    expect(rules[1]).toMatchObject({ passed: false, frequencyHz: expect.closeTo(3.275e9, -7) });
  });
});

test('a magnetic substrate raises the Fano bound by just what a minimum-phase match can use', () => {
  const circuit = { feedOhm: 94, superstrateDeg: 0, substrateMu: 4, dipoleH: 0, balun: null, layer: null };
  const sheet = variant(circuit, [], { coupling: { capacitanceF: 1, resistanceOhm: 0, inductanceH: 0 } });
  expect(fanoIntegral({ ...sheet, pitchM: 1e-3 }, { thetaDeg: 0, phiDeg: 0 }).shareOfBound).toSatisfy(
    (share) => Math.abs(share - 1) < 0.01,
  );
});

test.each([
  [changed(SYSTEMS.positioner, { substrateEps: 2 }), /:\d+: a positioner moves the ground plane through air/],
  [changed(START, { substrateLossTangent: 2 }), /substrateLossTangent must be a fraction up to 1/],
  [changed(START, { upperSlabs: [{ eps: 0.5, thicknessDeg: 10 }] }), /:\d+: .*eps/],
])('refuses materials that make no sense: %#', (design, message) => {
  expect(() => loadDesign(scratchFile('bad.yaml', designToYaml(design)))).toThrow(message);
});
