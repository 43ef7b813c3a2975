// A serial port has one owner because the system locks it. A network instrument may take any number of clients, so
// processes on this computer agree through a name that the system holds for one of them: it frees the name the moment
// that process ends, and never before. A lock file with a time stamp does neither.
import { createHash } from 'node:crypto';
import { lookup } from 'node:dns/promises';
import { closeSync, constants, fchmodSync, openSync, readdirSync, readFileSync, writeSync } from 'node:fs';
import { createServer, isIPv6 } from 'node:net';
import { DeviceError } from '../device-error.js';

const PIPES = '\\\\.\\pipe\\';
/** Node versions pad a shorter abstract socket name in different ways. */
const ABSTRACT_NAME_BYTES = 108;
/** On macOS and the BSDs, `open` takes an exclusive `flock` with this flag. */
const O_EXLOCK = 0x20;
const PID_DIGITS = 10;

type Release = () => void;

/** The names that this process holds, each with how many of its sources want it. */
const held = new Map<string, { readonly claim: Promise<Release | undefined>; users: number }>();

/** An abstract socket on Linux, a named pipe on Windows. Undefined if another process has the name. */
function listenOn(name: string): Promise<Release | undefined> {
  const path = process.platform === 'win32' ? PIPES + name : `\0${name}`.padEnd(ABSTRACT_NAME_BYTES, '.');
  return new Promise((resolve) => {
    const server = createServer((socket) => socket.destroy()).unref();
    // A system that allows no such name must not keep its user from parking.
    server.on('error', ({ code }: NodeJS.ErrnoException) => resolve(code === 'EADDRINUSE' ? undefined : () => {}));
    server.listen({ path, exclusive: true }, () => resolve(() => server.close()));
  });
}

function lockFile(name: string): Release | undefined {
  let fd: number | undefined;
  try {
    const { O_RDWR, O_CREAT, O_NOFOLLOW, O_NONBLOCK } = constants;
    fd = openSync(`/tmp/${name}`, O_RDWR | O_CREAT | O_NOFOLLOW | O_NONBLOCK | O_EXLOCK);
    writeSync(fd, `${name}-${String(process.pid).padStart(PID_DIGITS, '0')}`, 0);
    fchmodSync(fd, 0o666);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EAGAIN') return undefined;
  }
  return () => fd !== undefined && closeSync(fd);
}

const hasSocketNames = (): boolean => process.platform === 'linux' || process.platform === 'win32';

/** A second name carries the pid, so that a holder that is frozen need not be asked for it. */
async function claim(name: string): Promise<Release | undefined> {
  if (!hasSocketNames()) return lockFile(name);
  const release = await listenOn(name);
  if (!release) return undefined;
  const releasePid = await listenOn(`${name}-${process.pid}`);
  return () => {
    releasePid?.();
    release();
  };
}

function holderOf(name: string): string {
  try {
    const listing =
      process.platform === 'win32'
        ? readdirSync(PIPES).join('\n')
        : readFileSync(hasSocketNames() ? '/proc/net/unix' : `/tmp/${name}`, 'latin1');
    const pid = new RegExp(`${name}-0*(\\d+)`).exec(listing)?.[1];
    return pid ? ` (pid ${pid})` : '';
  } catch {
    return '';
  }
}

/** One spelling for each address, and one for all that mean this computer's loopback. */
function canonical(address: string): string {
  const plain = address.replace(/%.*/, '');
  const spelt = isIPv6(plain) ? new URL(`http://[${plain}]`).hostname : plain;
  const mapped = /^\[::ffff:(\w+):(\w+)]$/.exec(spelt)?.slice(1);
  const bytes = mapped?.map((word) => Number.parseInt(word, 16)).flatMap((word) => [word >> 8, word & 0xff]);
  const result = bytes?.join('.') ?? spelt;
  return ['[::1]', '[::]', '0.0.0.0'].includes(result) ? '127.0.0.1' : result;
}

function nameOf(address: string, port: number): string {
  return `tcda-${createHash('sha256').update(`${address} ${port}`).digest('hex').slice(0, 32)}`;
}

/** One source's hold on its network address, across any number of connections. Sources in one process share it. */
export class TcpLock {
  readonly #names = new Set<string>();
  #releases = 0;

  /** Fails with `locked` if another process holds any address of the host. A host with none is left to the connection. */
  async take(host: string, port: number, label: string): Promise<void> {
    const releases = this.#releases;
    const found = await lookup(host, { all: true }).catch(() => []);
    for (const name of found.map(({ address }) => nameOf(canonical(address), port)).sort()) {
      if (releases !== this.#releases) throw new DeviceError('disconnected', `${label} was closed.`);
      if (this.#names.has(name)) continue;
      const entry = held.get(name) ?? { claim: claim(name), users: 0 };
      held.set(name, entry);
      entry.users++;
      this.#names.add(name);
      if (await entry.claim) continue;
      this.#drop(name);
      throw new DeviceError('locked', `${label} is in use by another tcda process${holderOf(name)}.`);
    }
  }

  release(): void {
    this.#releases++;
    for (const name of this.#names) this.#drop(name);
  }

  #drop(name: string): void {
    const entry = held.get(name);
    if (!this.#names.delete(name) || !entry || --entry.users > 0) return;
    held.delete(name);
    void entry.claim.then((release) => release?.());
  }
}
