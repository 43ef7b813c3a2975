import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { stringify } from 'yaml';
import { z } from 'zod';
import { parseDocument } from '../../../../controller/config/files/document.js';
import { bandSchema, formatVersion, quantity } from '../../../../controller/config/files/schemas.js';
import { InputError } from '../../../../sim/base/input-error.js';
import { refusalOf } from '../../../support/refusal.js';

const schema = z.object({
  formatVersion: formatVersion().default(1),
  band: bandSchema.optional(),
  resume: z.boolean().default(false),
  steps: z.array(z.number()).optional(),
  sources: z.array(z.looseObject({ name: z.string(), driver: z.enum(['stahl', 'qdac2']) })).default([]),
  channels: z.array(z.object({ name: z.string(), maxV: quantity('V', z.number().positive()) })).default([]),
  gains: z.record(z.string(), z.number()).optional(),
  diode: z.union([z.string(), z.object({ file: z.string() }), z.object({ cjoF: quantity('F') })]).optional(),
  model: z
    .discriminatedUnion('kind', [
      z.object({ kind: z.literal('circuit'), heightM: quantity('m') }),
      z.object({ kind: z.literal('network'), folder: z.string() }),
    ])
    .optional(),
});

const read = (text) => parseDocument(text, 'rig.yaml', schema);

const problems = (text) => refusalOf(() => read(text)).split('\n');

