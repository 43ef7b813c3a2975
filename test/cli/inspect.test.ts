import { readdirSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { describeInspection } from '../../cli/text/inspection.js';
import { inspectFile } from '../../controller/procedures/inspect/inspect.js';
import { runTcda } from '../support/command.js';
import { ROOT, sharedFile } from '../support/environment.js';
import { scratchFile } from '../support/scratch.js';

const TOUCHSTONE = '! bench 2\n# MHz S MA R 75\n100 0.5 180\n200 0.1 0\n';
const CV = 'V,A (pF),B (pF)\n0,2,4\n10,0.5,2\n';
const SPICE = '.model good d(cjo=2p vj=3 m=1.4 rs=0.5)\n.model plain d(is=1e-14)\n';
const PLAN = 'formatVersion: 1\nlimits: { maxVswr: 2.5 }\nsteps:\n  - { name: Match, bands: [2GHz:3GHz] }\n';

const describeFile = async (path, options?) => describeInspection(await inspectFile(path, options));

describe('tcda inspect', () => {
  it('gives S11 as written, from a file saved as UTF-16 with decimal commas', async () => {
    const saved = Buffer.from(`\ufeff${TOUCHSTONE.replaceAll('.', ',').replaceAll('\n', '\r\n')}`, 'utf16le');
    const { code, stdout } = await runTcda(['inspect', scratchFile('A.S1P', saved), '--json']);
    expect(code).toBe(0);
    expect(JSON.parse(stdout)).toMatchObject({
      kind: 'touchstone',
      frequencyHz: [1e8, 2e8],
      s11Re: [-0.5, 0.1],
      s11Im: [expect.closeTo(0, 12), 0],
      referenceOhm: 75,
    });
  });

  it('words what it read, and keeps the file from acting on the terminal', async () => {
    const { stdout } = await runTcda(['inspect', scratchFile('a.s1p', `! \x1b[2J\n${TOUCHSTONE}`)]);
    expect(stdout).toMatch(/least -20.00 dB at 200 MHz, most -6.02 dB at 100 MHz/);
    expect(stdout).not.toContain('\x1b');
  });

  it('exits 2 on a bad file, naming the line, and on one past the size limit', async () => {
    const bad = await runTcda(['inspect', scratchFile('a.s1p', `${TOUCHSTONE}300 0.1`), '--json']);
    expect(bad.code).toBe(2);
    expect(JSON.parse(bad.stdout).error.message).toMatch(/a\.s1p:5: this point has 2 numbers/);
    const large = scratchFile('large.s1p', '');
    truncateSync(large, 100_000_001);
    expect(await runTcda(['inspect', large])).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/limit is 100 MB/),
    });
  });
});

describe('inspectFile', () => {
  it.each([
    ['touchstone', TOUCHSTONE, /1-port, S-parameters as MA/],
    ['cv', CV, /A +2 points, 2 pF at 0 V to 500 fF at 10 V \(4.00:1\)/],
    ['spice', SPICE, /CJO 2 pF, VJ 3 V, M 1.4.*Not usable.*"plain" has no junction/s],
    ['track', 't;az;el\n0;10;50\n1,5;20;60\n', /Last +timeS 1.5, azimuthDeg 20, elevationDeg 60/],
    ['program', 'kind: conical\nradiusDeg: 5\npoints: 8\ndwellS: 1\n', /8 points in 8 s/],
    ['rig', 'formatVersion: 1\nsimulation: {}\nmounting: { elevationDeg: 30 }\n', /simulated.*elevation 30°/s],
    ['rig', 'formatVersion: 1\nsimulation: {}\nbeamformer: { driver: command, command: [steer] }', /command .*"steer"/],
    ['hil-plan', PLAN, /Match: match check at 1 angle\(s\); 2 GHz to 3 GHz/],
  ])('knows a %s file by its content alone', async (kind, text, wording) => {
    const inspection = await inspectFile(scratchFile('export.txt', text));
    expect(inspection.kind).toBe(kind);
    expect(describeInspection(inspection)).toMatch(wording);
  });

  it.each([
    ['designs', ['design']],
    ['examples/rigs', ['rig']],
    ['examples/programs', ['program', 'track']],
    ['examples/hil', ['hil-plan', 'rig']],
  ])('reads every file in %s', async (folder, kinds) => {
    const names = readdirSync(join(ROOT, folder)).filter((name) => /\.(yaml|csv)$/.test(name));
    const found = await Promise.all(names.map((name) => inspectFile(join(ROOT, folder, name))));
    expect([...new Set(found.map(({ kind }) => kind))].sort()).toEqual(kinds);
    expect(found.map(describeInspection).join('\n')).not.toMatch(/undefined|NaN|\[object/);
  });

  it.each([
    ['table.json', 'table', /angles at .*° steps/],
    ['design.yaml', 'design', /Requirement/],
    ['calibration.json', 'calibration', /Residual/],
  ])('reads the stored %s', async (name, kind, wording) => {
    const inspection = await inspectFile(join(ROOT, 'test', 'fixtures', 'formats', 'v1', name));
    expect([inspection.kind, describeInspection(inspection)]).toEqual([kind, expect.stringMatching(wording)]);
  });

  it.skipIf(!sharedFile('data/touchstone'))('words every sample Touchstone file (needs ../shared)', async () => {
    const folder = sharedFile('data/touchstone');
    for (const name of readdirSync(folder).filter((name) => name !== 'SOURCES.md')) {
      expect(await describeFile(join(folder, name)), name).toMatch(/\|S11\| +least -?\d/);
    }
  });

  it('takes one part, or another kind, when told', async () => {
    expect(await inspectFile(scratchFile('a.csv', CV), { part: 'b' })).toMatchObject({
      curves: [{ name: 'B', capacitanceF: [4e-12, 2e-12] }],
    });
    expect(await describeFile(scratchFile('a.lib', SPICE), { part: 'GOOD' })).not.toMatch(/plain/);
    expect(await describeFile(scratchFile('a.s2p', CV), { as: 'cv' })).toMatch(/2 points/);
  });

  it.each([
    ['a.csv', 'name,age\nx,3\n', {}, /cannot tell.*A table needs a header/],
    ['a.yaml', 'colour: red\n', {}, /cannot tell.*"channels" \(a rig\)/],
    ['a.s1p', ' \n', {}, /the file is empty/],
    ['a.s1p', TOUCHSTONE, { part: 'x' }, /only a SPICE file or a C–V table has parts/],
  ])('refuses %s holding %j', async (name, text, options, message) => {
    await expect(inspectFile(scratchFile(name, text), options)).rejects.toThrow(message);
  });
});
