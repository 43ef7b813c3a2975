import { describe, expect, it } from 'vitest';
import { parseTouchstone } from '../../../sim/formats/touchstone/read.js';
import { endOf, eventually, serve } from './served.js';

const timing = { diodeSlewVPerS: 'off', settleMs: 0 };
const bench = (attachment: string, simulation = {}) => ({
  timing,
  analyser: { driver: 'simulated', attachment, points: 51 },
  simulation: { settleMs: 0, ...simulation },
});

describe('a measurement', () => {
  it('is answered, streamed, kept and saved, and says that it is simulated', async () => {
    const { call, stream } = await serve({ rig: bench('coupler') });
    const { ofType } = await stream();
    expect((await call('POST measure')).body.error.code).toBe('not_holding');
    expect((await call('GET measurement/touchstone')).status).toBe(404);
    const { tuning, prediction } = (await call('POST scan', { thetaDeg: 60, phiDeg: 40 })).body;
    const { body } = await call('POST measure');
    expect(body).toMatchObject({
      target: { thetaDeg: 60 },
      tuning,
      polarisation: 'x',
      validFor: 'element',
      simulated: true,
    });
    expect(body.worstVswr).toBeCloseTo(prediction.worstVswr, 1);
    await eventually(() => expect(ofType('measurement')[0].measurement).toEqual(body));
    expect((await call('GET measurement')).body.measurement).toEqual(body);
    const { text } = await call('GET measurement/touchstone');
    expect(text).toContain('Simulated, not measured');
    expect(parseTouchstone(text, 'measured.s1p').sRe[7]).toBeCloseTo(body.gammaRe[7], 6);
  });

  it('has no VSWR when scanned through a divider', async () => {
    const { call } = await serve({ rig: bench('divider') });
    await call('POST scan', { thetaDeg: 60, phiDeg: 40 });
    expect((await call('POST measure')).body).toMatchObject({ validFor: 'nothing', vswr: null, worstVswr: null });
  });
});

describe('a test run', () => {
  it('passes the example as fitted to the rig, and offers its reports', async () => {
    const { call } = await serve({ rig: bench('divider') });
    expect((await call('GET tests/example')).body.plan).not.toMatch(/rig:|inject|thetaDeg: 60/);
    const job = await endOf(call, await call('POST tests'));
    expect(job, job.details.join('\n')).toMatchObject({ kind: 'test', status: 'succeeded', done: job.total });
    const file = (name: string) => call(`GET jobs/1/files/${name}`);
    expect((await file('junit.xml')).text.match(/<testcase /g)).toHaveLength(job.total);
    expect((await file('report.html')).headers['content-disposition']).toBe('attachment; filename="report.html"');
    expect(parseTouchstone((await file(job.files.at(-1))).text, 'x.s1p').frequencyHz).toHaveLength(51);
    expect((await file('..%2F..%2Fruns')).status).toBe(404);
  });

  it('fails on a dead channel, names it, and raises an alarm', async () => {
    const { call } = await serve({ rig: bench('coupler', { faults: [{ channel: 'tips-1', fault: 'dead-channel' }] }) });
    const job = await endOf(call, await call('POST tests'));
    expect([job.status, job.details[0]]).toEqual(['failed', expect.stringMatching(/^FAIL .*tips-1/)]);
    expect(job.files).toContain('report.html');
    expect((await call('GET alarms')).body.alarms).toMatchObject([{ kind: 'job' }]);
  });

  it('is refused, by line, if its plan does not fit the rig', async () => {
    const { call } = await serve();
    const plan =
      'formatVersion: 1\nlimits: {maxVswr: 3}\nsteps:\n- name: a\n- {name: b, angles: [{thetaDeg: 80, phiDeg: 0}]}';
    expect(await call('POST tests', { plan })).toMatchObject({
      status: 400,
      body: { error: { message: expect.stringMatching(/^plan:5: .*70/) } },
    });
    expect((await call('POST tests', { plan: 'steps: [' })).status).toBe(400);
  });
});

describe('a calibration', () => {
  it('comes into force by name, and can be rolled back and taken up again', async () => {
    const { call } = await serve({ rig: bench('divider', { seed: 2, hiddenErrors: true }) });
    const inForce = async () => (await call('GET state')).body.calibration;
    const volts = async () => (await call('POST scan', { thetaDeg: 60, phiDeg: 40 })).body.channels;
    const uncalibrated = await volts();
    expect((await call('POST calibrations/rollback')).body.error.code).toBe('no_calibration');

    const job = await endOf(call, await call('POST calibrations', { name: 'monday' }));
    expect(job, job.message).toMatchObject({ kind: 'calibration', status: 'succeeded' });
    expect(await inForce()).toBe('monday');
    expect(await volts()).not.toEqual(uncalibrated);
    expect((await call('GET calibrations')).body).toMatchObject({
      active: 'monday',
      calibrations: [{ fitsRig: true }],
    });
    expect((await call('GET jobs/1/files/calibration.json')).body).toEqual(
      (await call('GET calibrations/monday')).body,
    );
    expect((await call('POST calibrations', { name: 'monday' })).status).toBe(400);

    await endOf(call, await call('POST calibrations/rollback'));
    expect([await inForce(), await volts()]).toEqual([null, uncalibrated]);
    expect((await call('POST calibrations/tuesday/use')).status).toBe(404);
    await endOf(call, await call('POST calibrations/monday/use'));
    expect(await inForce()).toBe('monday');
  });

  it('is aborted by a stop, and changes nothing', async () => {
    const { call } = await serve({ rig: { timing: { diodeSlewVPerS: 0.01 } } });
    const started = await call('POST calibrations');
    await eventually(async () => expect((await call('GET state')).body.state).toBe('slewing'));
    expect((await call('POST measure')).body.error.code).toBe('job_running');
    await call('POST stop');
    expect((await endOf(call, started)).status).toBe('aborted');
    expect((await call('GET state')).body).toMatchObject({ state: 'stopped', calibration: null });
  });
});
