// Every driver against its emulator, through the real serialport binding on a pseudo-terminal and through a socket.
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { serveDevice } from '../../hal/emulation/emulator.js';
import { Link } from '../../hal/link/link.js';
import { askLine } from '../../hal/link/text.js';
import { findDriver } from '../../hal/sources/drivers.js';
import { HMP4040 } from '../../hal/sources/scpi/options.js';
import { emulatedBox } from '../support/emulated-box.js';
import { findTool } from '../support/environment.js';
import { scratchFile } from '../support/scratch.js';

const BOXES = [
  ['stahl', { fullScaleV: 40 }],
  ['stahl', { fullScaleV: 400, polarity: 'unipolar', acknowledge: 'echo' }],
  ['qdac2', {}],
  ['opendacs', { model: 'giga' }],
  ['opendacs', { model: 'ad5764' }],
  ['opendacs', { model: 'ad5791' }],
  ['opendacs', { model: 'quad-ad5780' }],
  ['scpi', HMP4040],
];

describe.for([
  ['a pseudo-terminal (needs socat)', 'pty'],
  ['a loopback port', 'tcp'],
])('on %s', ([, on]) => {
  const test = it.skipIf(on === 'pty' && !findTool('socat'));

  test.each(BOXES)('%s %j writes, reads, notices an unplug and takes over after a replug', async (name, options) => {
    const { emulator, terminalsV, sourceFor } = await emulatedBox(name, options, { on });
    const source = sourceFor();
    const onLost = vi.fn();
    const info = await source.connect(onLost);
    const levels = new Map([
      [1, source.quantise(1.2345)],
      [3, source.quantise(9.87)],
    ]);
    await source.write(levels);
    await emulator.inject('split');
    await source.check();
    const read = await source.read([1, 3]);
    for (const [output, volts] of levels) {
      expect(terminalsV.get(output)).toBeCloseTo(volts, 9);
      expect(read.get(output)).toBeCloseTo(volts, 2);
    }

    await emulator.inject('unplug');
    await expect(source.check()).rejects.toMatchObject({ code: 'disconnected' });
    await expect(source.write(new Map([[1, 5]]))).rejects.toMatchObject({ code: 'disconnected' });
    await expect(source.connect(onLost)).rejects.toMatchObject({ code: 'not-found' });
    await emulator.inject('clear');
    expect(await source.connect(onLost)).toEqual(info);
    expect(await source.read([1, 3])).toEqual(info.readBack === 'acknowledged' ? new Map() : read);
    expect(terminalsV.get(1)).toBeCloseTo(1.2345, 2);
    expect(onLost).toHaveBeenCalledOnce();
  });
});

describe.skipIf(!findTool('socat'))('a serial port (needs socat)', () => {
  it('has one owner at a time', async () => {
    const { sourceFor } = await emulatedBox('qdac2', {}, { on: 'pty' });
    const [first, second] = [sourceFor(), sourceFor()];
    await first.connect(() => {});
    await expect(second.connect(() => {})).rejects.toMatchObject({ code: 'locked' });
    await first.close();
    expect((await second.connect(() => {})).outputs).toHaveLength(24);
  });

  it('sends a command that is longer than the system takes at once', async () => {
    let received = 0;
    const length = 500_000;
    const device = {
      receive(bytes, reply) {
        received += bytes.length;
        if (received === length) reply('done\n');
      },
      reset: () => {},
    };
    const emulator = await serveDevice(device, { on: 'pty' });
    onTestFinished(() => emulator.close());
    const link = new Link({ port: emulator.port, baud: 115_200 });
    onTestFinished(() => link.close());
    expect(
      await link.connect(
        (wire) => askLine(wire, 'x'.repeat(length)),
        () => {},
      ),
    ).toBe('done');
  });

  it('reports an unplug while idle', async () => {
    const { emulator, sourceFor } = await emulatedBox('stahl', {}, { on: 'pty' });
    const onLost = vi.fn();
    await sourceFor().connect(onLost);
    await emulator.inject('unplug');
    await vi.waitFor(() => expect(onLost.mock.calls).toMatchObject([[{ code: 'disconnected' }]]), 20_000);
  });
});

it('serves a host that sends, hangs up and calls again at once, but not two hosts', async () => {
  const { emulator, sourceFor } = await emulatedBox('qdac2', {}, { on: 'tcp' });
  const link = new Link({ port: emulator.port, baud: 921_600, timeoutMs: 10_000 });
  onTestFinished(() => link.close());
  const askAndTell = async (wire) => {
    expect(await askLine(wire, '*opc?\n')).toBe('1');
    await wire.send('*cls\n');
  };
  for (let call = 0; call < 10; call++) await link.connect(askAndTell, () => {});
  await expect(sourceFor().connect(() => {})).rejects.toMatchObject({ code: 'disconnected' });
});

it('says so when the path is not a serial port', async () => {
  const driver = await findDriver('QDAC2');
  const source = driver.create({ name: 'box', port: scratchFile('notes.txt', '') }, driver.options.parse({}));
  await expect(source.connect(() => {})).rejects.toThrow('does not open as a serial port');
});
