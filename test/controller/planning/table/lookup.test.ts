import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { loadDesign } from '../../../../controller/config/design/load.js';
import { buildTable } from '../../../../controller/planning/table/build.js';
import { formatCHeader } from '../../../../controller/planning/table/c-header.js';
import { blendedBias, cellAround } from '../../../../controller/planning/table/cell.js';
import { CELL_RULES, lookupByRule } from '../../../../controller/planning/table/cell-rules.js';
import { tableToCHeader } from '../../../../controller/planning/table/export.js';
import { lookup } from '../../../../controller/planning/table/lookup.js';
import { obtainTable } from '../../../../controller/planning/table/obtain.js';
import { seededRandom, uniform } from '../../../../sim/base/random.js';
import { coneGrid } from '../../../../sim/model/design.js';
import { scorer } from '../../../../sim/prediction/score.js';
import { coneDirections, verifyCone } from '../../../../sim/prediction/verify.js';
import { checkDirection } from '../../../../sim/scan/direction.js';
import { SYMMETRIES } from '../../../../sim/scan/symmetry.js';
import { findTool } from '../../../support/environment.js';
import { scratchDir } from '../../../support/scratch.js';

const design = loadDesign('wide70-start');
const table = await obtainTable(design, { dataDir: process.env.TCDA_DATA_DIR });
const narrowBand = { lowHz: 2.4e9, highHz: 2.5e9 };
const jumpy = await buildTable(design, { band: narrowBand, stepDeg: 5 });
const compiler = findTool('cc', 'gcc', 'clang');

function randomDirections(count: number, leastThetaDeg = 0) {
  const random = seededRandom(count);
  return Array.from({ length: count }, () => ({
    thetaDeg: uniform(random, leastThetaDeg, 70),
    phiDeg: uniform(random, -400, 400),
  }));
}

/** The most by which a lookup between the nodes is worse than the worst node round it. */
function worstExcess(directions, biasAt) {
  const excesses = directions.map((direction, index) => {
    const corners = cellAround(jumpy, direction).nodes.map((node) => jumpy.worstVswr[node]);
    return scorer(design, direction, narrowBand)(biasAt(direction, index)).worstVswr - Math.max(...corners);
  });
  return Math.max(...excesses);
}

describe('lookup', () => {
  test('holds VSWR ≤ 2.42 and efficiency ≥ 0.70 anywhere in the cone, from 16-bit volts', () => {
    const lsbV = 40 / 2 ** 16;
    const quantised = (direction) =>
      Object.fromEntries(
        Object.entries(lookup(table, design, direction)).map(([name, volts]) => [
          name,
          Math.round(volts / lsbV) * lsbV,
        ]),
      );
    const directions = [...coneDirections(design, 2), ...randomDirections(4000), ...randomDirections(2000, 69)];
    const result = verifyCone(design, quantised, { directions, points: 401 });
    expect(result.worstVswr).toSatisfy((vswr) => vswr > 2.38 && vswr <= 2.42);
    expect(result.minEfficiency).toBeGreaterThanOrEqual(0.7);
  });

  test.each([
    [narrowBand, 1.86],
    [{ lowHz: 3.3e9, highHz: 3.8e9 }, 1.43],
  ])('in a table for %o holds VSWR ≤ %f over the cone', async (band, vswrLimit) => {
    const retuned = await buildTable(design, { band, stepDeg: 2, threads: 1 });
    const directions = [...coneDirections(design, 5), ...randomDirections(1000), ...randomDirections(500, 69)];
    const options = { band, vswrLimit, directions, points: 101 };
    expect(verifyCone(design, (direction) => lookup(retuned, design, direction), options).passed).toBe(true);
    expect(verifyCone(design, (direction) => lookup(table, design, direction), options).passed).toBe(false);
  });

  test('stays good where the optimum jumps and a plain blend does not', () => {
    const directions = coneDirections(design, 2.5);
    expect(
      worstExcess(directions, (direction) => blendedBias(jumpy, design, cellAround(jumpy, direction))),
    ).toBeGreaterThan(0.04);
    expect(worstExcess(directions, (direction) => lookup(jumpy, design, direction))).toBeLessThan(0.01);
  });

  test('gives the node itself in all four quadrants', () => {
    const node = 60 * 91 + 40;
    for (const phiDeg of [40, 140, 220, 320, -40, 400]) {
      expect(Object.values(lookup(table, design, { thetaDeg: 60, phiDeg }))).toEqual(
        table.biasV.map((volts) => volts[node]),
      );
    }
  });

  test('refuses what is outside the table', () => {
    for (const [thetaDeg, phiDeg] of [
      [70.001, 0],
      [-1, 0],
      [Number.NaN, 0],
      [10, Number.POSITIVE_INFINITY],
    ]) {
      expect(() => lookup(table, design, { thetaDeg, phiDeg })).toThrow('outside the table');
    }
  });

  test('never puts a switch between its two levels', async () => {
    const switched = {
      ...design,
      model: { kind: 'circuit', circuit: { ...design.model.circuit, layer: null, substrateDeg: 110, screenDeg: 70 } },
      groups: [
        design.groups[0],
        { kind: 'switch', name: 'screen', element: 'ground', polarisation: 'x', minV: 0, maxV: 5 },
      ],
    };
    const coarse = await buildTable(switched, { stepDeg: 10, band: narrowBand });
    const levels = randomDirections(500).map((direction) => lookup(coarse, switched, direction).screen);
    expect(new Set(levels)).toEqual(new Set([0, 5]));
  });
});

