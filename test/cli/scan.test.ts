import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { runTcda, serveTcda, startTcda } from '../support/command.js';
import { ROOT } from '../support/environment.js';
import { scratchDir, scratchFile } from '../support/scratch.js';

const program = (rest = '') =>
  scratchFile('cut.yaml', `kind: raster\nthetaDeg: { from: 0, to: 60, step: 30 }\nphiDeg: 40\n${rest}`);
const QUICK = 'dwellS: 20 ms\ntoleranceS: 60';
/** Stays on its first point until it is ended. */
const ENDLESS = 'dwellS: 3600';
const OUTSIDE = 't,theta,phi\n0,10,0\n1,75,0\n2,20,0\n3,80,0\n';

const scan = (args, options?) => startTcda(['scan', 'run', '--json', ...args], options);
const outcome = async ({ finished }) => {
  const { code, stdout, stderr } = await finished;
  return { code, stderr, ...JSON.parse(stdout) };
};

async function pauseResumeAbort(args, options?) {
  const running = scan([program(ENDLESS), '--interactive', ...args], options);
  await running.waitFor(/1 of 3 points/);
  running.child.stdin.write('pause\n');
  await running.waitFor(/Paused/);
  running.child.stdin.write('R\n');
  await running.waitFor(/Paused\.\n.*skipped\.\n/);
  running.child.stdin.write('a\n');
  expect(await outcome(running)).toMatchObject({ code: 1, state: 'aborted', done: 1 });
}

describe('tcda scan run, on its own rig', () => {
  it('visits every point through emulated boxes', async () => {
    const rig = join(ROOT, 'examples', 'rigs', 'emulated.yaml');
    expect(await outcome(scan([program(QUICK), '--rig', rig, '--fail-on-late']))).toMatchObject({
      ...{ code: 0, state: 'finished', done: 3, late: 0 },
      current: { thetaDeg: 60, phiDeg: 40 },
    });
  });

  it('reports late points, and fails on them if asked', async () => {
    const result = await outcome(scan([program('dwellS: 1 ms'), '--fail-on-late']));
    expect(result).toMatchObject({ code: 1, state: 'finished', late: 2, latePoints: [{ index: 1 }, { index: 2 }] });
    expect(result.stderr).toMatch(/Point 3 \(θ 60.0°, φ 40.0°\) was .*s late/);
  });

  it('refuses every bad point before it opens anything', async () => {
    const dataDir = join(scratchDir(), 'data');
    const { code, stderr } = await runTcda(['scan', 'run', scratchFile('a.csv', OUTSIDE), '--data-dir', dataDir]);
    expect(code).toBe(2);
    expect(stderr).toMatch(/a\.csv:3: .*-70 to 70.*\n.*a\.csv:5: /);
    expect(existsSync(dataDir)).toBe(false);
  });

  it("checks a track under the rig's mounting, with no device there", async () => {
    const rig = scratchFile(
      'rig.yaml',
      `formatVersion: 1
mounting: { azimuthDeg: 180, elevationDeg: 0 }
sources: [{ name: hv, driver: stahl, port: ${join(scratchDir(), 'absent')} }]
channels:
  - { name: layer, group: layer, source: hv, output: 1 }
  - { name: tips, group: coupling, source: hv, output: 2 }`,
    );
    const track = scratchFile('a.csv', 't,az,el\n0,200,0\n1,180,25\n');
    expect(await outcome(scan([track, '--rig', rig, '--check']))).toMatchObject({
      code: 0,
      points: [
        { timeS: 0, thetaDeg: 20, phiDeg: 0 },
        { timeS: 1, thetaDeg: 25, phiDeg: 270 },
      ],
    });
  });

  it('pauses, resumes and aborts as typed', () => pauseResumeAbort([]));

  it('aborts on a signal', async () => {
    const running = scan([program(ENDLESS)]);
    await running.waitFor(/1 of 3 points/);
    running.stop('SIGINT');
    expect(await outcome(running)).toMatchObject({ code: 130, state: 'aborted', reason: 'Interrupted.' });
  });
});

describe('tcda scan run --url', () => {
  const TOKEN = 'a-long-enough-operator-token';
  const withToken = { env: { ...process.env, TCDA_TOKEN: TOKEN } };
  let server: Awaited<ReturnType<typeof serveTcda>>;
  beforeAll(async () => {
    server = await serveTcda([], { env: { ...process.env, TCDA_OPERATOR_TOKEN: TOKEN } });
  });
  afterAll(() => server.stop());

  const remote = (file, ...args) => scan([file, '--url', server.url, ...args], withToken);
  const api = async (path, method = 'GET') =>
    (await fetch(`${server.url}/api/v1/${path}`, { method, headers: { Authorization: `Bearer ${TOKEN}` } })).json();

  it('leaves the array on the last point, and control free', async () => {
    expect(await outcome(remote(program(QUICK)))).toMatchObject({ code: 0, state: 'finished', done: 3 });
    expect(await api('state')).toMatchObject({ state: 'holding', plan: { thetaDeg: 60, phiDeg: 40 } });
    expect(await api('control')).toMatchObject({ holder: null });
  });

  it("refuses a program by the server's cone, with file and line, and starts no job", async () => {
    const before = await api('jobs');
    const { code, error } = await outcome(remote(scratchFile('a.csv', OUTSIDE)));
    expect([code, error.message]).toEqual([2, expect.stringMatching(/a\.csv:3: /)]);
    expect(await api('jobs')).toEqual(before);
  });

  it('says where the token goes', async () => {
    const { code, stderr } = await outcome(scan([program(QUICK), '--url', server.url]));
    expect([code, stderr]).toEqual([1, expect.stringMatching(/TCDA_TOKEN/)]);
  });

  it('pauses, resumes and aborts as typed', () => pauseResumeAbort(['--url', server.url], withToken));

  it('replaces a running program only with --takeover, and parks on a signal', async () => {
    const first = remote(program(ENDLESS));
    await first.waitFor(/1 of 3 points/);
    expect(await outcome(remote(program(QUICK)))).toMatchObject({ code: 1, error: { code: 'job_running' } });
    const second = remote(program(ENDLESS), '--takeover');
    expect(await outcome(first)).toMatchObject({ code: 1, reason: expect.stringMatching(/took over/) });
    await second.waitFor(/1 of 3 points/);
    second.stop('SIGINT');
    expect(await outcome(second)).toMatchObject({ code: 130, state: 'aborted' });
    expect(await api('state')).toMatchObject({ state: 'parked' });
  });

  it('ends on an emergency stop', async () => {
    const running = remote(program(ENDLESS));
    await running.waitFor(/1 of 3 points/);
    await api('stop', 'POST');
    expect(await outcome(running)).toMatchObject({ code: 1, reason: expect.stringMatching(/emergency stop/i) });
  });
});
