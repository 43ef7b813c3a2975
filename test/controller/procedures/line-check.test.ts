import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { describe, expect, it, onTestFinished } from 'vitest';
import { parseRig } from '../../../controller/config/rig/load.js';
import { checkLines } from '../../../controller/procedures/line-check/check-lines.js';
import { lineSteps } from '../../../controller/procedures/line-check/steps.js';
import { judgeAnswer } from '../../../controller/procedures/line-check/verdict.js';
import { openStation } from '../../../controller/station/station.js';
import { registerBeamformer } from '../../../hal/beamformers/drivers.js';
import { client, endOf, eventually, serve } from '../../dashboard/server/served.js';
import { startTcda } from '../../support/command.js';
import { scratchDir, scratchFile } from '../../support/scratch.js';
import { narrowDesign } from '../../support/simulated-bench.js';

registerBeamformer('unplugged', { create: () => ({ steer: () => Promise.reject(new Error('It is not there.')) }) });

const BENCH = {
  formatVersion: 1,
  design: 'wide70-start',
  sources: [{ name: 'hv', driver: 'stahl', port: 'emulator', fullScaleV: 100, outputs: 4, toleranceV: 0.01 }],
  channels: [
    { name: 'chain', group: 'layer', source: 'hv', output: 1, diodesInBiasChain: 6 },
    { name: 'inverted', group: 'coupling', source: 'hv', output: 2, amplifierGain: -2, safeV: 0.5 },
    { name: 'high', group: 'coupling', source: 'hv', output: 3, safeV: 15 },
  ],
};

/** `levels` follows the set commands on the wire, decoded here from Stahl's fractions of the span. */
async function openBench(more = {}) {
  const dataDir = scratchDir();
  const rig = await parseRig(JSON.stringify({ ...BENCH, ...more }), 'bench.json');
  const [levels, history] = [[0, 0, 0], []];
  const trace = () => (_direction, bytes) => {
    const [, output, fraction] = /CH(\d\d) ([\d.]+)/.exec(bytes.toString('latin1')) ?? [];
    if (!output) return;
    levels[Number(output) - 1] = Number((200 * Number(fraction) - 100).toFixed(3));
    history.push([...levels]);
  };
  const station = await openStation({ rig, dataDir, trace, onNotice: () => {} });
  onTestFinished(() => station.close());
  await station.controller.park();
  history.length = 0;
  const check = (ask, more = {}) => checkLines(station, lineSteps(station), { ask, by: 'ada', ...more });
  return { station, levels, history, check };
}

const PARKED = [0, -0.25, 15];
const untilAborted = (signal) =>
  new Promise((_, reject) => signal.addEventListener('abort', () => reject(signal.reason)));
const recordOf = (file) => parse(readFileSync(file), { columns: true });

