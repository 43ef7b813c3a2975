import { readFileSync } from 'node:fs';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { parseRig } from '../../../../controller/config/rig/load.js';
import { diagnoseRig } from '../../../../controller/procedures/doctor/doctor.js';
import { casesOf } from '../../../../controller/procedures/hil/cases.js';
import { parseHilPlan } from '../../../../controller/procedures/hil/plan.js';
import { runHil } from '../../../../controller/procedures/hil/run.js';
import { openStation } from '../../../../controller/station/station.js';
import { dummyRotator, rotctld } from '../../../support/rotctld.js';
import { scratchDir } from '../../../support/scratch.js';

const SIMULATED = {
  formatVersion: 1,
  design: 'wide70-start',
  timing: { diodeSlewVPerS: 'off', settleMs: 0 },
  analyser: { driver: 'simulated', attachment: 'divider', points: 21 },
  simulation: { settleMs: 0 },
};
const rigWith = (more = {}) => parseRig(JSON.stringify({ ...SIMULATED, ...more }), 'rig.json');
const planOf = (...steps) => parseHilPlan(JSON.stringify({ formatVersion: 1, steps }), 'plan.json');
const gainAt = (thetaDeg, phiDeg = 90, limits = { maxGainErrorDb: 0.01 }) => ({
  name: 'gain',
  check: 'gain',
  angles: [{ thetaDeg, phiDeg }],
  limits,
});
const figuresOf = ({ findings }) => Object.fromEntries(findings.map(({ figure, value }) => [figure, value]));

async function bench(more = {}, options = {}) {
  const station = await openStation({ rig: await rigWith(more), ...options });
  onTestFinished(() => station.close());
  await station.controller.park();
  return { ...station, run: (step, flags = {}) => runHil(station, planOf(step), { outDir: scratchDir(), ...flags }) };
}

describe('ranges of angles', () => {
  it('run through one plane at a time, in either direction', () => {
    const angles = [{ phiDeg: { from: 0, to: 90, step: 90 }, thetaDeg: { from: 20, to: '-25deg', step: 20 } }];
    expect(
      planOf({ name: 'a', angles }).steps[0].angles.map(({ thetaDeg, phiDeg }) => `${thetaDeg}/${phiDeg}`),
    ).toEqual(['20/0', '0/0', '-20/0', '20/90', '0/90', '-20/90']);
  });

  it('are counted before they are written out', () => {
    expect(() => planOf(gainAt({ from: 0, to: 70, step: 1e-9 }))).toThrow(/plan.json:1: .*limit is 1000/);
  });
});