describe('verifyCone', () => {
  test('fails a bias frozen at broadside, at the H-plane edge', () => {
    const frozen = lookup(table, design, { thetaDeg: 0, phiDeg: 0 });
    const result = verifyCone(design, () => frozen, { directions: coneDirections(design, 10) });
    expect(result).toMatchObject({ passed: false, worstVswrAt: { thetaDeg: 70, phiDeg: 90 } });
    expect(result.worstVswr).toBeCloseTo(6.05, 1);
    expect(result.misses[0]).toMatchObject(result.worstVswrAt);
  });

  test('fails on efficiency alone', () => {
    const options = { directions: coneDirections(design, 10), efficiencyFloor: 0.8 };
    expect(verifyCone(design, (direction) => lookup(table, design, direction), options).passed).toBe(false);
  });
});

describe.skipIf(!findTool('avr-gcc'))('the C header on an AVR (needs avr-gcc)', () => {
  const SKETCH = `#include "table.h"
    volatile float theta, phi, out;
    int main(void) { float volts[TCDA_GROUPS]; if (!tcda_lookup(theta, phi, volts)) out = volts[0] + volts[1]; return 0; }`;

  test.each([
    ['atmega328p', 'c', 5, 'quadrant'],
    ['atmega2560', 'c++', 1, 'quadrant'],
    ['atmega2560', 'c', 1, 'none'],
  ])(
    'links for an %s as %s, in steps of %i° with symmetry %s, and leaves the RAM free',
    (mcu, language, stepDeg, symmetry) => {
      const grid = coneGrid({ ...design, model: { kind: 'network', network: { symmetry } } }, stepDeg);
      const volts = grid.thetaDeg.flatMap((thetaDeg) => grid.phiDeg.map((phiDeg) => thetaDeg / 10 + phiDeg / 100));
      const parts = {
        design,
        rules: volts.map((_, node) => node % 6),
        verification: { worstVswr: 2, minEfficiency: 1 },
      };
      const source = { ...jumpy, ...grid, symmetry, biasV: [volts, [...volts].reverse()] };
      const cwd = scratchDir();
      writeFileSync(join(cwd, 'table.h'), formatCHeader({ ...parts, table: source, prefix: 'tcda' }));
      const flags = [`-mmcu=${mcu}`, '-Os', '-Wall', '-Wextra', '-Werror', '-x', language];
      execFileSync(findTool('avr-gcc'), [...flags, '-', '-o', 'main.elf', '-lm'], { cwd, input: SKETCH });
      const [flash, data, bss] = execFileSync(findTool('avr-size'), ['main.elf'], { cwd, encoding: 'utf8' })
        .match(/\d+/g)
        .map(Number);
      expect(flash).toBeGreaterThan(5 * volts.length);
      expect(data + bss).toBeLessThan(64);
    },
  );
});

