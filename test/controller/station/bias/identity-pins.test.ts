import { expect, it } from 'vitest';
import { IdentityPins } from '../../../../controller/station/bias/identity-pins.js';

const line = (source, output, diodesInBiasChain) => ({ source, output, group: 'layer', diodesInBiasChain });

function bench({ a = {}, b = {}, chains = [24, 1], earlier = {} } = {}) {
  const sources = [
    { name: 'a', port: 'COM1', ...a },
    { name: 'b', port: 'COM2', ...b },
  ];
  const channels = [line('a', 1, chains[0]), line('a', 2, 1), line('b', 2, 1), line('b', 1, chains[1])];
  return { sources, pins: new IdentityPins({ sources, channels }, new Map(Object.entries(earlier))) };
}

it.each([
  ['HV001', 'HV001', true],
  ['', '', true],
  ['0.00HV001', 'HV001', true],
  ['HV001', '0.00HV001', true],
  ['HV001', 'HV0012', false],
  ['HV0012', 'HV001', false],
  ['HV001', '', false],
])('a source that was %j may answer as %j: %s', (first, second, isTaken) => {
  const { pins, sources } = bench();
  pins.admit(sources[0], first);
  const again = () => pins.admit(sources[0], second);
  if (isTaken) expect([again(), pins.identities.get('a')]).toEqual([{ wasParked: false }, first]);
  else expect(again).toThrow(`now answers as "${second}". Nothing was sent to it.`);
});

it.each([
  ['sn2', true],
  ['Model', false],
  ['mODEL', false],
  [undefined, false],
])('identity: %s in the rig lets a new box take the place of the old: %s', (identity, isTaken) => {
  const { pins, sources } = bench({
    a: { options: { identity } },
    earlier: { a: { identity: 'Model SN1', port: 'COM1' } },
  });
  const admit = () => pins.admit(sources[0], 'Model SN2');
  if (isTaken) expect(admit()).toEqual({ wasParked: false });
  else expect(admit).toThrow('was "Model SN1"');
});

it.each([
  ['COM1', true, true],
  ['COM1', false, false],
  ['COM9', true, false],
])('a box last seen on %s, parked: %s, counts as parked: %s', (port, parked, wasParked) => {
  const { pins, sources } = bench({ earlier: { a: { identity: 'X', port, parked } } });
  expect(pins.admit(sources[0], 'X')).toEqual({ wasParked });
});

it.each([
  ['with different wiring', {}, 1],
  ['with the same wiring', { chains: [24, 24] }, 0],
  ['on ports that follow the device', { a: { port: '/dev/serial/by-id/a' }, b: { port: '/dev/serial/by-id/b' } }, 0],
  ['that are emulated', { a: { port: 'emulator' }, b: { port: 'emulator' } }, 0],
])('two boxes of one identity %s draw the right number of cautions', (_, setup, count) => {
  const { pins, sources } = bench(setup);
  expect(pins.cautions).toEqual([]);
  for (const source of sources) pins.admit(source, 'Same');
  expect(pins.cautions).toEqual(Array(count).fill(expect.stringContaining('Sources "a" and "b" give the same')));
});
