import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { parse } from 'csv-parse/sync';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { runAsCsv } from '../../../../controller/procedures/run-log/csv.js';
import { findRun, listRuns } from '../../../../controller/procedures/run-log/reader.js';
import { ROOT } from '../../../support/environment.js';
import { scratchDir } from '../../../support/scratch.js';
import { framesOf, recorder } from './recorder.js';

const FAULT = { code: 'timeout', message: 'hv: no reply', source: 'hv', at: '2026-01-02T03:04:05.000Z' };
const SOON = { timeout: 20_000, interval: 5 };

function fixtureDir() {
  const dataDir = scratchDir();
  cpSync(join(ROOT, 'test/fixtures/formats/v1/runs'), join(dataDir, 'runs'), { recursive: true });
  return { dataDir, part: join(dataDir, 'runs', readdirSync(join(dataDir, 'runs'))[0]) };
}

/** Makes every file write stop after `room` more bytes, as on a disk that fills up. */
async function smallDisk(room: number) {
  const probe = await open(join(scratchDir(), 'probe'), 'w');
  const prototype = Object.getPrototypeOf(probe);
  await probe.close();
  const { write } = prototype;
  const disk = { room };
  const spy = vi.spyOn(prototype, 'write').mockImplementation(function (bytes: Buffer) {
    if (disk.room === 0) return Promise.reject(new Error('ENOSPC: no space left on device'));
    const fitting = bytes.subarray(0, Math.min(disk.room, bytes.length));
    disk.room -= fitting.length;
    return write.call(this, fitting);
  });
  onTestFinished(() => spy.mockRestore());
  return Object.assign(disk, { spy });
}

