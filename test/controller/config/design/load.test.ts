import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { loadDesign } from '../../../../controller/config/design/load.js';
import { bundledDesignNames } from '../../../../controller/config/design/locate.js';
import { designToYaml } from '../../../../controller/config/design/write.js';
import { InputError } from '../../../../sim/base/input-error.js';
import { groupCapacitance } from '../../../../sim/model/group.js';
import { tune } from '../../../../sim/tuning/tune.js';
import { ROOT } from '../../../support/environment.js';
import { scratchDir, scratchFile } from '../../../support/scratch.js';

const FIXTURE = join(ROOT, 'test/fixtures/formats/v1/design.yaml');
const TEXT = readFileSync(FIXTURE, 'utf8');

function edited(...changes: [string | RegExp, string][]) {
  return changes.reduce((text, [from, to]) => {
    expect(text).toMatch(from);
    return text.replace(from, to);
  }, TEXT);
}

const load = (text: string | Uint8Array) => loadDesign(scratchFile('d.yaml', text));
const withDiode = (entry: string) => edited(['diode: SMV1231-079', `diode: ${entry}`]);
const LAYER = / {2}layer: \{.*\n/;
const LAYER_GROUP = / {2}- name: layer[\s\S]*/;

describe('a design file', () => {
  test('of format version 1 opens, in base units', () => {
    const design = loadDesign(FIXTURE);
    expect(design).toMatchObject({ band: { lowHz: 1e9, highHz: 5e9 }, pitchM: 0.023, fixed: {} });
    expect(design.model.circuit.layer).toEqual({ depthDeg: 9.05, wireH: 14.75e-9 });
    expect(design.groups[1]).toMatchObject({ element: 'layer', series: 3, minV: 0, maxV: 15, biasGain: 1 });
  });

  test('reads the same as JSON, and as UTF-16 with other case, line ends and decimal commas', () => {
    const clean = loadDesign(FIXTURE);
    expect(loadDesign(scratchFile('d.json', JSON.stringify(parse(TEXT))))).toEqual(clean);
    const saved = edited(
      ['dipoleH: 1.99nH', 'DIPOLEH: 1,99 NH'],
      ['tem', 'TEM'],
      ['SMV1231', 'smv1231'],
      ['0.7', '0,7'],
    );
    expect(load(Buffer.from(`\ufeff${saved.replaceAll('\n', '\r\n')}`, 'utf16le'))).toEqual(clean);
  });

  test.each([
    [
      'a bias past the rating',
      ['maxV: 15', 'maxV: 45'],
      /d\.yaml:26: layer has maxV 45 V, but MAVR-011020-1411 is rated for 15 V/,
    ],
    ['forward bias', ['maxV: 15', 'minV: -1'], /:26: .*minV must be at least 0/],
    ['a bias past the data', ['diode: SMV1231-079', 'diode: SMV2019\n    maxV: 21'], /:23: .*cover only 0 to 20 V/],
    ['an empty range', ['maxV: 15', 'minV: 15'], /:26: .*minV must be the lower/],
    ['a flat range', ['diode: SMV1231-079', 'diode: SMV2019\n    minV: 19'], /:21: .*does not change/],
    ['a misspelt key', ['series', 'seires'], /:25: unknown key "seires". Did you mean "series"/],
    ['a unit left off', ['23mm', '23'], /:8: pitchM must be at most 2 m.*23mm/],
    ['a band in bare gigahertz', ['1GHz:5GHz', '"1:5"'], /:4: band must start at 1 MHz/],
    ['a floor in per cent', ['0.7', '70'], /:7: efficiencyFloor must be a fraction/],
    ['an unknown diode', ['SMV1231-079', 'SMV9999'], /:22: No diode called "SMV9999"/],
    ['a layer under the ground plane', ['9.05', '80'], /:19: layer must lie above the ground plane/],
    ['a layer with no part', [LAYER_GROUP, ''], /:20: the element layer has no group/],
    ['a part with no place', [LAYER, ''], /:22: this circuit has no element layer/],
    ['two groups of one name', ['name: layer', 'name: Coupling'], /:23: two groups are named/],
    [
      'half of a second polarisation',
      [/$/, '  - { name: y, element: layer, polarisation: y, diode: BB857 }'],
      /coupling has no group for polarisation y/,
    ],
    [
      'a switch with no screen',
      [/$/, '  - { name: g, kind: switch, maxV: 5 }'],
      /:27: a switch needs circuit.screenDeg/,
    ],
    ['no model', [/circuit:[\s\S]*(?=groups)/, ''], /either a circuit or a network/],
    ['a newer format', ['formatVersion: 1', 'formatVersion: 2'], /:1: formatVersion is 2, which is newer/],
  ])('is refused, with its line, for %s', (_, change, message) => {
    expect(() => load(edited(change))).toThrow(message);
    expect(() => load(edited(change))).toThrow(InputError);
  });

  test('may leave its description empty', () => {
    expect(load(edited([/description:.*/, 'description:'])).description).toBe('');
  });

  test('that is misnamed gets a suggestion', () => {
    expect(() => loadDesign('wide70-strat')).toThrow('Did you mean "wide70-start"?');
  });
});

describe('a diode', () => {
  const stated = 'ratedV: 12, resistanceOhm: 2';

  test('comes from a CSV or SPICE file beside the design', () => {
    const dir = scratchDir();
    writeFileSync(join(dir, 'cv.csv'), 'V;C (pF)\n0;2,4\n5;1,1\n20;0,5\n');
    writeFileSync(join(dir, 'part.lib'), '.model DV D(CJO=2p VJ=4 M=1 RS=1.5 BV=20)\n');
    const coupling = (entry) => {
      writeFileSync(join(dir, 'd.yaml'), withDiode(entry));
      return loadDesign('d.yaml', dir).groups[0];
    };
    const tabled = coupling(`{ csv: cv.csv, ${stated} }`);
    expect([groupCapacitance(tabled, 5), tabled.maxV]).toEqual([1.1e-12, 12]);
    const modelled = coupling('{ spice: part.lib, ratedV: 15 }');
    expect([groupCapacitance(modelled, 4), modelled.maxV, modelled.diode.resistanceOhm]).toEqual([1e-12, 15, 1.5]);
    expect(() => coupling('{ spice: part.lib }')).toThrow(/d\.yaml:22: ratedV is missing/);
    expect(() => coupling('{ spice: part.lib, ratedV: 25 }')).toThrow('breaks down at 20 V');
    expect(() => coupling('{ csv: cv.csv, ratedV: 12 }')).toThrow('resistanceOhm is missing');
  });

  test.each([
    [`{ table: [[0, 1pF], [5, 2pF]], ${stated} }`, 'the table rises from 1 pF at 0 V'],
    [`{ table: [[0, 2], [5, 1]], ${stated} }`, 'write a unit'],
    ['{ part: SMV1231, ratedV: 30 }', 'ratedV cannot be changed'],
    ['{ part: SMV1231, csv: a.csv }', 'exactly one of'],
  ])('%s is refused', (entry, message) => {
    expect(() => load(withDiode(entry))).toThrow(message);
  });
});

describe('designToYaml', () => {
  const secondPolarisation = ['coupling', 'layer'].map(
    (element) => `  - { name: ${element}-y, element: ${element}, polarisation: y, diode: SMV1231 }\n`,
  );
  const forms = {
    'an inline table': withDiode(
      '{ name: "a: b", ratedV: 9, resistanceOhm: 1, table: [[5, 1pF], [0, 2.123456789pF]] }',
    ),
    'SPICE values': withDiode(
      '{ ratedV: 9, resistanceOhm: 1, inductanceH: 1nH, junction: { cjoF: 2pF, vjV: 3, m: 1.4 } }',
    ),
    'an ideal capacitor': withDiode('{ ideal: { minF: 0.3pF, maxF: 5pF } }'),
    'a part with its own RS': withDiode('{ part: SMV1231, resistanceOhm: 1.5 }'),
    'a calibration': edited([
      'series: 3',
      'series: 3\n    parasiticF: 3fF\n    biasGain: 1.02\n    biasOffsetV: -20mV',
    ]),
    'no group': edited([LAYER, ''], [/groups:[\s\S]*/, 'fixed: { coupling: { capacitanceF: 2pF } }']),
    'a positioner': edited(
      [LAYER, ''],
      [LAYER_GROUP, '  - { name: g, kind: positioner, maxV: 10, minHeightM: 15mm, maxHeightM: 40mm }'],
    ),
    'a switch': edited([LAYER, '  screenDeg: 40\n'], [LAYER_GROUP, '  - { name: g, kind: switch, maxV: 5 }']),
    'a second layer and a stub': edited(
      ['groups:', '  layer2: { depthDeg: 30, wireH: 5nH }\nfixed: { layer2: { capacitanceF: 9fF } }\ngroups:'],
      [/$/, '  - { name: stub, diode: SMV1430 }'],
    ),
    'two polarisations': TEXT + secondPolarisation.join(''),
  };

  test.each(Object.entries(forms))('round-trips a design with %s, which can be tuned', (_, text) => {
    const design = load(text);
    expect(load(designToYaml(design))).toEqual(design);
    expect(Object.keys(tune(design, { thetaDeg: 30, phiDeg: 20 }).bias)).toHaveLength(design.groups.length);
  });

  test.each(bundledDesignNames())('round-trips %s', (name) => {
    const design = loadDesign(name);
    expect(design.name).toBe(name);
    expect(load(designToYaml(design))).toEqual(design);
  });
});
