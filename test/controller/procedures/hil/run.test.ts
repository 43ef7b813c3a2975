import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { parseRig } from '../../../../controller/config/rig/load.js';
import { casesOf } from '../../../../controller/procedures/hil/cases.js';
import { parseHilPlan, readHilPlan } from '../../../../controller/procedures/hil/plan.js';
import { runHil } from '../../../../controller/procedures/hil/run.js';
import { openStation } from '../../../../controller/station/station.js';
import { emulatedBox } from '../../../support/emulated-box.js';
import { ROOT } from '../../../support/environment.js';
import { scratchDir } from '../../../support/scratch.js';

const rigWith = ({ attachment = 'coupler', port = 'emulator', analyser = 'litevna', settleMs = 10 } = {}) =>
  parseRig(
    `formatVersion: 1
design: wide70-start
sources: [{ name: hv, driver: stahl, port: "${port}", fullScaleV: 20, outputs: 4 }]
channels:
  - { name: layer, group: layer, source: hv, output: 1 }
  - { name: tips, group: coupling, source: hv, output: 2 }
timing: { diodeSlewVPerS: off, settleMs: ${settleMs} }
${port === 'emulator' ? `analyser: { driver: ${analyser}, port: emulator, attachment: ${attachment}, points: 21 }` : ''}`,
    'rig.yaml',
  );

const planOf = (...steps) =>
  parseHilPlan(`formatVersion: 1\nsteps:\n${steps.map((step) => `  - ${step}\n`).join('')}`, 'plan.yaml');

async function bench(settings = {}) {
  const station = await openStation({ rig: await rigWith(settings) });
  onTestFinished(() => station.close());
  await station.controller.park();
  const outDir = scratchDir();
  return { station, run: (plan, options = {}) => runHil(station, plan, { outDir, ...options }) };
}

describe('a test plan', () => {
  it('of format 1 opens whole', async () => {
    const cases = casesOf(readHilPlan(join(ROOT, 'test/fixtures/formats/v1/hil-plan.yaml')), await rigWith());
    expect(cases.map(({ check }) => check)).toEqual([
      'channels',
      ...Array(6).fill('match'),
      'settling',
      'fault',
      'match',
    ]);
    expect(cases[4]).toMatchObject({
      direction: { thetaDeg: expect.closeTo(30, 9), phiDeg: 0 },
      band: { lowHz: 3.3e9, highHz: 3.8e9 },
      limits: { maxVswr: 2, maxPredictionError: 0.06 },
    });
    expect(cases[8].inject).toEqual({ source: 'hv', fault: 'drift', output: 1, volts: 2 });
  });

  it.each([
    ['{ name: a }', /plan.yaml:3: .*cannot fail/],
    ['{ name: a, check: settling, limits: { maxVswr: 2 } }', /does not look at maxVswr/],
    ['{ name: a, check: fault, limits: { maxDetectMs: 9 } }', /needs "inject"/],
    ['{ name: a, limits: { maxVswr: 2 }, inject: { source: vh, fault: unplug } }', /no source "vh"/],
    ['{ name: a, limits: { maxVswr: 2 }, inject: { source: hv, fault: dead-channel } }', /goes with a channel/],
    ['{ name: a, limits: { maxVswr: 2 }, angles: [{ thetaDeg: 71, phiDeg: 0 }] }', /plan.yaml:3: .*70/],
    ['{ name: a, limits: { maxVswr: 2 }, bands: ["4GHz:9GHz"] }', /plan.yaml:3: .*5 GHz/],
    ['{ name: a, limits: { maxVsrw: 2 } }', /plan.yaml:3: .*maxVswr/],
  ])('is refused: %s', async (step, message) => {
    const rig = await rigWith();
    expect(() => casesOf(planOf(step), rig)).toThrow(message);
  });

  it('never takes a scanned reading through a divider for the match', async () => {
    const rig = await rigWith({ attachment: 'divider' });
    const at = (thetaDeg) =>
      planOf(`{ name: a, limits: { maxVswr: 3 }, angles: [{ thetaDeg: ${thetaDeg}, phiDeg: 0 }] }`);
    expect(casesOf(at(0), rig)).toHaveLength(1);
    expect(() => casesOf(at(30), rig)).toThrow(/through a divider/);
  });
});