describe.skipIf(!compiler)('the C header (needs a C compiler)', () => {
  const PROGRAM = `#include <stdio.h>
    #include "table.h"
    int main(void) {
      float theta, phi, volts[ARRAY_GROUPS];
      while (scanf("%f %f", &theta, &phi) == 2) {
        if (array_lookup(theta, phi, volts)) puts("null");
        else printf("{\\"coupling\\":%.9g,\\"layer\\":%.9g}\\n", (double)volts[ARRAY_GROUP_COUPLING], (double)volts[ARRAY_GROUP_LAYER]);
      }
      return 0;
    }`;

  function runInC(header, directions) {
    const cwd = scratchDir();
    writeFileSync(join(cwd, 'table.h'), header);
    writeFileSync(join(cwd, 'main.c'), PROGRAM);
    const strict = ['-std=c99', '-pedantic', '-Wall', '-Wextra', '-Wconversion', '-Werror'];
    execFileSync(compiler, [...strict, 'main.c', '-o', 'main', '-lm'], { cwd });
    const input = directions.map(({ thetaDeg, phiDeg }) => `${thetaDeg} ${phiDeg}\n`).join('');
    return execFileSync(join(cwd, 'main'), { input, encoding: 'utf8' })
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
  }

  test('is safe at jumps, stays in range, and refuses bad angles', () => {
    const good = [...randomDirections(3000, -70), ...coneDirections(design, 2.5)];
    const bad = [
      [70.01, 0],
      [-71, 0],
      ['nan', 0],
      [0, 'inf'],
    ].map(([thetaDeg, phiDeg]) => ({ thetaDeg, phiDeg }));
    const biases = runInC(tableToCHeader({ ...jumpy, design: '*/ #error ??/\n' }, design, 'array').text, [
      ...good,
      ...bad,
    ]);
    expect(biases.splice(good.length)).toEqual([null, null, null, null]);
    expect(biases.flatMap(Object.values).every((volts) => volts >= 0 && volts <= 15)).toBe(true);
    const directions = good.map((direction) => checkDirection(direction, 70));
    expect(worstExcess(directions, (_, index) => biases[index])).toBeLessThan(0.02);
  });

  test.each(SYMMETRIES)(
    'folds by %s symmetry as the controller does, and keeps to a limit that no float holds',
    (symmetry) => {
      const limited = { ...design, groups: design.groups.map((group) => ({ ...group, maxV: 14.3 })) };
      const grid = coneGrid({ ...design, model: { kind: 'network', network: { symmetry } } }, 30);
      const ramp = grid.thetaDeg.flatMap((thetaDeg) => grid.phiDeg.map((phiDeg) => 5 + thetaDeg / 20 + phiDeg / 100));
      const source = { ...jumpy, ...grid, symmetry, biasV: [ramp, ramp.map(() => 14.3)] };
      const [directions, rules] = [randomDirections(200), ramp.map((_, node) => node % CELL_RULES.length)];
      const verification = { worstVswr: 2, minEfficiency: 1 };
      const header = formatCHeader({ table: source, design: limited, rules, verification, prefix: 'array' });
      runInC(header, directions).forEach((bias, index) => {
        expect(bias.coupling).toBeCloseTo(lookupByRule(source, limited, rules, directions[index]).coupling, 3);
        expect(bias.layer).toSatisfy((volts) => volts > 14.299 && volts <= 14.3);
      });
    },
  );
});
