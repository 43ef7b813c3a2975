import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { activeCalibration, calibrationPath, writeHistory } from '../../../../controller/config/calibration/active.js';
import { rigFingerprint } from '../../../../controller/config/calibration/identity.js';
import { instrumentsOf } from '../../../../controller/config/calibration/instruments.js';
import { readCalibration } from '../../../../controller/config/calibration/record.js';
import { writeAtomically } from '../../../../controller/config/files/write-atomically.js';
import { loadRig } from '../../../../controller/config/rig/load.js';
import { calibrate, sweepFolder } from '../../../../controller/procedures/calibration/calibrate.js';
import {
  listCalibrations,
  rollBackCalibration,
  useCalibration,
} from '../../../../controller/procedures/calibration/catalogue.js';
import { readStateList } from '../../../../controller/procedures/calibration/state-list.js';
import { emulateBench } from '../../../../controller/procedures/emulation/bench.js';
import { ROOT } from '../../../support/environment.js';
import { scratchDir } from '../../../support/scratch.js';
import { narrowDesign, quickRig } from '../../../support/simulated-bench.js';
import { stationOn } from './bench.js';

const FORMATS = join(ROOT, 'test', 'fixtures', 'formats');
const V1 = JSON.parse(readFileSync(join(FORMATS, 'v1', 'calibration.json'), 'utf8'));
const REAL = { simulated: false, analyser: 'LiteVNA (hardware 2, firmware 2.2)' };
const IDENTITIES = new Map([
  ['a', 'QDevil, QDAC-II, 3, 10-1.4'],
  ['b', 'QDevil, QDAC-II, 4, 10-1.4'],
]);

/** Two boxes and an analyser on these ports. No test opens one that it does not serve itself. */
function rigOn([a, b, analyser], { names = ['a', 'b'], ...more } = {}) {
  return quickRig({
    sources: [a, b].map((port, index) => ({ name: names[index], driver: 'qdac2', port })),
    channels: ['layer', 'coupling'].map((group, index) => {
      return { name: group, group, source: names[index], output: 1, amplifierGain: 2, maxV: 15 };
    }),
    analyser: { driver: 'scpi', port: analyser, points: 41 },
    simulation: { seed: 2, hiddenErrors: true },
    ...more,
  });
}
const DEVICES = ['COM3', 'COM4', 'COM5'];
const LOOPBACK = [1, 2, 3].map((port) => `tcp://127.0.0.1:${port}`);

/** A data folder in which the fixture's calibration, with each of `changes`, was put in force in turn. */
function stored(rig, ...changes) {
  const [dataDir, fingerprint] = [scratchDir(), rigFingerprint(rig)];
  const records = changes.map((change) => ({ ...V1, fingerprint, ...change }));
  for (const record of records) writeAtomically(calibrationPath(dataDir, rig, record.name), JSON.stringify(record));
  const history = records.map(({ name }) => ({ name, fingerprint }));
  writeHistory(dataDir, rig, history);
  return dataDir;
}

function madeOn(rig, identities = IDENTITIES) {
  return { ...REAL, formatVersion: 2, instruments: instrumentsOf(rig, rig.analyser, REAL.analyser, identities) };
}

function inForce(dataDir, rig, identities) {
  const notices = [];
  const name = activeCalibration(dataDir, rig, (notice) => notices.push(notice), identities)?.name;
  return [name, notices.join('\n')];
}
const setAside = (why) => [undefined, expect.stringMatching(why)];

