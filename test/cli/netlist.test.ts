import { describe, expect, test } from 'vitest';
import { largestGap } from '../sim/circuit/cases.js';
import { NGSPICE, simulate } from '../sim/circuit/ngspice.js';
import { runTcda } from '../support/command.js';
import { scratchFile } from '../support/scratch.js';

describe.skipIf(!NGSPICE)('tcda design netlist (needs ngspice)', () => {
  test.each([
    ['--theta', '60', '--phi', '40'],
    ['--theta', '-47.5', '--phi', '301', '--band', '3.3GHz:3.8GHz'],
  ])('simulates to the curves that tcda point predicts: %s %s %s %s', async (...scan) => {
    const path = scratchFile('cell.cir', '');
    const written = await runTcda(['design', 'netlist', 'wide70-start', ...scan, '--out', path]);
    expect(written.code).toBe(0);
    const { prediction } = JSON.parse((await runTcda(['point', '--design', 'wide70-start', ...scan, '--json'])).stdout);
    const got = simulate(path);
    expect(largestGap(got.frequencyHz, prediction.frequencyHz)).toBeLessThan(1e-8);
    // The plan's bias comes from a table and is rounded to the DAC's codes; the netlist's is neither.
    expect(largestGap(got.vswr, prediction.vswr)).toBeLessThan(0.005);
    expect(largestGap(got.efficiency, prediction.efficiency)).toBeLessThan(0.005);
  });
});
