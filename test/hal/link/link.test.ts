import fc from 'fast-check';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { DeviceError } from '../../../hal/device-error.js';
import { exactly, Inbox, until } from '../../../hal/link/framing.js';
import { Link } from '../../../hal/link/link.js';
import { classifyOpenFailure } from '../../../hal/link/serial.js';
import { parseTcpAddress } from '../../../hal/link/tcp.js';
import { traceTo } from '../../../hal/link/trace.js';
import { memoryPorts } from '../../../hal/link/transport.js';
import { scriptedPort } from '../../support/scripted-port.js';

const GREETING = { request: 'ID\n', reply: /box\n/, device: 'a box' };
const ask = (request) => async (wire) => String(await wire.exchange(request, until('\n', 64)));

/** Runs the fake clock until `work` ends, and gives its value or its error. */
async function outcome(work) {
  const settled = work.catch((error) => error);
  await vi.runAllTimersAsync();
  return settled;
}

async function connected(script = {}, settings = {}) {
  const device = scriptedPort({ 'ID\n': 'box\n', ...script });
  const link = new Link({ port: device.port, baud: 115200, ...settings });
  const onLost = vi.fn();
  const connect = () => outcome(link.connect((wire) => wire.greet(GREETING), onLost));
  return { ...device, link, onLost, connect, greeted: await connect() };
}

describe('a link', () => {
  beforeEach(() => void vi.useFakeTimers());
  afterEach(() => void vi.useRealTimers());

  it('runs overlapping jobs one at a time, in order', async () => {
    const { link, sent, say } = await connected({ 'B\n': 'b\n' });
    const answers = Promise.all([link.run(ask('A\n')), link.run(ask('B\n'))]);
    await vi.advanceTimersByTimeAsync(500);
    expect(sent).toEqual(['ID\n', 'A\n']);
    say('a\n');
    expect(await answers).toEqual(['a', 'b']);
  });

  it('ends the connection at a deadline, so that a late reply answers nothing', async () => {
    const { link, sent, say, onLost, closes } = await connected();
    const [first, second] = [link.run(ask('A\n')), link.run(ask('B\n'))].map((job) => job.catch((error) => error));
    await vi.advanceTimersByTimeAsync(1001);
    say('a\n');
    expect(await first).toMatchObject({ code: 'timeout', message: expect.stringContaining('"A\\n" within 1000 ms') });
    expect(await second).toMatchObject({ code: 'timeout' });
    expect(sent).toEqual(['ID\n', 'A\n']);
    expect(onLost).toHaveBeenCalledOnce();
    expect(closes).toEqual([true]);
  });

  it('does not count against the device the time for which the process was too busy to listen', async () => {
    const { link, say, onLost } = await connected();
    const answer = link.run(ask('A\n'));
    await vi.advanceTimersByTimeAsync(1);
    // Busy until just past the deadline. The reply then needs a few more turns of the event loop.
    const now = performance.now.bind(performance);
    const busy = vi.spyOn(performance, 'now').mockImplementation(() => now() + 1020);
    await vi.advanceTimersToNextTimerAsync();
    await vi.advanceTimersByTimeAsync(200);
    say('a\n');
    expect(await answer).toBe('a');
    expect(onLost).not.toHaveBeenCalled();
    busy.mockRestore();
  });

  it('drops a reply owed to the last connection when it greets the device again', async () => {
    const { link, script, connect } = await connected({ 'B\n': 'b\n' });
    await outcome(link.run(ask('A\n')));
    script['ID\n'] = 'a\nbox\nbox\n';
    await connect();
    expect(await link.run(ask('B\n'))).toBe('b');
  });

  it('ignores what comes between exchanges', async () => {
    const { link, say } = await connected({ 'A\n': 'a\nextra\n', 'B\n': 'b\n' });
    say('unasked\n');
    expect(await link.run(async (wire) => [await ask('A\n')(wire), await ask('B\n')(wire)])).toEqual(['a', 'b']);
  });

  it('never sends on a new connection what was queued on the old one', async () => {
    const { link, sent, lose, connect, onLost } = await connected();
    const jobs = Promise.allSettled([link.run(ask('A\n')), link.run(ask('SET 9\n'))]);
    await vi.advanceTimersByTimeAsync(1);
    lose(new DeviceError('disconnected', 'gone'));
    lose(new DeviceError('disconnected', 'gone again'));
    await connect();
    expect((await jobs).map((job) => job.reason.code)).toEqual(['disconnected', 'disconnected']);
    expect(sent).toEqual(['ID\n', 'A\n', 'ID\n']);
    expect(onLost).toHaveBeenCalledOnce();
  });

  it('finishes the exchange in flight after an abort, sends no more, and stays usable', async () => {
    const { link, sent, say } = await connected({ 'C\n': 'c\n' });
    const abort = new AbortController();
    const job = link.run(async (wire) => [await ask('A\n')(wire), await ask('B\n')(wire)], abort.signal);
    await vi.advanceTimersByTimeAsync(1);
    abort.abort('stop');
    say('a\n');
    await expect(job).rejects.toBe('stop');
    expect(await link.run(ask('C\n'))).toBe('c');
    expect(sent).toEqual(['ID\n', 'A\n', 'C\n']);
  });

  it('does not report a close as a loss, and fails the job in flight', async () => {
    const { link, onLost } = await connected();
    const job = link.run(ask('A\n')).catch((error) => error);
    await vi.advanceTimersByTimeAsync(1);
    await link.close();
    expect(await job).toMatchObject({ code: 'disconnected' });
    expect(onLost).not.toHaveBeenCalled();
  });

  it('frees a port that opens after the link was closed', async () => {
    const device = scriptedPort({ 'ID\n': 'box\n' });
    const open = memoryPorts.get(device.port);
    memoryPorts.set(device.port, (events) => new Promise((resolve) => setTimeout(() => resolve(open(events)), 50)));
    const link = new Link({ port: device.port, baud: 115200 });
    const connecting = link.connect((wire) => wire.greet(GREETING), vi.fn()).catch((error) => error);
    await vi.advanceTimersByTimeAsync(1);
    await outcome(link.close());
    expect(await connecting).toMatchObject({ code: 'disconnected' });
    expect([device.sent, device.closes]).toEqual([[], [true]]);
  });

  it('gives up on a write that is never taken', async () => {
    const { port } = scriptedPort();
    memoryPorts.set(port, () => ({ write: () => new Promise(() => {}), close: () => new Promise(() => {}) }));
    const link = new Link({ port, baud: 115200 });
    expect(await outcome(link.connect((wire) => wire.send('A'), vi.fn()))).toMatchObject({ code: 'timeout' });
  });

  it('refuses a reply that outgrows its frame, without waiting for the deadline', async () => {
    const { link } = await connected({ 'A\n': 'x'.repeat(65) });
    await expect(link.run(ask('A\n'))).rejects.toMatchObject({ code: 'garbled' });
  });

  it.each([
    ['', 'timeout'],
    ['\xfe\x80\x00\xf8', 'garbled'],
    ['ACME,DMM\n', 'wrong-device'],
  ])('classes the greeting %j as %s, and frees the port', async (reply, code) => {
    const { greeted, sent, closes, onLost } = await connected({ 'ID\n': reply });
    expect(greeted).toMatchObject({ code });
    expect(sent).toEqual(['ID\n', 'ID\n']);
    expect(closes).toHaveLength(1);
    expect(onLost).not.toHaveBeenCalled();
  });

  it('traces both directions, with control bytes escaped', async () => {
    const lines = [];
    await connected({ 'ID\n': '\x1b[2J\\\x06box\n' }, { trace: traceTo((line) => lines.push(line), 'hv') });
    expect(lines.map((line) => line.replace(/^ *\d+\.\d{3} /, ''))).toEqual([
      'hv > ID\\n',
      'hv < \\x1b[2J\\\\\\x06box\\n',
    ]);
  });
});

