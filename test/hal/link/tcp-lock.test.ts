import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { createInterface } from 'node:readline';
import { describe, expect, it, onTestFinished } from 'vitest';
import { stahlDriver } from '../../../hal/sources/stahl/driver.js';
import { scratchDir } from '../../support/scratch.js';

/** Another process with a source on the port. It runs each word that it is sent, and answers with the outcome. */
const OTHER = `
  import { createInterface } from 'node:readline';
  import { stahlDriver } from ${JSON.stringify(new URL('../../../dist/hal/sources/stahl/driver.js', import.meta.url).href)};
  const station = new AbortController();
  const settings = { name: 'box', port: process.argv[1], timeoutMs: 10000, lockUntil: process.argv[2] && station.signal };
  const source = stahlDriver.create(settings, stahlDriver.options.parse({}));
  const words = { connect: () => source.connect(() => {}), close: () => source.close(), end: async () => station.abort() };
  for await (const word of createInterface(process.stdin)) console.log(await words[word]().then(() => 'ok', (e) => e.code));
`;

/** A box that serves any number of clients, with another process connected to it. */
async function heldBox(...words) {
  const clients = [];
  const server = createServer((socket) => {
    clients.push(socket);
    socket.on('error', () => {}).on('data', () => socket.write('HV123 500 16 b\r'));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();
  const env = { ...process.env, TMPDIR: scratchDir(), TCDA_DATA_DIR: scratchDir() };
  const other = spawn(process.execPath, ['--input-type=module', '-e', OTHER, `tcp://127.0.0.1:${port}`, ...words], {
    env,
  });
  onTestFinished(() => {
    other.kill('SIGKILL');
    server.close();
  });
  const answers = createInterface(other.stdout)[Symbol.asyncIterator]();
  const tell = async (word) => {
    other.stdin.write(`${word}\n`);
    expect((await answers.next()).value).toBe('ok');
  };
  await tell('connect');
  const connect = (host = '127.0.0.1') => {
    const settings = { name: 'box', port: `tcp://${host}:${port}`, timeoutMs: 10_000 };
    const source = stahlDriver.create(settings, stahlDriver.options.parse({}));
    return source.connect(() => {}).finally(() => source.close());
  };
  return { other, tell, connect, clients };
}

describe('a tcp:// source that another process holds', () => {
  const LOCKED = { code: 'locked' };

  it('is refused under any spelling of its host, with the pid, before a connection is made', async () => {
    const { other, tell, connect, clients } = await heldBox();
    for (const host of ['127.0.0.1', 'LocalHost', '[::1]', '[::ffff:127.0.0.1]']) {
      await expect(connect(host)).rejects.toMatchObject({
        ...LOCKED,
        message: expect.stringContaining(`pid ${other.pid})`),
      });
    }
    expect(clients).toHaveLength(1);
    await tell('close');
    await connect();
  });

  it.skipIf(process.platform === 'win32')('stays with a frozen holder, and is free once that is killed', async () => {
    const { other, connect } = await heldBox();
    other.kill('SIGSTOP');
    await expect(connect()).rejects.toThrow(`pid ${other.pid}`);
    other.kill('SIGKILL');
    await once(other, 'exit');
    await connect();
  });

  it('stays with its holder from one connection to the next', async () => {
    const { tell, connect, clients } = await heldBox('until the station ends');
    clients[0].destroy();
    await expect(connect()).rejects.toMatchObject(LOCKED);
    await tell('close');
    await expect(connect()).rejects.toMatchObject(LOCKED);
    await tell('connect');
    await tell('close');
    await tell('end');
    await connect();
  });
});
