import { copyFileSync, mkdirSync, readdirSync, readFileSync, renameSync, utimesSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { loadDesign } from '../../../../controller/config/design/load.js';
import { locateDesign } from '../../../../controller/config/design/locate.js';
import { buildTable } from '../../../../controller/planning/table/build.js';
import { findTable, MAX_CACHED_TABLES, obtainTable } from '../../../../controller/planning/table/obtain.js';
import { buildTableFile, selectTable } from '../../../../controller/planning/table/select.js';
import { checkTableFits, readTable, readTableFor, writeTable } from '../../../../controller/planning/table/store.js';
import { tableKey } from '../../../../controller/planning/table/table.js';
import { withTableThreads } from '../../../../controller/planning/table/threads.js';
import { ROOT } from '../../../support/environment.js';
import { scratchDir, scratchFile } from '../../../support/scratch.js';

const FIXTURE = join(ROOT, 'test/fixtures/formats/v1/table.json');
const TEXT = readFileSync(FIXTURE, 'utf8');
const design = loadDesign(join(ROOT, 'test/fixtures/formats/v1/design.yaml'));
const stepDeg = 15;

/** Copies of `value`, each with one number changed. */
function* withOneNumberChanged(value) {
  if (typeof value === 'number') yield value * 1.000001 || 1e-18;
  if (typeof value !== 'object' || value === null) return;
  for (const [key, field] of Object.entries(value)) {
    for (const changed of withOneNumberChanged(field)) yield Object.assign(structuredClone(value), { [key]: changed });
  }
}

describe('a table file', () => {
  test('of format version 1 opens, also after reformatting', () => {
    const table = readTable(FIXTURE);
    expect(table).toMatchObject({ groups: ['coupling', 'layer'], thetaDeg: [0, 15, 30, 45, 60] });
    const pretty = JSON.stringify(JSON.parse(TEXT), null, 2).replaceAll('\n', '\r\n');
    expect(readTable(scratchFile('t.json', pretty))).toEqual(table);
  });

  test('from this solver version still holds what the solver finds; if not, raise SOLVER_VERSION', async () => {
    const [stored, fresh] = [readTable(FIXTURE), await buildTable(design, { stepDeg })];
    const differences = fresh.worstVswr.map((vswr, node) => Math.abs(vswr - stored.worstVswr[node]));
    const unchanged = fresh.key === stored.key && Math.max(...differences) < 0.002;
    expect(unchanged || fresh.solverVersion > stored.solverVersion).toBe(true);
  });

  test('is refused wherever it is cut off', () => {
    const path = scratchFile('t.json', '');
    fc.assert(
      fc.property(fc.nat(TEXT.trimEnd().length - 1), (length) => {
        writeFileSync(path, TEXT.slice(0, length));
        expect(() => readTable(path)).toThrow(/t\.json: .*(cut off|empty|not a table)/);
      }),
    );
  });

  test('is refused whichever number in it is altered', () => {
    const path = scratchFile('t.json', '');
    for (const altered of withOneNumberChanged(JSON.parse(TEXT))) {
      writeFileSync(path, JSON.stringify(altered));
      expect(() => readTable(path)).toThrow(/checksum|is newer/);
    }
  });

  test('is refused by name if it is newer, or not a table', () => {
    const newer = scratchFile('t.json', TEXT.replace('"formatVersion":1', '"formatVersion":2'));
    expect(() => readTable(newer)).toThrow('formatVersion 2 is newer');
    expect(() => readTable(scratchFile('t.json', '{"a":1}'))).toThrow('not a table');
  });

  test('is stale for another design or solver', () => {
    expect(() => readTableFor(FIXTURE, loadDesign('wide70-start'))).toThrow('the table is stale');
    const old = { ...readTable(FIXTURE), key: 'of another solver', solverVersion: 0 };
    expect(() => checkTableFits(old, design, 't.json')).toThrow('solver version 0');
  });
});

describe('the key', () => {
  test('changes with every number that the values depend on, and with nothing else', () => {
    const { name, description, vswrLimit, pitchM, ...physics } = design;
    const keys = [physics, ...withOneNumberChanged(physics)].map((each) => tableKey(each));
    expect(keys.length).toBeGreaterThan(80);
    expect(new Set([...keys, tableKey(design, { stepDeg: 2 })]).size).toBe(keys.length + 1);
    expect(tableKey({ ...design, name: 'other', pitchM: 1 })).toBe(keys[0]);
  });
});

describe('buildTable', () => {
  test('gives one result on any number of threads, and counts to the end', async () => {
    const counts = [];
    const table = await buildTable(design, { stepDeg: 25, threads: 3, onProgress: (...count) => counts.push(count) });
    expect(table).toEqual(await buildTable(design, { stepDeg: 25, threads: 1 }));
    expect([table.thetaDeg, table.phiDeg]).toEqual([
      [0, 25, 50, 60],
      [0, 25, 50, 75, 90],
    ]);
    expect(counts).toEqual([5, 10, 15, 20].map((done) => [done, 20]));
  });

  test('stops when aborted, and caches nothing', async () => {
    const [dataDir, abort] = [scratchDir(), new AbortController()];
    const onProgress = () => abort.abort(new Error('enough'));
    await expect(obtainTable(design, { dataDir, signal: abort.signal, onProgress })).rejects.toThrow('enough');
    expect(readdirSync(dataDir)).toEqual([]);
  });

  test('passes on a failure in a worker, and refuses a bad step or band', async () => {
    await expect(buildTable({ ...design, groups: [] }, { stepDeg })).rejects.toThrow('coupling');
    await expect(buildTable(design, { stepDeg: 0 })).rejects.toThrow('step is from');
    await expect(buildTable(design, { band: { lowHz: 4e9, highHz: 6e9 } })).rejects.toThrow('not inside');
  });
});

test("a table file names its design from its own folder, and still opens a release's absolute path", async () => {
  const [first, moved] = [join(scratchDir(), 'work'), join(scratchDir(), 'moved')];
  mkdirSync(first);
  copyFileSync(locateDesign('wide70-start').path, join(first, 'wide70'));
  const request = { dataDir: scratchDir(), design: join(first, 'wide70'), stepDeg: 30 };
  const { table } = await withTableThreads({}, (pool) => buildTableFile(pool, join(first, 'table.json'), request));
  expect(table.source).toBe('./wide70');
  renameSync(first, moved);
  writeTable(join(first, 'old.json'), { ...table, source: join(moved, 'wide70') });
  for (const file of [join(moved, 'table.json'), join(first, 'old.json'), relative('.', join(moved, 'table.json'))]) {
    const found = await withTableThreads({}, (pool) => selectTable(pool, file, { dataDir: request.dataDir }));
    expect(found.table.key).toBe(table.key);
  }
});

describe('obtainTable', () => {
  test('finds the default design bundled', () => {
    expect(findTable(loadDesign('wide70'), { dataDir: scratchDir() })?.worstVswr).toHaveLength(6461);
  });

  test('caches a table, and rebuilds a damaged or misplaced one with a message', async () => {
    const notices = [];
    const options = { dataDir: scratchDir(), stepDeg: 30, onNotice: (message) => notices.push(message) };
    const table = await obtainTable(design, options);
    expect([findTable(design, options), notices]).toEqual([table, []]);
    const path = join(options.dataDir, 'tables', `${table.key}.json`);
    writeFileSync(path, readFileSync(path).subarray(0, 400));
    expect(await obtainTable(design, options)).toEqual(table);
    copyFileSync(FIXTURE, path);
    expect(await obtainTable(design, options)).toEqual(table);
    expect(notices).toEqual([expect.stringContaining('cut off'), expect.stringContaining('not the one')]);
    expect(readTable(path)).toEqual(table);
  });

  test('drops the table used longest ago from a full cache, and no other file', async () => {
    const dataDir = scratchDir();
    mkdirSync(join(dataDir, 'tables'));
    const names = [
      'mine.json',
      ...Array.from({ length: MAX_CACHED_TABLES }, (_, i) => `${String(i).padStart(64, '0')}.json`),
    ];
    names.forEach((name, age) => {
      writeFileSync(join(dataDir, 'tables', name), '');
      utimesSync(join(dataDir, 'tables', name), age, age);
    });
    const { key } = await obtainTable(design, { dataDir, stepDeg: 30 });
    expect(readdirSync(join(dataDir, 'tables')).sort()).toEqual([names[0], ...names.slice(2), `${key}.json`].sort());
  });

  test('still gives the table where the cache cannot be written', async () => {
    const notices = [];
    const options = { dataDir: scratchFile('file', ''), stepDeg: 30, onNotice: (message) => notices.push(message) };
    expect((await obtainTable(design, options)).thetaDeg).toEqual([0, 30, 60]);
    expect(notices).toEqual([expect.stringContaining('built again next time')]);
  });
});