describe('framing', () => {
  it('finds the same replies however the bytes are cut', () => {
    const texts = fc.array(fc.stringMatching(/^[ch>x\r\n]{0,300}$/), { maxLength: 6 });
    fc.assert(
      fc.property(texts, fc.infiniteStream(fc.integer({ min: 1, max: 9 })), (replies, sizes) => {
        const bytes = Buffer.from(replies.map((reply) => `${reply}ch> `).join(''));
        const inbox = new Inbox();
        const found = [];
        for (let at = 0; at < bytes.length; ) {
          const seen = inbox.bytes.length;
          const end = at + sizes.next().value;
          inbox.add(bytes.subarray(at, end));
          for (let reply = inbox.take(until('ch> '), seen); reply; reply = inbox.take(until('ch> '), 0)) {
            found.push(String(reply));
          }
          at = end;
        }
        expect(found).toEqual(replies);
      }),
    );
  });

  it('takes a fixed count and leaves the rest', () => {
    const inbox = new Inbox();
    inbox.add(Buffer.from([1, 10, 13]));
    expect(inbox.take(exactly(4), 0)).toBeUndefined();
    expect([...inbox.take(exactly(2), 0), '|', ...inbox.bytes]).toEqual([1, 10, '|', 13]);
  });
});

it.each([
  ['Error: Permission denied, cannot open /dev/ttyUSB0', 'permission'],
  ['Error Resource temporarily unavailable Cannot lock port', 'locked'],
  ['Error: Device or resource busy, cannot open /dev/ttyUSB0', 'locked'],
  ['Opening COM3: Access denied', 'locked'],
  ['Opening COM3: File not found', 'not-found'],
  ['Error: No such file or directory, cannot open /dev/ttyUSB0', 'not-found'],
])('classes "%s" as %s', (reason, code) => {
  expect(classifyOpenFailure('PORT', reason).code).toBe(code);
});

it('reads TCP addresses', () => {
  expect(parseTcpAddress('tcp://[::1]:5025')).toEqual({ host: '::1', port: 5025 });
  expect(parseTcpAddress('TCP://localhost:5025/')).toEqual({ host: 'localhost', port: 5025 });
  expect(['tcp://localhost', 'tcp://localhost:70000', 'tcp://:1'].filter(parseTcpAddress)).toEqual([]);
});