describe('a line check', () => {
  it('moves one output at a time by 1 V at the array, with no permit and no beamformer', async () => {
    const { station, levels, history, check } = await openBench({
      design: narrowDesign(scratchDir()),
      groups: { layer: { minV: 2 } },
      beamformer: { driver: 'unplugged' },
    });
    const [held, permits] = [[], new Set()];
    station.controller.subscribe(({ transmitPermit }) => permits.add(transmitPermit));
    const answers = ['1,02 V', 'no =1+1, high moved too', 'skip'];
    const result = await check(async (step) => judgeAnswer(step, answers[held.push([...levels]) - 1]));

    expect(held).toEqual([
      [1, -0.25, 15],
      [0, -0.75, 15],
      [0, -0.25, 14],
    ]);
    expect(history.filter((volts) => volts.filter((v, i) => v !== PARKED[i]).length > 1)).toEqual([]);
    expect([levels, [...permits], result.passed]).toEqual([PARKED, [false], false]);
    expect(recordOf(result.file)).toMatchObject([
      { channel: 'chain', expectedV: '1', readBackV: '1', meterV: '1.02', verdict: 'pass', backend: 'emulated' },
      { channel: 'inverted', expectedV: '1.5', verdict: 'fail', note: "'=1+1, high moved too", by: 'ada' },
      { channel: 'high', parkedV: '15', expectedV: '14', verdict: 'skipped' },
    ]);
  });

  it.each([
    ['a stop', ({ controller }) => controller.stop(), 'stopped'],
    ['an overload', ({ simulation }) => simulation.emulators.get('hv').inject('overload', { output: 4 }), 'overload'],
    ['an abort', (_, aborter) => aborter.abort(new Error('Interrupted.')), 'Interrupted.'],
  ])('ends on %s while it waits, parks, and keeps the answers so far', async (_, interrupt, reason) => {
    const { station, levels, check } = await openBench();
    const aborter = new AbortController();
    const ask = async (step, signal) =>
      step.name === 'chain' ? judgeAnswer(step, 'y') : Promise.all([untilAborted(signal), interrupt(station, aborter)]);
    const result = await check(ask, { signal: aborter.signal });
    expect(result).toMatchObject({ passed: false, interrupted: expect.stringContaining(reason) });
    expect(recordOf(result.file).map(({ verdict }) => verdict)).toEqual(['pass', 'not reached', 'not reached']);
    await eventually(() => expect(levels).toEqual(PARKED));
    await station.simulation.emulators.get('hv').inject('clear');
  });

  it('names the likely cause of a wrong reading, and refuses what is none', async () => {
    const rig = await parseRig(JSON.stringify(BENCH), 'bench.json');
    const stepsOf = (request) => lineSteps({ rig, design: rig.design }, request);
    const [step] = stepsOf({ channels: ['CHAIN'], stepV: '2000mV' });
    expect(['1.8; noisy', '0.01', '−2', '4'].map((text) => judgeAnswer(step, text))).toMatchObject([
      { verdict: 'pass', note: 'noisy' },
      { verdict: 'fail', note: expect.stringContaining('did not move') },
      { verdict: 'fail', note: expect.stringContaining('forward-bias') },
      { verdict: 'fail', note: expect.stringContaining('2 V off') },
    ]);
    for (const text of ['', 'nope', '2 GHz']) expect(() => judgeAnswer(step, text)).toThrow(/reading/);
    expect(() => stepsOf({ stepV: 24 })).toThrow('from 0.1 V to 5 V');
    expect(() => stepsOf({ channels: ['chian'] })).toThrow('Did you mean "chain"?');
  });

  it("runs as a job that takes only its owner's answer, and only for the line that it holds", async () => {
    const { call, station } = await serve();
    const [ada, bob] = [client('ada'), client('bob')];
    const holds = (id, name) =>
      eventually(async () => expect((await call(`GET jobs/${id}`)).body.line?.name).toBe(name));
    const answer = async (channel, text, who = ada) =>
      (await call('POST jobs/1/answer', { channel, answer: text }, who)).body.error?.code;
    expect((await call('POST line-checks', { stepV: 50 }, ada)).status).toBe(400);
    const started = await call('POST line-checks', {}, ada);
    await holds(1, 'layer-1');
    expect((await call('POST scan', { thetaDeg: 0, phiDeg: 0 }, ada)).body.error.code).toBe('job_running');
    expect(await answer('layer-1', 'yes', bob)).toBe('not_in_control');
    expect(await answer('layer-1', 'perhaps')).toBeDefined();
    expect(await answer('layer-1', 0.99)).toBeUndefined();
    await holds(1, 'tips-1');
    expect(await answer('layer-1', 'no')).toBe('not_holding');
    await answer('tips-1', 'yes');
    expect(await endOf(call, started)).toMatchObject({ status: 'succeeded', done: 2, files: ['line-check.csv'] });
    expect((await call('GET jobs/1/files/line-check.csv')).text).toContain('0.99,pass');

    const again = await call('POST line-checks', { channels: ['tips-1'] }, ada);
    await holds(2, 'tips-1');
    await call('POST stop', undefined, bob);
    const ended = await endOf(call, again);
    expect([ended.status, ended.line]).toEqual(['aborted', undefined]);
    await eventually(() => expect(station.controller.state.liveChannels).toEqual([]));
  });

  it('takes answers at the terminal, and parks on Ctrl+C', async () => {
    const [rig, out] = [scratchFile('bench.json', JSON.stringify(BENCH)), join(scratchDir(), 'lines.csv')];
    const run = startTcda(['check-lines', '--rig', rig, '--out', out, '--trace']);
    onTestFinished(() => run.stop('SIGKILL'));
    await run.waitFor(/chain \(hv, output 1\) should read 1 V/);
    run.child.stdin.write('0.97\n');
    await run.waitFor(/inverted \(hv, output 2\) should read 1.5 V/);
    const { code, stderr } = await run.stop('SIGINT');
    expect(code).not.toBe(0);
    expect(stderr.match(/CH02 [\d.]+/g).at(-1)).toBe('CH02 0.498750');
    expect(recordOf(out).map(({ verdict }) => verdict)).toEqual(['pass', 'not reached', 'not reached']);
  });
});
