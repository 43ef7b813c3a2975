import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import Ajv from 'ajv';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { loadDesign } from '../../controller/config/design/load.js';
import { parseRig } from '../../controller/config/rig/load.js';
import { parseHilPlan } from '../../controller/procedures/hil/plan.js';
import { loadProgram } from '../../controller/procedures/programs/load.js';
import { partsOf } from '../../scripts/schemas/as-typed.js';
import { ROOT } from '../support/environment.js';
import { scratchFile } from '../support/scratch.js';

const KINDS = ['rig', 'design', 'plan', 'program'];
const shipped = (kind) => createRequire(import.meta.url)(`tcda-controller/schemas/${kind}.schema.json`);
const ajv = new Ajv({
  strictTypes: false,
  strictTuples: false,
  validateFormats: false,
  keywords: ['patternErrorMessage'],
});
const validators = Object.fromEntries(KINDS.map((kind) => [kind, ajv.compile(shipped(kind))]));
const errorsIn = (kind, text) => (validators[kind](parse(text)) ? [] : validators[kind].errors);

const LOADERS = {
  rig: (text) => parseRig(text, 'rig.yaml'),
  design: async (text) => loadDesign(scratchFile('design.yaml', text)),
  plan: async (text) => parseHilPlan(text, 'plan.yaml'),
  program: async (text) => loadProgram(scratchFile('program.yaml', text)),
};

function kindOf(file) {
  if ('steps' in file) return 'plan';
  if ('kind' in file) return 'program';
  return 'maxScanDeg' in file ? 'design' : 'rig';
}

const FILES = ['examples', 'designs', 'test/fixtures/formats']
  .flatMap((folder) => readdirSync(join(ROOT, folder), { recursive: true }).map((name) => join(folder, name)))
  .filter((path) => path.endsWith('.yaml'));

const USUAL = {
  rig: `formatVersion: 1
keepStop: true
sources:
  - { name: box, driver: stahl, port: COM3, fullScaleV: 20 }
  - { name: psu, driver: scpi, port: COM4, model: DP832 }
channels:
  - { name: a, group: layer, source: box, output: 1, maxV: 15, gainTolerance: 0 }
  - { name: b, group: coupling, source: psu, output: 1 }
analyser: { driver: scpi, port: COM5, attachment: divider, calibratedBand: 1GHz:3GHz, fixture: { delayS: 2ns } }
beamformer: { driver: http, url: "http://127.0.0.1:9000" }
timing: {}
`,
  design: readFileSync(join(ROOT, 'designs', 'wide70.yaml'), 'utf8'),
  plan: 'formatVersion: 1\nlimits: { maxVswr: 2 }\nsteps: [{ name: s, check: match, bands: [2.4GHz:2.5GHz], angles: [{ thetaDeg: 5, phiDeg: 0 }] }]\n',
  program: 'kind: raster\nthetaDeg: { from: 0, to: 60, step: 15 }\nphiDeg: 0\ndwellS: 0.5\n',
};

function changed(kind, from, to) {
  expect(USUAL[kind]).toContain(from);
  return USUAL[kind].replace(from, to);
}

describe('the JSON Schemas, under Ajv', () => {
  it.each(FILES)('accept %s', (path) => {
    const text = readFileSync(join(ROOT, path), 'utf8');
    expect(errorsIn(kindOf(parse(text)), text)).toEqual([]);
  });

  it.each([
    ['rig', 'maxV: 15', 'maxV: 15000 mV'],
    ['rig', 'maxV: 15', 'maxV: "15,0"'],
    ['rig', 'fullScaleV: 20', 'fullScaleV: 20V, identity: 123'],
    ['rig', 'gainTolerance: 0', 'gainTolerance: "0,03", slewVPerS: off'],
    ['rig', 'keepStop: true', 'keepStop: Yes'],
    ['rig', 'name: a', 'name: 1'],
    ['rig', 'keepStop: true', '$schema: ./rig.schema.json'],
    ['rig', 'driver: stahl', 'driver: Stahl'],
    ['rig', 'divider', 'Divider'],
    ['rig', 'DP832', '2400'],
    ['rig', 'DP832', 'Rigol dp832, commands: { enable: [], state: "OUTP? CH{output}" }'],
    ['rig', 'delayS: 2ns', 'delayS: 0.002 μs'],
    ['rig', '1GHz:3GHz', '{ lowHz: 1e9, highHz: 3000 MHz }'],
    ['rig', 'timing: {}', 'timing:'],
    ['design', 'feedOhm: 100', 'feedOhm: 0.1 kΩ'],
    ['design', 'pitchM: 23mm', 'pitchM: 23mm\npowerDbm: 1 mW'],
    ['design', 'diode: SMV1231-079', 'diode: { table: [[0, 2.35pF], [15 V, 466fF]], ratedV: 15, resistanceOhm: 2 }'],
    ['plan', 'thetaDeg: 5', 'thetaDeg: { from: −5°, to: 5 deg, step: 5 }'],
    ['program', 'dwellS: 0.5', 'dwellS: 500ms\nband: 2400 MHz:2.5ghz'],
  ])('accept, as tcda does, a %s with %j written as %j', async (kind, from, to) => {
    const text = changed(kind, from, to);
    await LOADERS[kind](text);
    expect(errorsIn(kind, text)).toEqual([]);
  });

  it.each([
    ['rig', 'keepStop', 'keepStopp'],
    ['rig', 'keepStop: true', 'keepStop: ture'],
    ['rig', 'formatVersion: 1', 'formatVersion: 2'],
    ['rig', 'maxV: 15', 'maxVolts: 15'],
    ['rig', 'maxV: 15', 'maxV: 15GHz'],
    ['rig', 'maxV: 15', 'maxV: -15'],
    ['rig', 'output: 1, maxV', 'maxV'],
    ['rig', 'gainTolerance: 0', 'gainTolerance: 3'],
    ['rig', 'fullScaleV', 'fulScaleV'],
    ['rig', 'fullScaleV: 20', 'range: high'],
    ['rig', 'driver: stahl', 'driver: sthal'],
    ['rig', 'DP832', 'DP823'],
    ['rig', 'model: DP832', 'identity: PSU, outputs: 1, maxV: 30'],
    ['rig', 'divider', 'devider'],
    ['rig', '1GHz:3GHz', '1GHz-3GHz'],
    ['rig', 'url:', 'uri:'],
    ['design', 'dipoleH: 2.356nH', 'dipoleH: 2.356nF'],
    ['design', 'pitchM: 23mm', 'pitchM: 23'],
    ['design', 'series', 'serie'],
    ['plan', 'check: match', 'check: macth'],
    ['plan', 'maxVswr', 'maxVwsr'],
    ['program', 'raster', 'rastor'],
    ['program', 'dwellS', 'dwell'],
    ['program', 'step: 15', 'step: 0'],
  ])('refuse, as tcda does, a %s with %j written as %j', async (kind, from, to) => {
    const text = changed(kind, from, to);
    await expect(LOADERS[kind](text)).rejects.toThrow();
    expect(errorsIn(kind, text)).not.toEqual([]);
  });

  it.each(KINDS)('describe every key of a %s (see scripts/schemas/descriptions.yaml)', (kind) => {
    const bare = (schema, path) =>
      [...partsOf(schema)].flatMap(([part, key]) => [
        ...(key && part !== true && !part.description ? [`${path}.${key}`] : []),
        ...bare(part, key ? `${path}.${key}` : path),
      ]);
    expect(bare(shipped(kind), kind)).toEqual([]);
  });
});