describe('a document', () => {
  it('takes keys, words and numbers as people write them', () => {
    const { value, where } = read(`RESUME: Yes
Sources:
  - { NAME: 007, Driver: STAHL }
channels:
  - name: a
    max_v: 1,5 kV
gains: { Layer: "2,5" }
diode: { CJOF: 2pF }
model: { Kind: CIRCUIT, heightm: 25 mm }`);
    expect(value).toEqual({
      formatVersion: 1,
      resume: true,
      sources: [{ name: '007', driver: 'stahl' }],
      channels: [{ name: 'a', maxV: 1500 }],
      gains: { Layer: 2.5 },
      diode: { cjoF: 2e-12 },
      model: { kind: 'circuit', heightM: 0.025 },
    });
    expect(where(['channels', 0, 'maxV'])).toBe('rig.yaml:6');
    expect(where(['channels', 0, 'absent'])).toBe('rig.yaml:5');
  });

  it('passes over // lines in JSON, but not in YAML text', () => {
    expect(read('// exported\n{\n  // the default\n  "resume": true\n}').value.resume).toBe(true);
    expect(read('diode: >-\n  //server/part.csv').value.diode).toBe('//server/part.csv');
  });

  it('refuses text that could not be decoded, except in a comment', () => {
    expect(read('resume: on # \ufffd').value.resume).toBe(true);
    for (const text of ['resume: on\ndiode: \ufffd', '{\n"diode": "\ufffd\\\ufffd" }']) {
      expect(problems(text)).toEqual([expect.stringMatching(/^rig.yaml:2: .*Save the file as UTF-8/)]);
    }
  });

  it('keeps a decimal comma whole inside braces', () => {
    const { value } = read('{ channels: [{ maxV: 1,5, name: a }], band: 2,4GHz:2,5GHz }');
    expect(value.channels).toEqual([{ name: 'a', maxV: 1.5 }]);
    expect(value.band).toEqual({ lowHz: 2.4e9, highHz: 2.5e9 });
  });

  it('lists every problem with its line, and a misspelt key once', () => {
    expect(
      problems(`sources:
  - { name: hv, driver: stall }
channels:
  - { name: a, maxVolts: 3 }
  - { name: b, maxV: -1 }
  - { maxV: 3 A }
  - name: c
    maxV:
model: { kind: netwrok }
diode: { cjoF: big }`),
    ).toEqual([
      'rig.yaml:2: sources[0].driver must be one of stahl, qdac2; got "stall". Did you mean "stahl"?',
      'rig.yaml:4: unknown key "maxVolts". Did you mean "maxV"?',
      'rig.yaml:5: channels[1].maxV must be above 0; got -1.',
      'rig.yaml:6: channels[2].name is missing; it must be text.',
      'rig.yaml:6: channels[2].maxV must be a number in V; got "3 A".',
      'rig.yaml:8: channels[3].maxV has no value; it must be a number in V.',
      'rig.yaml:9: model.kind must be one of circuit, network; got "netwrok". Did you mean "network"?',
      'rig.yaml:10: diode.cjoF must be a number in F; got "big".',
    ]);
  });

  it.each([
    ['resume: true\nresume: false', /:2: "resume" is given twice, here and on line 1/],
    ['resume: true\nResume: false', /:2: "resume" is given twice/],
    ['channels: [{ name: a, maxV: 1,500 }]', /ambiguous.*1\.500 or 1500/],
    ['steps: [1,5, 2,5]', /decimal comma or a separator/],
    ['steps: [.inf]', /steps\[0\] must be a number; got Infinity/],
    ['diode: [1]', /diode must be text or a set of "key: value" entries; got a list/],
    ['channels:\n\t- name: a', /:2: .*not tabs/],
    ['resume: true\n---\nresume: true', /more than one document/],
    ['# nothing', /is empty/],
    ['hello', /the document must be a set of/],
    ['gains: { __proto__: 1 }', /unknown key "__proto__"/],
    ['steps: &a [*a]', /no anchor above is named "a"/],
    [`steps: ${'['.repeat(100)}${']'.repeat(100)}`, /nested more than 64 deep/],
    [`steps: [${'1, '.repeat(400_000)}]`, /over 1000000 tokens/],
  ])('refuses case %#', (text, message) => {
    expect(problems(text)).toEqual([expect.stringMatching(message)]);
  });

  it('says only that the version is newer, when it is', () => {
    expect(problems('novelty: 1\nformatVersion: 2')).toEqual([expect.stringMatching(/:2: formatVersion is 2.*newer/)]);
  });

  it('merges aliases, and refuses ones that multiply', () => {
    const { value } = read('channels:\n  - &first { name: a, maxV: 15 }\n  - { <<: *first, Name: b }');
    expect(value.channels[1]).toEqual({ name: 'b', maxV: 15 });
    const levels = Array.from({ length: 12 }, (_, n) => `l${n + 1}: &l${n + 1} [${Array(9).fill(`*l${n}`)}]`);
    expect(problems(['l0: &l0 x', ...levels].join('\n'))[0]).toMatch(/aliases expanded/);
  });

  it('checks a part against a second schema, with the same lines', () => {
    const { check } = read(
      'sources:\n  - { name: a, driver: stahl, BAUD: 9600 }\n  - { name: b, driver: stahl, bad: 1 }',
    );
    const own = z.strictObject({ baud: z.number().default(115200) });
    expect(check(['sources', 0], own)).toEqual({ baud: 9600 });
    expect(check(['absent'], own)).toEqual({ baud: 115200 });
    expect(refusalOf(() => check(['sources', 1], own))).toBe('rig.yaml:3: unknown key "bad". Did you mean "baud"?');
  });

  it('reads back any channels written as YAML or JSON', () => {
    const channel = fc.record({ name: fc.string(), maxV: fc.double({ min: 1e-9, max: 1e9, noNaN: true }) });
    fc.assert(
      fc.property(fc.array(channel), (channels) => {
        for (const text of [stringify({ channels }), JSON.stringify({ channels }, null, '\t')]) {
          expect(read(text).value.channels).toEqual(channels);
        }
      }),
    );
  });

  it('meets any text with a value or an InputError', () => {
    const pieces = fc.constantFrom(
      ...'{}[],:-?&*!|>"# \n\t15'.split(''),
      ': ',
      'channels',
      'model',
      'kind',
      '<<',
      '*a',
    );
    fc.assert(
      fc.property(fc.string({ unit: pieces, maxLength: 14 }), (text) => {
        try {
          read(text);
        } catch (error) {
          expect(error).toBeInstanceOf(InputError);
        }
      }),
      { numRuns: 3000 },
    );
  });
});
