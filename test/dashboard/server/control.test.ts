import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { Alarms } from '../../../dashboard/server/control/alarms.js';
import { ControlLease, LEASE_MS } from '../../../dashboard/server/control/control-lease.js';
import { scratchDir } from '../../support/scratch.js';
import { bearer, COLLEAGUE, client, eventually, OPERATOR, serve } from './served.js';

const AIM = { thetaDeg: 10, phiDeg: 0 };

describe('control', () => {
  it('is free until somebody takes it, and then changes hands only by takeover', async () => {
    const { call, stream } = await serve();
    const watcher = await stream();
    for (const headers of [{}, client('a'), client('b'), {}])
      expect((await call('POST scan', AIM, headers)).status).toBe(200);

    expect((await call('POST control', undefined, client('a'))).body.holder).toBe('a');
    for (const line of ['POST park', 'POST reset', 'POST control', 'DELETE control']) {
      expect((await call(line, undefined, client('b'))).body.error.code).toBe('not_in_control');
    }
    expect((await watcher.ask({ type: 'scan', ...AIM })).error.message).toContain('a holds control');
    expect((await call('POST control', { takeover: true }, client('b'))).body.holder).toBe('b');
    expect((await call('POST scan', AIM, client('a'))).status).toBe(409);
    expect((await call('POST stop', undefined, client('a'))).body.state).toBe('stopped');
    await call('DELETE control', undefined, client('b'));
    expect((await call('POST reset')).status).toBe(200);
    await eventually(() =>
      expect(watcher.ofType('control').map(({ holder }) => holder)).toEqual([null, 'a', 'b', null]),
    );
  });

  it('goes to an operator with a token on their first command, and the run log says who did what', async () => {
    const { call } = await serve({ tokens: [OPERATOR, COLLEAGUE] });
    await call('POST scan', AIM, bearer(OPERATOR));
    expect((await call('POST scan', AIM, { ...bearer(COLLEAGUE), ...client('ada') })).status).toBe(409);
    await call('POST control', { takeover: true }, bearer(COLLEAGUE));
    await eventually(async () => {
      const [run] = (await call('GET runs', undefined, bearer(OPERATOR))).body.runs;
      const { frames } = (await call(`GET runs/${run.id}/frames?offset=1`, undefined, bearer(OPERATOR))).body;
      expect(frames).toMatchObject([
        { by: 'ada', message: 'Took control.' },
        { by: 'ada', event: 'scan', outcome: 'ok' },
        { by: 'bob/ada', message: expect.stringContaining('Refused scan') },
        { by: 'bob', message: 'Took over control from ada.' },
      ]);
    });
  });

  it('lapses once its holder has neither commanded nor watched for the length of the lease', () => {
    vi.useFakeTimers();
    onTestFinished(() => void vi.useRealTimers());
    const lease = new ControlLease(() => {});
    lease.grant('a');
    vi.advanceTimersByTime(LEASE_MS - 1);
    lease.check('a');
    vi.advanceTimersByTime(LEASE_MS - 1);
    const depart = lease.attend('a');
    vi.advanceTimersByTime(10.5 * LEASE_MS);
    depart();
    vi.advanceTimersByTime(LEASE_MS - 1);
    expect(() => lease.check('b')).toThrow('a holds control');
    vi.advanceTimersByTime(1);
    expect(lease.current).toBeNull();
  });
});

describe('alarms', () => {
  it('stay until they are both acknowledged and over', async () => {
    const { call } = await serve();
    const alarms = async () => (await call('GET alarms')).body.alarms;
    await call('POST stop');
    await call('POST stop');
    await call('POST reset');
    expect(await alarms()).toMatchObject([{ kind: 'stop', count: 2, active: false, acknowledgedBy: null }]);
    await call('POST stop', undefined, client('a'));
    await call('POST alarms/acknowledge', { ids: [2] }, client('b'));
    expect(await alarms()).toMatchObject([{ id: 1 }, { id: 2, active: true, acknowledgedBy: 'b' }]);
    await call('POST reset');
    expect(await alarms()).toMatchObject([{ id: 1 }]);
    expect((await call('POST alarms/acknowledge')).body.alarms).toEqual([]);
  });

  it('are bounded, and no flood of stops pushes out a fault', () => {
    const alarms = new Alarms(() => {});
    alarms.raise('fault', 'hv: no reply', false);
    for (let i = 0; i < 500; i++) alarms.raise('stop', `Emergency stop by ${i}.`, true);
    expect(alarms.list).toHaveLength(100);
    expect(alarms.list[0].kind).toBe('fault');
  });

  it('tell of a run log that cannot be written, while steering and stopping go on', async () => {
    const dataDir = scratchDir();
    writeFileSync(join(dataDir, 'runs'), '');
    const { call, stream } = await serve({ dataDir });
    const { ofType } = await stream();
    await eventually(() => expect(ofType('alarms').at(-1).alarms).toMatchObject([{ kind: 'log', active: true }]));
    expect((await call('POST scan', AIM)).status).toBe(200);
    expect((await call('POST stop')).body.state).toBe('stopped');
    rmSync(join(dataDir, 'runs'));
    await eventually(() => expect(ofType('alarms').at(-1).alarms[0]).toMatchObject({ kind: 'log', active: false }));
    const [run] = (await call('GET runs')).body.runs;
    expect((await call(`GET runs/${run.id}/csv`)).text).toMatch(/,scan,anonymous,ok,[\s\S]*,stop,anonymous,ok,/);
  });
});