describe('a test run', () => {
  it("is refused before anything moves when a band is past the analyser's reach", async () => {
    const { station, run } = await bench({ analyser: 'nanovna-h' });
    const { seq } = station.controller.state;
    const plan = planOf(
      '{ name: a, check: settling, limits: { maxSettleMs: 9000 } }',
      '{ name: b, limits: { maxVswr: 3 } }',
    );
    await expect(run(plan)).rejects.toMatchObject({ name: 'InputError' });
    expect(station.controller.state.seq).toBe(seq);
  });

  it('fails each limit that is missed, goes on, mends what it injected, and parks', async () => {
    const { station, run } = await bench({ settleMs: 30 });
    const { passed, steps } = await run(
      planOf(
        '{ name: a, limits: { maxVswr: 1.5 } }',
        '{ name: b, check: settling, angles: [{ thetaDeg: 70, phiDeg: 90 }], limits: { maxSettleMs: 20 } }',
        '{ name: c, limits: { maxPredictionError: 0.05 }, inject: { channel: layer, fault: dead-channel } }',
        '{ name: d, limits: { maxPredictionError: 0.05 } }',
        '{ name: e, check: fault, limits: { maxDetectMs: 300 }, inject: { source: hv, fault: split } }',
      ),
    );
    expect(passed).toBe(false);
    expect(steps.map(({ failures }) => failures.join())).toEqual([
      expect.stringMatching(/^Worst VSWR, simulated: 2\.\d+ at .*at most 1\.500/),
      expect.stringMatching(/^Request to confirmed bias: .*at most 20 ms/),
      expect.stringMatching(/^Prediction error/),
      '',
      expect.stringContaining('the permit stayed up'),
    ]);
    expect(station.controller.state.state).toBe('parked');
  });

  it('skips a fault that it cannot inject, and does not pass on skips alone', async () => {
    const { emulator } = await emulatedBox('stahl', { fullScaleV: 20, outputs: 4 }, { on: 'tcp' });
    const { run } = await bench({ port: emulator.port });
    const result = await run(
      planOf('{ name: a, check: fault, limits: { maxDetectMs: 9 }, inject: { source: hv, fault: unplug } }'),
    );
    expect(result).toMatchObject({ passed: false, summary: '0 passed, 0 failed, 1 skipped' });
  });

  it("ends at an operator's stop, and leaves it latched", async () => {
    const { station, run } = await bench();
    const step = (name) => `{ name: ${name}, check: settling, limits: { maxSettleMs: 9000 } }`;
    const onProgress = () => void station.controller.stop();
    const result = await run(planOf(step('a'), step('b'), step('c')), { onProgress });
    expect(result).toMatchObject({ passed: false, summary: '1 passed, 1 failed, 1 skipped' });
    expect(station.controller.state.state).toBe('stopped');
  });

  it('reports what was done when it is interrupted, with names kept as text', async () => {
    const { run } = await bench();
    const interruption = new AbortController();
    const step = '{ name: "<script>&", limits: { maxVswr: 3 } }';
    const options = { signal: interruption.signal, onProgress: () => interruption.abort() };
    const { passed, files } = await run(planOf(step, step), options);
    expect(passed).toBe(false);
    expect(files.touchstone).toHaveLength(1);
    for (const text of [files.junit, files.report].map((path) => readFileSync(path, 'utf8'))) {
      expect(text).toContain('&lt;script&gt;&amp;');
      expect(text).toContain('The run was interrupted.');
      expect(text).not.toContain('<script');
    }
  });
});
