import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { AlarmFile, alarmPath } from '../../../dashboard/server/control/alarm-file.js';
import { scratchDir } from '../../support/scratch.js';
import { client, serve } from './served.js';

const FIXTURE = new URL('../../fixtures/formats/v1/alarms.json', import.meta.url);

async function start(options = {}) {
  const served = await serve(options);
  const { call, dashboard, station, dataDir } = served;
  return {
    ...served,
    path: alarmPath(dataDir, station.rig),
    alarms: async () => (await call('GET alarms')).body.alarms,
    end: () => station.close().then(dashboard.close),
  };
}

/** A server that starts with whatever `prepare` has put at the path of its alarms. */
async function startWith(prepare: (path: string) => void) {
  const { path, dataDir, end } = await start();
  await end();
  mkdirSync(dirname(path));
  prepare(path);
  return start({ dataDir });
}

describe('unacknowledged alarms', () => {
  it('outlast a restart, until they are acknowledged', async () => {
    const first = await start();
    for (const name of ['ada', 'bob']) await first.call('POST stop', undefined, client(name));
    await first.call('POST alarms/acknowledge', { ids: [1] });
    const [, waiting] = await first.alarms();
    // Before any orderly end, as a hard kill would find it.
    expect(JSON.parse(readFileSync(first.path, 'utf8')).alarms).toMatchObject([{ id: 2 }]);
    await first.end();

    const second = await start({ dataDir: first.dataDir });
    expect(await second.alarms()).toEqual([{ ...waiting, active: false }]);
    await second.call('POST alarms/acknowledge');
    await second.end();
    expect(await (await start({ dataDir: first.dataDir })).alarms()).toEqual([]);
  });

  it('open from format version 1, and new ones take later ids', async () => {
    const { call, alarms } = await startWith((path) => copyFileSync(FIXTURE, path));
    await call('POST stop');
    expect(await alarms()).toMatchObject([
      { id: 3, kind: 'fault', message: 'hv: no reply within 500 ms.', at: '2026-01-02T03:04:05.000Z', count: 2 },
      { id: 7, kind: 'stop', active: false, acknowledgedBy: null },
      { id: 8, kind: 'stop', active: true },
    ]);
  });

  it('keep any text, and a full list of long ones can be read back', async () => {
    const path = join(scratchDir(), 'alarms.json');
    const texts = ['1,5', 'null', ' "θ"\n# <b>\u2028\u0000\u007f\ufffd ', ...Array(97).fill('\u0001'.repeat(50_000))];
    const at = new Date().toISOString();
    const file = new AlarmFile(path, expect.fail);
    file.save(
      texts.map((message, i) => ({
        id: i + 1,
        kind: 'job',
        message,
        at,
        count: 1,
        active: false,
        acknowledgedBy: null,
      })),
    );
    await file.close();
    const { alarms, problem } = new AlarmFile(path, expect.fail).read();
    expect(problem).toBeUndefined();
    expect(alarms.map(({ message }) => message)).toEqual(texts.map((text) => text.slice(0, 2000)));
  });

  it.each([
    ['cut short', (path) => writeFileSync(path, readFileSync(FIXTURE).subarray(0, 90)), /JSON.*kept as/],
    ['from a later release', (path) => writeFileSync(path, '{"formatVersion": 2}'), /newer/],
    ['a pipe', (path) => execFileSync('mkfifo', [path]), /not a file/],
  ])('are reported, and the file kept, if it is %s', async (_, prepare, cause) => {
    const { call, alarms, path } = await startWith(prepare);
    expect(await alarms()).toMatchObject([{ kind: 'storage', message: expect.stringMatching(cause) }]);
    expect(readdirSync(dirname(path)).filter((name) => name.endsWith('.unread'))).toHaveLength(1);
    expect((await call('POST scan', { thetaDeg: 10, phiDeg: 0 })).status).toBe(200);
  });

  it('hold up no stop while they cannot be written, and are stored once they can', async () => {
    const dataDir = scratchDir();
    writeFileSync(join(dataDir, 'alarms'), '');
    const { call, alarms, path } = await start({ dataDir });
    expect((await call('POST stop')).body.state).toBe('stopped');
    expect(await alarms()).toMatchObject([{ kind: 'stop' }, { kind: 'storage', active: true, count: 1 }]);
    rmSync(join(dataDir, 'alarms'));
    await call('POST reset');
    expect(await alarms()).toMatchObject([{ kind: 'stop' }, { kind: 'storage', active: false }]);
    expect(JSON.parse(readFileSync(path, 'utf8')).alarms).toHaveLength(2);
  });
});