describe('writing', () => {
  it('records who asked for what, the volts applied, refusals and faults', async () => {
    const dataDir = scratchDir();
    const { log, scan, emit } = recorder(dataDir);
    scan(1);
    emit({ type: 'request', id: 2, by: 'bob', action: 'scan', request: { thetaDeg: null, band: null } });
    emit({ type: 'answer', id: 2, action: 'scan', elapsedMs: 0, error: { code: 'bad_angle', message: 'No.' } });
    emit({ type: 'fault', fault: FAULT });
    emit({ type: 'applied', channels: [{ name: 'layer-1', commandedV: 0, readBackV: null }] });
    emit({ type: 'request', id: 3, by: 'cal', action: 'bias', request: { bias: { layer: 3 } } });
    await log.close();

    expect(await framesOf(dataDir)).toMatchObject([
      {
        event: 'scan',
        by: 'ada',
        outcome: 'ok',
        asked: { thetaDeg: 60, phiDeg: 400 },
        plan: { phiDeg: 40, worstVswr: 2.2, tuning: { layer: { diodeV: 2.25 } } },
        channels: [{ name: 'layer-1', commandedV: 1, readBackV: 1.5 }],
      },
      { event: 'scan', by: 'bob', outcome: 'bad_angle', asked: null },
      { event: 'fault', outcome: 'timeout', message: 'hv: no reply' },
      { event: 'applied', channels: [{ commandedV: 0, readBackV: null }] },
      { event: 'bias', by: 'cal', outcome: 'unanswered', message: 'layer 3 V' },
    ]);
  });

  it('records the permit that each scan earned, and its changes while holding', async () => {
    const dataDir = scratchDir();
    const { log, scan, emit, enter } = recorder(dataDir);
    scan(1);
    enter('holding');
    enter('holding', 'rechecking');
    enter('holding');
    emit({ type: 'answer', id: 9, action: 'reset', elapsedMs: 0 });
    enter('slewing', 'slewing');
    scan(2);
    enter('holding', 'vswr');
    enter('slewing', 'slewing');
    scan(3);
    enter('holding');
    emit({ type: 'fault', fault: FAULT });
    enter('fault', 'fault');
    await log.close();
    const rows = parse(await text(runAsCsv(await findRun(dataDir))), { columns: true });
    expect(rows.map(({ event, outcome, transmitPermit }) => `${event} ${outcome} ${transmitPermit}`)).toEqual([
      'scan ok true',
      'permit rechecking false',
      'permit ok true',
      'reset ok true',
      'scan ok false',
      'scan ok true',
      'fault timeout false',
    ]);
    expect(rows[4].message).toBe('Off for vswr.');
  });

  it('closes although the disk never answers, and says so', async () => {
    const { log, scan, troubles } = recorder(scratchDir());
    const { spy } = await smallDisk(0);
    spy.mockImplementation(() => new Promise((_, reject) => setTimeout(reject, 60_000, new Error('EIO'))));
    scan(1);
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    onTestFinished(() => void vi.useRealTimers());
    const closed = log.close();
    await vi.advanceTimersByTimeAsync(5000);
    await closed;
    await vi.advanceTimersByTimeAsync(60_000);
    expect(troubles).toEqual([expect.stringContaining('does not answer')]);
  });

  it('has written everything once a flush resolves, and gives up on a disk that hangs', async () => {
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    onTestFinished(() => void vi.useRealTimers());
    const dataDir = scratchDir();
    const { log, scan } = recorder(dataDir);
    scan(1);
    await log.flush();
    expect(readFileSync(join(dataDir, 'runs', `${log.id}.0001.jsonl`), 'utf8')).toContain('"type":"answer"');

    const { spy } = await smallDisk(0);
    spy.mockImplementationOnce(() => new Promise((_, reject) => setTimeout(reject, 60_000, new Error('EIO'))));
    scan(2);
    const flushed = vi.fn();
    log.flush().then(flushed);
    await vi.advanceTimersByTimeAsync(19);
    expect(flushed).not.toHaveBeenCalled();
    await vi.advanceTimersByTimeAsync(1);
    expect(flushed).toHaveBeenCalled();
    await vi.advanceTimersByTimeAsync(60_000);
    await log.close();
  });

  it('rotates, stays within its bound, and keeps the newest entries readable', async () => {
    const dataDir = scratchDir();
    const { log, scan } = recorder(dataDir, { partBytes: 2000, totalBytes: 10_000 });
    for (let id = 1; id <= 40; id++) {
      scan(id);
      await vi.waitFor(async () => expect((await framesOf(dataDir)).at(-1).channels[0].commandedV).toBe(id), SOON);
    }
    await log.close();
    const { bytes, parts } = await findRun(dataDir);
    expect(parts.length).toBeGreaterThan(2);
    expect(bytes).toBeLessThanOrEqual(10_000);
    const volts = (await framesOf(dataDir)).map(({ channels }) => channels[0].commandedV);
    expect(volts[0]).toBeGreaterThan(1);
    expect(volts).toEqual(volts.map((_, i) => 41 - volts.length + i));
  });

  it("prunes a dead process's run but never the part that a live one is writing, nor other files", async () => {
    const dataDir = scratchDir();
    mkdirSync(join(dataDir, 'runs'));
    const deadPid = spawnSync(process.execPath, ['-e', '']).pid;
    const names = [process.ppid, deadPid].map((pid) => `20200101T000000000Z-${pid}.0001.jsonl`).concat('notes.txt');
    for (const name of names) {
      writeFileSync(join(dataDir, 'runs', name), 'x'.repeat(5000));
      utimesSync(join(dataDir, 'runs', name), 0, 0);
    }
    const { log } = recorder(dataDir, { partBytes: 1000, totalBytes: 2000 });
    await log.close();
    expect(readdirSync(join(dataDir, 'runs')).sort()).toEqual([names[0], `${log.id}.0001.jsonl`, 'notes.txt']);
  });

  it('reports a full disk, keeps faults first, and resumes mid-line with a count of what was lost', async () => {
    const dataDir = scratchDir();
    const disk = await smallDisk(300);
    const { log, scan, emit, troubles } = recorder(dataDir, { backlogBytes: 1500, retryMs: 5 });
    scan(1);
    await vi.waitFor(() => expect(troubles).toEqual([expect.stringContaining('no space left')]), SOON);
    for (let id = 2; id <= 20; id++) scan(id);
    emit({ type: 'fault', fault: FAULT });
    disk.room = Infinity;
    await vi.waitFor(() => expect(troubles[1]).toBeNull(), SOON);
    await log.close();

    const frames = await framesOf(dataDir);
    const lines = readFileSync((await findRun(dataDir)).parts[0], 'utf8').split('\n');
    const lost = Number(/^(\d+) entries/.exec(frames.find(({ event }) => event === 'note').message)[1]);
    expect(frames.map(({ outcome }) => outcome)).toContain('timeout');
    expect(frames.map(({ outcome }) => outcome)).not.toContain('damaged');
    // Less the header, the note and the empty end.
    expect(lines.length - 3 + lost).toBe(20 * 3 + 1);
  });

  it('starts once a folder that could not be made can be', async () => {
    const dataDir = scratchDir();
    writeFileSync(join(dataDir, 'runs'), '');
    const { log, scan, troubles } = recorder(dataDir, { retryMs: 5 });
    scan(1);
    await vi.waitFor(() => expect(troubles).toHaveLength(1), SOON);
    rmSync(join(dataDir, 'runs'));
    await log.close();
    expect(await framesOf(dataDir)).toMatchObject([{ event: 'scan', outcome: 'ok' }]);
  });
});

