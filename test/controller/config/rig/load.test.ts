import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadRig, parseRig } from '../../../../controller/config/rig/load.js';
import { backendOf } from '../../../../controller/config/rig/rig.js';
import { ROOT } from '../../../support/environment.js';
import { scratchFile } from '../../../support/scratch.js';

const RIG = `formatVersion: 1
design: wide70-start
sources:
  - { name: hv, driver: stahl, port: COM3, baud: 115200 }
channels:
  - { name: layer-1, group: layer, source: hv, output: 1, diodesInBiasChain: 24, maxV: 360 }
  - { name: tips-1, group: coupling, source: hv, output: 2, maxV: 15 }
`;
const FIXTURE = join(ROOT, 'test/fixtures/formats/v1/rig.yaml');

test('a seven-line rig is enough', async () => {
  const rig = await parseRig(RIG, 'lab/rig.yaml');
  expect(rig.channels[0]).toMatchObject({ amplifierGain: 1, minV: 0, maxV: 360, safeV: 0, slewVPerS: 2400 });
  expect([rig.name, backendOf(rig), rig.autoResume]).toEqual(['rig', 'hardware', false]);
});

test('a format 1 rig opens whole', async () => {
  const rig = await loadRig(FIXTURE);
  expect(rig).toMatchObject({
    name: 'chamber',
    sources: [{ port: 'COM3', baud: 9600, timeoutMs: 800 }, { driver: 'qdac2' }],
    channels: [
      { slewVPerS: 500, row: 1 },
      { amplifierGain: 2, amplifierOffsetV: 0.5, safeV: 1, slewVPerS: 50 },
    ],
    timing: { stepMs: 20, settleMs: 30, heartbeatMs: 400, reconnectMs: 100, reconnectMaxMs: 2000 },
    autoResume: true,
    array: { rows: 4, columns: 16, pitchM: 0.03 },
    mounting: { azimuthDeg: 90, elevationDeg: 45, rollDeg: 10 },
    analyser: { driver: 'litevna' },
    simulation: { seed: 3 },
  });
  const { maxV } = rig.design.groups.find(({ name }) => name === 'coupling');
  expect((maxV - 0.5) * 1.02 + 0.5 + 0.05).toBeCloseTo(12, 10);
});

test('a rig saved as UTF-16 in capitals, with decimal commas, reads the same', async () => {
  const text = readFileSync(FIXTURE, 'utf8')
    .replace('V: 0.5', 'V: 0,5')
    .replace('group: coupling', 'GROUP: Coupling')
    .replace('stahl', 'Stahl');
  const odd = await loadRig(scratchFile('rig.yaml', Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le')));
  expect(odd.channels).toEqual((await loadRig(FIXTURE)).channels);
});

test('a maxV above what the chain bears does not raise the limit', async () => {
  expect((await parseRig(RIG.replace('maxV: 15', 'maxV: 40'), 'r')).channels[1].maxV).toBe(15);
});

test('with no file, the rig is the simulated 8×8 array', async () => {
  const rig = await loadRig();
  expect([backendOf(rig), rig.design.name, rig.channels.length]).toEqual(['simulated', 'wide70', 16]);
  expect(rig.channels.filter(({ row }) => row === 8).map(({ name }) => name)).toEqual(['coupling-8', 'layer-8']);
});

test.each([
  ['output: 2', 'output: 1', /^rig.yaml:7: tips-1 and layer-1 are both on output 1 of source "hv"/],
  ['name: tips-1', 'name: layer-1', /^rig.yaml:7: two channels are named "layer-1"/],
  ['group: coupling', 'group: layer', /^rig.yaml:\d: group "coupling" .* has no channel/],
  ['group: coupling', 'group: couplng', /^rig.yaml:7: .*Did you mean "coupling"/],
  ['source: hv, output: 2', 'source: lv, output: 2', /^rig.yaml:7: there is no source "lv"/],
  ['diodesInBiasChain', 'diodesInBiasChian', /^rig.yaml:6: .*Did you mean "diodesInBiasChain"/],
  ['baud', 'bauds', /^rig.yaml:4: .*bauds/],
  ['stahl', 'stahll', /^rig.yaml:4: .*Did you mean "stahl"/],
  [', port: COM3', '', /^rig.yaml:4: source "hv" needs a port/],
  ['stahl', 'qdac2', /^rig.yaml:6: layer-1 needs 360 V, but source "hv" reaches 10 V. Shorten the bias chain/],
  ['maxV: 360', 'maxV: 300', /^rig.yaml:6: layer-1 needs 360 V \(24 × 15 V\), but its maxV is 300 V/],
  ['maxV: 15', 'minV: -1', /^rig.yaml:7: .*forward-bias/],
  ['maxV: 15', 'safeV: 16', /^rig.yaml:7: the safeV of tips-1 must be from 0 V to 15 V/],
  ['maxV: 15', 'amplifierGain: 0', /^rig.yaml:7: .*must not be 0/],
  ['maxV: 15', 'offsetToleranceV: 8', /^rig.yaml:7: the tolerances of tips-1/],
  ['maxV: 15', 'row: 9', /^rig.yaml:7: tips-1 is on row 9, but the array has 8 rows/],
  [
    'channels:',
    '  - { name: b, driver: stahl, port: com3 }\nchannels:',
    /^rig.yaml:5: sources "b" and "hv" are both on port/,
  ],
  [
    'channels:',
    'groups: { layer: { maxV: 20 } }\nchannels:',
    /^rig.yaml:5: the range of layer must lie within the design's/,
  ],
  ['wide70-start', 'wide7O', /^rig.yaml:2: There is no design/],
  ['formatVersion: 1', 'formatVersion: 2', /^rig.yaml:1: .*newer/],
  [/sources:.*/s, '', /^rig.yaml:1: the rig has no sources and no channels/],
])('%s → %j is refused with file and line', async (from, to, message) => {
  await expect(parseRig(RIG.replace(from, to), 'rig.yaml')).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringMatching(message),
  });
});
