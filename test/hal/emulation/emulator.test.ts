import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { serveDevice } from '../../../hal/emulation/emulator.js';
import { memoryPorts } from '../../../hal/link/transport.js';
import { HMP4040 } from '../../../hal/sources/scpi/options.js';
import { emulatedBox } from '../../support/emulated-box.js';
import { findTool } from '../../support/environment.js';
import { scratchDir, scratchFile } from '../../support/scratch.js';

const echo = { receive: (bytes, reply) => reply(bytes), reset() {} };

describe('an emulator in memory', () => {
  beforeEach(() => void vi.useFakeTimers());
  afterEach(() => void vi.useRealTimers());

  /** Sends `text` at 10,000 baud, a byte a millisecond, and gives each chunk that comes back with its time. */
  async function echoed(text, ...fault) {
    const emulator = await serveDevice(echo, { on: 'memory', baud: 10_000 });
    const chunks = [];
    const startMs = performance.now();
    const onData = (bytes) => chunks.push({ text: bytes.toString('latin1'), atMs: performance.now() - startMs });
    const transport = memoryPorts.get(emulator.port)({ onData, onLost() {} });
    if (fault.length > 0) await emulator.inject(...fault);
    await transport.write(Buffer.from(text));
    await vi.runAllTimersAsync();
    await emulator.close();
    return { chunks, text: chunks.map((chunk) => chunk.text).join(''), endMs: chunks.at(-1)?.atMs };
  }

  it('takes the wire time of a command and of its reply', async () => {
    expect(await echoed('123456789\n')).toMatchObject({ text: '123456789\n', endMs: 20 });
  });

  it('answers one line while the next comes in, and cuts replies into fragments', async () => {
    const { chunks, text, endMs } = await echoed('123456789\n'.repeat(10));
    expect([text, endMs]).toEqual(['123456789\n'.repeat(10), 110]);
    expect(chunks.length).toBeGreaterThan(10);
  });

  it('has the faults of a line', async () => {
    expect((await echoed('abc\n', 'silence')).text).toBe('');
    expect((await echoed('abc\n', 'unplug')).text).toBe('');
    expect((await echoed('abc\n', 'garbage')).text).toMatch(/^[\x80-\xff]{3}/);
    expect(await echoed('abc\n', 'late', { delayMs: 500 })).toMatchObject({ text: 'abc\n', endMs: 508 });
    expect((await echoed('abc\n', 'split')).chunks.map(({ text }) => text)).toEqual(['a', 'b', 'c', '\n']);
  });

  it('refuses a fault that it cannot have', async () => {
    await expect(echoed('', 'overload')).rejects.toThrow('cannot have the fault "overload"');
    await expect(echoed('', 'toString')).rejects.toThrow('There is no fault "toString"');
  });
});

describe.for([
  ['stahl', {}],
  ['qdac2', { maxCurrentA: 1e-3 }],
  ['opendacs', { model: 'ad5780', readBack: 'adc' }],
  ['scpi', HMP4040],
])('the %s driver sees', ([name, options]) => {
  async function holding() {
    const box = await emulatedBox(name, options);
    const source = box.sourceFor();
    await source.connect(() => {});
    await source.write(new Map([[2, 5]]));
    return { ...box, source, readV: async () => (await source.read([2])).get(2) };
  }

  it('a drift', async () => {
    const { emulator, terminalsV, readV } = await holding();
    await emulator.inject('drift', { output: 2, volts: -0.5 });
    expect(terminalsV.get(2)).toBeCloseTo(4.5, 3);
    expect(await readV()).toBeCloseTo(4.5, 3);
    await expect(emulator.inject('drift', { output: 99 })).rejects.toThrow('no output 99');
  });

  it('an overload, as a flag or as a collapsed level, until it is cleared', async () => {
    const { emulator, terminalsV, source, readV } = await holding();
    await emulator.inject('overload', { output: 2 });
    expect(terminalsV.get(2)).toBe(0);
    expect(await source.check().then(readV, ({ code }) => code)).toBe(
      ['stahl', 'qdac2'].includes(name) ? 'overload' : 0,
    );
    await emulator.inject('clear');
    expect(await source.check().then(readV)).toBeCloseTo(5, 3);
  });
});

describe('a pseudo-terminal', () => {
  it('is refused by name without socat, and is then not the default', async () => {
    vi.stubEnv('PATH', scratchDir());
    onTestFinished(() => void vi.unstubAllEnvs());
    await expect(serveDevice(echo, { on: 'pty' })).rejects.toThrow('needs socat');
    const emulator = await serveDevice(echo);
    expect(emulator.port).toMatch(/^tcp:\/\/127\.0\.0\.1:\d+$/);
    await emulator.close();
  });

  it.skipIf(!findTool('socat'))('appears where asked, goes away, and replaces no file (needs socat)', async () => {
    const linkPath = join(scratchDir(), 'ttyHV');
    const emulator = await serveDevice(echo, { on: 'pty', linkPath });
    expect([emulator.port, existsSync(linkPath)]).toEqual([linkPath, true]);
    await emulator.close();
    expect(existsSync(linkPath)).toBe(false);

    const file = scratchFile('notes', 'mine');
    await expect(serveDevice(echo, { on: 'pty', linkPath: file })).rejects.toThrow('already exists');
    expect(readFileSync(file, 'utf8')).toBe('mine');
    await expect(serveDevice(echo, { on: 'pty', linkPath: `${linkPath},mode=777` })).rejects.toThrow('name takes');
  });
});