describe('reading', () => {
  it('opens format version 1', async () => {
    const frames = await framesOf(fixtureDir().dataDir);
    expect(frames.map(({ event, by }) => `${event} ${by}`)).toEqual(['scan console', 'note console', 'fault null']);
    expect(frames[0].channels).toEqual([{ name: 'layer-1', commandedV: 54, readBackV: 54.01 }]);
    expect(frames.map(({ transmitPermit }) => transmitPermit)).toEqual([null, null, false]);
  });

  it('keeps every whole line of a file that is cut off at any byte', async () => {
    const { dataDir, part } = fixtureDir();
    const whole = readFileSync(part, 'utf8');
    const lastLine = whole.lastIndexOf('\n', whole.length - 2) + 1;
    for (let length = lastLine + 1; length < whole.length - 1; length += 7) {
      writeFileSync(part, whole.slice(0, length));
      const frames = await framesOf(dataDir);
      expect(frames.map(({ outcome }) => outcome)).toEqual(['ok', 'ok', 'damaged']);
      expect(frames[2].message).toContain('.jsonl:6:');
    }
  });

  it('refuses a newer format by name, and still lists the other runs', async () => {
    const { dataDir, part } = fixtureDir();
    const newer = join(dataDir, 'runs', '20990101T000000000Z-1.0001.jsonl');
    writeFileSync(newer, readFileSync(part, 'utf8').replace('"formatVersion":1', '"formatVersion":2'));
    await expect(findRun(dataDir)).rejects.toThrow(/0001\.jsonl:1: formatVersion 2 is newer/);
    expect(await listRuns(dataDir)).toMatchObject({
      runs: [{ bytes: statSync(part).size }],
      unreadable: [expect.stringContaining(newer)],
    });
  });

  it('takes a run id for an id, never for a path', async () => {
    await expect(findRun(fixtureDir().dataDir, '../runs')).rejects.toMatchObject({ code: 'not_found' });
  });

  it("exports CSV in which a user's text stays text", async () => {
    const dataDir = scratchDir();
    const { log, scan } = recorder(dataDir);
    scan(7, '=1+1,"x"\ny');
    await log.close();
    expect(parse(await text(runAsCsv(await findRun(dataDir))), { columns: true })).toMatchObject([
      { by: `'=1+1,"x"\ny`, phiDeg: '40', predictedWorstVswr: '2.2', 'layer-1 readBackV': '7.5' },
    ]);
  });
});
