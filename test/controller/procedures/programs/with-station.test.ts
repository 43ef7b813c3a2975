import { expect, it, onTestFinished, vi } from 'vitest';
import { noticeStream } from '../../../../controller/config/host/standard-output.js';
import { compileProgram } from '../../../../controller/procedures/programs/compile.js';
import { runProgram } from '../../../../controller/procedures/programs/runner.js';
import { programSchema } from '../../../../controller/procedures/programs/schema.js';
import { openStation } from '../../../../controller/station/station.js';
import { startDashboard } from '../../../../dashboard/server/dashboard.js';
import { quickRig } from '../../../support/simulated-bench.js';

/** Starts a program on a simulated station. By default it stays at its first point. */
async function start(dwellS = 3600) {
  const station = await openStation({ rig: await quickRig() });
  onTestFinished(() => station.close());
  const limits = { ...station.design, mounting: station.rig.mounting };
  const program = compileProgram(programSchema.parse({ kind: 'conical', radiusDeg: 30, points: 4, dwellS }), limits);
  const run = runProgram(station.controller, program);
  onTestFinished(() => run.abort());
  return { station, controller: station.controller, run };
}

const firstPoint = (run) => new Promise((resolve) => run.subscribe(resolve));

it('runs on after refused requests, and yields to one that is accepted', async () => {
  const { controller, run } = await start();
  await firstPoint(run);
  await expect(controller.scan({ thetaDeg: 89, phiDeg: 0 })).rejects.toThrow();
  await expect(controller.scan({ thetaDeg: 9, phiDeg: 0, band: '90GHz-91GHz' })).rejects.toThrow();
  await expect(controller.setBias({ bias: { nothing: 1 } })).rejects.toThrow();
  expect(run.status.state).toBe('running');
  await controller.scan({ thetaDeg: 9, phiDeg: 0 }, 'bob');
  expect(run.status).toMatchObject({ state: 'interrupted', reason: 'A scan request by bob took over.' });
});

it('runs on after a scan that the server refuses', async () => {
  const { station, run } = await start();
  await firstPoint(run);
  const dashboard = await startDashboard(station, { port: 0 });
  const { status } = await fetch(`${dashboard.url}/api/v1/scan`, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ thetaDeg: 9, phiDeg: 0, band: '90GHz-91GHz' }),
  });
  await dashboard.close();
  expect([status, run.status.state]).toEqual([400, 'running']);
});

it('reports subscribers that throw or reject, and still tells the others', async () => {
  const printed = vi.spyOn(noticeStream, 'write').mockImplementation(() => {});
  onTestFinished(() => printed.mockRestore());
  const { controller, run } = await start(0.001);
  for (const source of [run, controller]) {
    source.subscribe(() => {
      throw new Error('thrown');
    });
    source.subscribe(() => Promise.reject(new Error('rejected')));
  }
  const seen = [];
  run.subscribe(({ done }) => seen.push(done));
  expect(await run.finished).toMatchObject({ state: 'finished', done: 4 });
  expect(seen).toEqual([1, 2, 3, 4, 4]);
  expect(new Set(printed.mock.calls.flat())).toEqual(
    new Set(['A listener failed: thrown\n', 'A listener failed: rejected\n']),
  );
});
