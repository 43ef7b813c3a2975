import { expect, it } from 'vitest';
import { parseRig } from '../../../../controller/config/rig/load.js';
import { SourceConnection } from '../../../../controller/station/bias/source-connection.js';
import { FakeSource } from '../statechart/fake-bench.js';

async function connected() {
  const { channels, timing } = await parseRig('{ formatVersion: 1, simulation: {}, array: { rows: 1 } }', 'rig.yaml');
  const source = new FakeSource();
  const windowOf = () => ({ lowV: 0, highV: 15 });
  const connection = new SourceConnection({ name: 'hv', source, channels, timing, windowOf, admit: () => ({}) });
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