describe('a gain step', () => {
  it('shows cos θ less the mismatch, and what retuning wins back', async () => {
    const { run, simulation } = await bench();
    const { passed, steps, files } = await run(gainAt({ from: -70, to: 70, step: 70 }));
    expect(passed).toBe(true);
    const [left, centre, right] = steps.map(figuresOf);
    const cosineDb = -10 * Math.log10(Math.cos((70 * Math.PI) / 180));
    expect(right.scanLossDb).toBeGreaterThan(cosineDb);
    // The design holds an efficiency of 0.70 in the whole cone.
    expect(right.scanLossDb).toBeLessThan(cosineDb - 10 * Math.log10(0.7));
    expect(right.retuneGainDb).toBeGreaterThan(1.5);
    expect(left.scanLossDb).toBeCloseTo(right.scanLossDb, 6);
    expect(centre.scanLossDb).toBeCloseTo(0, 9);
    // Friis, for a 184 mm square aperture, 10 dBi and 3 m: √(A · 10 / 4π) / 3 is −25.2 dB, less the array's losses.
    for (const db of steps[0].gain.broadsideS21Db) expect(Math.abs(db + 25.24 + 0.6)).toBeLessThan(0.6);
    expect(simulation.array.rangeDirection.thetaDeg).toBe(0);
    expect(readFileSync(files.gainCsv, 'utf8').trim().split('\n')).toHaveLength(1 + 3 * 21);
    expect(readFileSync(files.report, 'utf8')).toContain('Scan angle θ');
  });

  it('counts only the co-polar part, off the principal planes', async () => {
    const { run, controller } = await bench();
    const efficiencyAt = async (thetaDeg) => (await controller.scan({ thetaDeg, phiDeg: 45 })).prediction.efficiency[0];
    const totalDb =
      10 * Math.log10(((await efficiencyAt(70)) * Math.cos((70 * Math.PI) / 180)) / (await efficiencyAt(0)));
    const { passed, steps } = await run(gainAt(70, 45));
    expect(passed).toBe(true);
    expect(steps[0].gain.retunedDb[0]).toBeLessThan(totalDb - 0.05);
  });

  it.each([
    ['nothing steers', { beamformer: { driver: 'external' } }, /Worst scan loss, retuned, simulated: [2-9]\d\.\d+ dB/],
    ['a line is dead', { simulation: { faults: [{ channel: 'layer-3', fault: 'dead-channel' }] } }, /Gain error/],
    [
      'there is only noise',
      { array: { rows: 1, columns: 1 }, simulation: { hiddenErrors: { noiseDb: -6 } } },
      /is no reference/,
    ],
  ])('fails when %s', async (_, more, message) => {
    const { steps } = await (await bench(more)).run(gainAt(70, 90, { maxScanLossDb: 6, maxGainErrorDb: 0.05 }));
    expect(steps[0].failures.join()).toMatch(message);
  });

  it('is refused where it could not mean anything', async () => {
    const turntable = { driver: 'rotctld', port: 'tcp://127.0.0.1:4533' };
    const hardware = {
      sources: [{ name: 'hv', driver: 'stahl', port: '/dev/ttyUSB0' }],
      channels: ['layer', 'coupling'].map((group, i) => ({ name: group, group, source: 'hv', output: i + 1 })),
    };
    for (const [step, more, message] of [
      [gainAt(0), {}, /relative to broadside/],
      [gainAt(30), { turntable }, /cuts through φ 0° and 180°/],
      [gainAt(30, 0), { ...hardware, turntable }, /no beamformer/],
      [gainAt(30, 0), { ...hardware, beamformer: { driver: 'prompt' } }, /no turntable/],
    ]) {
      const rig = await rigWith(more);
      expect(() => casesOf(planOf(step), rig)).toThrow(message);
    }
  });

  it('is aborted without waiting for a person to steer', async () => {
    const interruption = new AbortController();
    const prompt = () => new Promise(() => interruption.abort());
    const { run, controller } = await bench({ beamformer: { driver: 'prompt' } }, { prompt });
    const { steps } = await run(gainAt(30), { signal: interruption.signal });
    expect([steps[0].failures, controller.state.state]).toEqual([['The run was interrupted.'], 'parked']);
  });
});

describe.skipIf(!rotctld)("a gain step on Hamlib's dummy rotator", () => {
  const turntableOn = ({ port }, more = {}) => ({ driver: 'rotctld', port, settleMs: 0, timeoutMs: 20_000, ...more });

  it('turns the right way, sweeps there, and returns', async () => {
    const rotator = await dummyRotator();
    const { run, rig } = await bench({
      turntable: turntableOn(rotator, { broadsideDeg: 1, phiDeg: 90, toleranceDeg: 0.05 }),
    });
    expect((await diagnoseRig(rig)).findings.at(-1).message).toContain('azimuth 0°, from -180° to 450°');
    let sent = '';
    const turntableTrace = (direction, bytes) => {
      if (direction === 'sent') sent += bytes;
    };
    expect((await run(gainAt(-3), { turntableTrace })).summary).toBe('1 passed, 0 failed, 0 skipped');
    expect(sent.match(/^P .*/gm)).toEqual(['P 1.00 0.00', 'P -2.00 0.00', 'P 1.00 0.00']);
    expect(await rotator.azimuthDeg()).toBe(1);
  });

  it('is refused past the limits, before anything moves', async () => {
    const rotator = await dummyRotator();
    const { run } = await bench({ turntable: turntableOn(rotator, { broadsideDeg: 440 }) });
    await expect(run(gainAt(30, 0))).rejects.toThrow(/azimuth of 470°, but the turntable goes from -180° to 450°/);
    expect(await rotator.azimuthDeg()).toBe(0);
  });

  it.each(['abort', 'emergency stop'])('stops it on an %s', async (how) => {
    const rotator = await dummyRotator();
    const { run, controller } = await bench({ turntable: turntableOn(rotator, { broadsideDeg: 400 }) });
    const interruption = new AbortController();
    const running = run(gainAt(30, 0), { signal: interruption.signal });
    await vi.waitFor(async () => expect(await rotator.azimuthDeg()).toBeGreaterThan(0), { timeout: 20_000 });
    if (how === 'abort') interruption.abort();
    else await controller.stop();
    expect((await running).passed).toBe(false);
    const stoppedDeg = await rotator.azimuthDeg();
    await new Promise((resolve) => setTimeout(resolve, 200));
    expect(await rotator.azimuthDeg()).toBe(stoppedDeg);
  });
});
