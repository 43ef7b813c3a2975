import { expect, it } from 'vitest';
import { parseRig } from '../../../../controller/config/rig/load.js';
import { ReadBack } from '../../../../controller/station/bias/read-back.js';
import { Securing } from '../../../../controller/station/bias/secure.js';
import { SourceConnection } from '../../../../controller/station/bias/source-connection.js';
import { DeviceError } from '../../../../hal/device-error.js';
import { FakeSource } from '../statechart/fake-bench.js';

async function connected(rows = 1) {
  const { channels, timing } = await parseRig(
    `{ formatVersion: 1, simulation: {}, array: { rows: ${rows} } }`,
    'rig.yaml',
  );
  const source = new FakeSource();
  const windowOf = () => ({ lowV: 0, highV: 15 });
  const connection = new SourceConnection({
    name: 'hv',
    source,
    channels,
    timing,
    windowOf,
    admit: () => ({}),
    onProgress: () => {},
  });
  await connection.open();
  return { source, connection, outputs: connection.outputs };
}

it.each([15.03, -0.03, Number.NaN])(
  'the last check keeps %d V off the wire, and the levels beside it',
  async (level) => {
    const { source, connection, outputs } = await connected();
    const steps = [
      [outputs[0], 1],
      [outputs[1], level],
    ];
    await expect(connection.write(steps, true)).rejects.toMatchObject({ code: 'unsafe', source: 'simulated' });
    expect(source.writes).toEqual([]);
  },
);

it('writes nothing once closed or called off', async () => {
  const { source, connection, outputs } = await connected();
  source.exchange = async () => {};
  await expect(connection.write([[outputs[0], 1]], true, AbortSignal.abort('off'))).rejects.toBe('off');
  await connection.close();
  await expect(connection.write([[outputs[0], 1]], true)).rejects.toMatchObject({ code: 'disconnected' });
  expect(source.writes).toEqual([]);
});

it.each([
  ['timeout', ['connect', 'read 1', 'connect', 'read 2', 'connect']],
  ['rejected', ['connect', 'read 1', 'read 2', 'read 3', 'read 4']],
])('a stop whose every read ends in %s spends no more than two reconnections before it writes', async (code, calls) => {
  const { source, connection, outputs } = await connected(2);
  await connection.write(
    outputs.map((output) => [output, 1]),
    true,
  );
  await connection.close();
  source.calls = [];
  source.readingOf = () => {
    throw new DeviceError(code, 'No.');
  };
  await expect(new Securing(connection, new ReadBack(connection)).run()).rejects.toMatchObject({ code });
  expect(source.calls.slice(0, 6)).toEqual([...calls, 'force 1=0,2=0,3=0,4=0']);
});
