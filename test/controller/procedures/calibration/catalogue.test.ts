import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { activeCalibration, calibrationPath } from '../../../../controller/config/calibration/active.js';
import { calibrationFolder } from '../../../../controller/config/calibration/identity.js';
import { writeAtomically } from '../../../../controller/config/files/write-atomically.js';
import { loadRig } from '../../../../controller/config/rig/load.js';
import {
  findCalibration,
  freshName,
  listCalibrations,
  rollBackCalibration,
  useCalibration,
} from '../../../../controller/procedures/calibration/catalogue.js';
import { readStateList } from '../../../../controller/procedures/calibration/state-list.js';
import { readStandards } from '../../../../controller/station/analyser/standards.js';
import { ROOT } from '../../../support/environment.js';
import { scratchDir } from '../../../support/scratch.js';

const V1 = join(ROOT, 'test', 'fixtures', 'formats', 'v1');
const fixture = (name) => readFileSync(join(V1, name), 'utf8');

/** The rig that the fixtures were made on, with a copy of the fixture's calibration under each name, activated in turn. */
async function benchWith(...names) {
  const bench = { rig: await loadRig(join(V1, 'calibrated-rig.yaml')), dataDir: scratchDir() };
  const pathOf = (name) => calibrationPath(bench.dataDir, bench.rig, name);
  for (const name of names) {
    writeAtomically(pathOf(name), JSON.stringify({ ...JSON.parse(fixture('calibration.json')), name }));
    useCalibration(bench, name);
  }
  return { ...bench, pathOf, history: join(calibrationFolder(bench.dataDir, bench.rig), 'in.force.json') };
}

describe('version 1 files', () => {
  it('still put a calibration in force on the rig that it was made on', async () => {
    const { rig, dataDir, pathOf, history } = await benchWith();
    writeAtomically(pathOf('monday'), fixture('calibration.json'));
    writeAtomically(history, fixture('in.force.json'));
    const { name, design } = activeCalibration(dataDir, rig);
    expect(name).toBe('monday');
    expect(design.groups.map(({ capacitanceScale }) => capacitanceScale)).toEqual(
      [0.94, 0.92].map((scale) => expect.closeTo(scale, 1)),
    );
    expect(design.groups[1].maxV).toBeLessThan(15);
  });

  it('still give a list of bias states, and standards', async () => {
    const { rig } = await benchWith();
    expect(readStateList(V1, rig).states).toHaveLength(26);
    const identity = 'LiteVNA (hardware 2, firmware 2.2)';
    expect(readStandards(join(V1, 'open.short.load.json'), { identity }).readings.short.re).toEqual([-0.75, 0.5]);
  });
});

describe('a rig’s calibrations', () => {
  it('roll back one at a time, and any can be taken up again', async () => {
    const bench = await benchWith('a', 'b', 'c');
    expect([1, 2, 3].map(() => rollBackCalibration(bench).to)).toEqual(['b', 'a', null]);
    expect(() => findCalibration(bench)).toThrow(/no active calibration/);
    expect(useCalibration(bench, 'c')).toEqual({ from: null, to: 'c' });
    expect(findCalibration(bench).name).toBe('c');
    expect(() => useCalibration(bench, '../c')).toThrow(/has no calibration "\.\.\/c"/);
    expect(() => freshName(bench, 'C')).toThrow(/already a calibration/);
  });

  it('never use a damaged file, and roll back past it', async () => {
    const bench = await benchWith('a', 'b', 'c');
    for (const name of ['b', 'c']) writeFileSync(bench.pathOf(name), fixture('calibration.json').slice(0, 900));
    expect(() => activeCalibration(bench.dataDir, bench.rig)).toThrow(/c\.json.*tcda calibrate rollback/s);
    expect(listCalibrations(bench)).toMatchObject({
      active: 'c',
      calibrations: [{ name: 'a' }],
      problems: { length: 2 },
    });
    expect(rollBackCalibration(bench)).toEqual({ from: 'c', to: 'a' });
    writeFileSync(bench.history, '{');
    expect(() => activeCalibration(bench.dataDir, bench.rig)).toThrow(/in\.force\.json.*tcda calibrate use/s);
  });

  it('outlast a change of port, but not of wiring', async () => {
    const { rig, dataDir } = await benchWith('a');
    const replugged = { ...rig, sources: rig.sources.map((source) => ({ ...source, baud: 9600 })) };
    expect(activeCalibration(dataDir, replugged).name).toBe('a');

    const rewired = { ...rig, channels: rig.channels.map((channel) => ({ ...channel, amplifierGain: 3 })) };
    const notices = [];
    expect(activeCalibration(dataDir, rewired, (notice) => notices.push(notice))).toBeUndefined();
    expect(notices).toEqual([expect.stringMatching(/^Calibration a .* is not in use/)]);
    expect(listCalibrations({ rig: rewired, dataDir })).toMatchObject({
      active: null,
      calibrations: [{ fitsRig: false }],
    });
    expect(() => useCalibration({ rig: rewired, dataDir }, 'a')).toThrow(/another design, wiring or array/);
  });
});