describe('a calibration', () => {
  it('outlasts new names for its ports and sources', async () => {
    const rig = await rigOn(DEVICES);
    const renamed = await rigOn(['COM7', 'COM8', 'COM9'], { names: ['b', 'a'] });
    const identities = new Map([...IDENTITIES].map(([name, identity]) => [name === 'a' ? 'b' : 'a', identity]));
    expect(inForce(stored(rig, madeOn(rig)), renamed, identities)).toEqual(['monday', '']);
  });

  it('gives way to the last one of the box that is connected', async () => {
    const rig = await rigOn(DEVICES);
    const identities = new Map([...IDENTITIES, ['b', 'QDevil, QDAC-II, 99, 10-1.4']]);
    const dataDir = stored(rig, { ...madeOn(rig, identities), name: 'spare' }, madeOn(rig));
    expect(inForce(dataDir, rig)).toEqual(['monday', '']);
    expect(inForce(dataDir, rig, identities)).toEqual([
      'spare',
      expect.stringMatching(/monday .* not in use.*, 4, .*, 99, /),
    ]);

    const bench = { rig, dataDir, identities };
    expect(listCalibrations(bench).calibrations.filter(({ fitsRig }) => fitsRig)).toMatchObject([{ name: 'spare' }]);
    expect(() => useCalibration(bench, 'monday')).toThrow(/source "b" is "QDevil, QDAC-II, 99/);
    expect(rollBackCalibration(bench)).toEqual({ from: 'spare', to: null });
    expect(inForce(dataDir, rig, IDENTITIES)).toEqual(['monday', '']);
  });

  it.each([
    ['one emulator among real boxes', ['emulator', 'COM4', 'COM5'], /source "a" was emulated/],
    ['loopback ports, whatever answered there', LOOPBACK, /loopback port, as a rehearsal is/],
  ])('is set aside on real ports if it was made on %s', async (_, ports, why) => {
    const rehearsal = await rigOn(ports);
    const dataDir = stored(rehearsal, madeOn(rehearsal));
    expect(inForce(dataDir, rehearsal, IDENTITIES)).toEqual(['monday', '']);
    expect(inForce(dataDir, await rigOn(DEVICES), IDENTITIES)).toEqual(setAside(why));
  });

  it('records the emulators of `tcda emulate`, and holds for them alone', async () => {
    const dataDir = scratchDir();
    const design = narrowDesign(dataDir);
    const served = await emulateBench(await rigOn(['emulator', 'emulator', 'emulator'], { design }), { on: 'tcp' });
    onTestFinished(() => served.close());
    const ports = served.devices.map(({ emulator }) => emulator.port);
    const station = await stationOn({ rig: await rigOn(ports, { design }), dataDir });
    const { name, simulated, instruments } = await calibrate(station);
    expect([simulated, station.controller.state.calibration]).toEqual([true, name]);
    expect(instruments.sources[0]).toMatchObject({ connection: 'local', identity: expect.stringMatching(/QDAC-II/) });

    const real = await rigOn([ports[0], ports[1], 'COM5'], { design });
    expect(inForce(dataDir, real, station.identities)).toEqual(setAside(/made on a simulated array/));
    expect(() => readStateList(sweepFolder(station, name), real)).toThrow(/made on a simulated array/);
  });
});

describe('a stored calibration', () => {
  it('of format 1 stays in force, with a warning, if it cannot tell', async () => {
    const rig = await rigOn(DEVICES);
    const warning = expect.stringMatching(/is in use, but does not record its instruments/);
    expect(inForce(stored(rig, REAL), rig, IDENTITIES)).toEqual(['monday', warning]);
  });

  it.each([
    { ...REAL, simulated: true },
    { ...REAL, analyser: 'Simulated analyser' },
    { ...REAL, analyser: 'tcda-controller,ENA emulator,0,1' },
  ])('of format 1 is set aside if it says %j', async (change) => {
    const rig = await rigOn(DEVICES);
    expect(inForce(stored(rig, change), rig)).toEqual(setAside(/made on a simulated array/));
  });

  it('of format 2 opens whole, with its list of states', async () => {
    const rig = await loadRig(join(FORMATS, 'v1', 'calibrated-rig.yaml'));
    const path = join(FORMATS, 'v2', 'calibration.json');
    const record = readCalibration(path);
    expect(record).toEqual(JSON.parse(readFileSync(path, 'utf8')));
    expect(inForce(stored(rig, record), rig)).toEqual(['tuesday', '']);
    expect(readStateList(join(FORMATS, 'v2'), rig).instruments).toEqual(record.instruments);
  });
});
