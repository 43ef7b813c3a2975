import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runTcda } from '../support/command.js';
import { ROOT } from '../support/environment.js';
import { scratchDir } from '../support/scratch.js';

const DESIGN = readFileSync(join(ROOT, 'test/fixtures/formats/v1/design.yaml'), 'utf8').replace('Deg: 60', 'Deg: 10');

function workshop() {
  const cwd = scratchDir();
  writeFileSync(join(cwd, 'd.yaml'), DESIGN);
  return { cwd, table: (...args: string[]) => runTcda(['table', ...args], { cwd }) };
}

test('a table is built, verified and exported, and refused once its design changes', async () => {
  const { cwd, table } = workshop();
  const built = await table('build', '--design', 'd.yaml', '--step', '5', '--out', 't.json', '--json');
  expect(JSON.parse(built.stdout)).toMatchObject({ angleCount: 3 * 19, meetsLimits: true });
  expect(built.stderr).toContain('of 57 angles');

  const verified = await table('verify', 't.json', '--json');
  expect([verified.code, JSON.parse(verified.stdout)]).toMatchObject([
    0,
    { directionCount: 13 * 109, frequencyCount: 601 },
  ]);
  expect(await table('verify', 't.json', '--vswr', '2')).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('FAILED'),
  });

  const rows = (await table('export', 't.json')).stdout.trim().split('\n');
  const { biasV, worstVswr, minEfficiency } = JSON.parse(readFileSync(join(cwd, 't.json'), 'utf8'));
  expect([rows[0], rows.length]).toEqual(['thetaDeg,phiDeg,couplingV,layerV,worstVswr,minEfficiency', 58]);
  expect(rows[23]).toBe([5, 15, biasV[0][22], biasV[1][22], worstVswr[22], minEfficiency[22]].join());
  expect((await table('export', 't.json', '--out', 't.json')).code).toBe(2);
  await table('export', 't.json', '--out', 't.h');
  expect(readFileSync(join(cwd, 't.h'), 'utf8')).toContain('int tcda_lookup(');

  writeFileSync(join(cwd, 'd.yaml'), DESIGN.replace('series: 3', 'series: 2'));
  expect(await table('export', 't.json')).toMatchObject({
    code: 2,
    stdout: '',
    stderr: expect.stringContaining('stale'),
  });
});

test("a table for a rig keeps to the rig's limits, and to the band asked for", async () => {
  const { cwd, table } = workshop();
  writeFileSync(
    join(cwd, 'rig.yaml'),
    'formatVersion: 1\ndesign: d.yaml\nsimulation: {}\ngroups: { layer: { maxV: 9 } }\n',
  );
  await table('build', '--rig', 'rig.yaml', '--band', '1GHz:4.9GHz', '--step', '30', '--out', 't.json');
  const { band, biasV } = JSON.parse(readFileSync(join(cwd, 't.json'), 'utf8'));
  expect([band.highHz, Math.max(...biasV[1])]).toEqual([4.9e9, 9]);
});

test('a table file remembers its power, and is stale for another', async () => {
  const { table } = workshop();
  await table('build', '--design', 'd.yaml', '--step', '5', '--power', '2mW', '--out', 't.json');
  const verified = await table('verify', 't.json', '--points', '201');
  expect(verified).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/co-polar .*\nRF power .* stated 3.01 dBm.*\n.* for small signals/),
  });
  expect(await table('verify', 't.json', '--power', '5')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('built for 3.01 dBm, not for 5 dBm'),
  });
});
