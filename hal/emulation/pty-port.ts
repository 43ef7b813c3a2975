import { type ChildProcess, spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { existsSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, delimiter, dirname, join, resolve } from 'node:path';
import { InputError, quote } from '../../sim/base/input-error.js';
import type { Cable, DevicePort } from './cable.js';

const START_TIMEOUT_MS = 10_000;

export function hasSocat(): boolean {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return process.platform !== 'win32' && folders.some((folder) => existsSync(join(folder, 'socat')));
}

/** socat replaces whatever is at the path, and reads punctuation in the name as options. */
function checkLinkPath(path: string): void {
  if (existsSync(path)) throw new InputError(`${path} already exists. Choose another name for the port.`);
  if (!existsSync(dirname(path))) throw new InputError(`There is no folder ${dirname(path)}.`);
  if (!/^[\w.-]+$/.test(basename(path))) {
    throw new InputError(`A port's name takes letters, digits, ".", "-" and "_"; got ${quote(basename(path))}.`);
  }
}

async function waitForLink(path: string, socat: ChildProcess): Promise<void> {
  const giveUpMs = performance.now() + START_TIMEOUT_MS;
  while (!existsSync(path)) {
    if (socat.exitCode !== null || performance.now() > giveUpMs) {
      socat.kill();
      throw new InputError(`socat could not make a pseudo-terminal at ${path}. Is its folder writable?`);
    }
    await new Promise((wake) => setTimeout(wake, 5));
  }
}

/** A pseudo-terminal, made by socat, behind a symbolic link that keeps its name across a replug. */
export function ptyPort(cable: Cable, linkPath?: string): DevicePort {
  const path = resolve(linkPath ?? join(tmpdir(), `tcda-tty-${randomBytes(4).toString('hex')}`));
  let stop: (() => Promise<unknown>) | undefined;
  return {
    async plug() {
      if (!hasSocat()) {
        throw new InputError('A pseudo-terminal needs socat, which is not installed. Install it, or use a TCP port.');
      }
      checkLinkPath(path);
      // Detached, so that Ctrl-C leaves the port up while the controller parks. It ends when its input closes.
      const socat = spawn('socat', ['-t0', `pty,raw,echo=0,link=${basename(path)}`, 'STDIO'], {
        cwd: dirname(path),
        detached: true,
        stdio: ['pipe', 'pipe', 'ignore'],
      });
      const ended = new Promise((done) => socat.once('close', done).once('error', done));
      stop = () => {
        socat.kill('SIGKILL');
        return ended;
      };
      socat.stdin.on('error', () => {});
      socat.stdout.on('data', (bytes: Buffer) => socat.killed || cable.fromHost(bytes));
      cable.toHost = (bytes) => socat.stdin.write(bytes);
      await waitForLink(path, socat);
      return path;
    },
    async unplug() {
      // The link goes first: the system may give the terminal's number to another program.
      rmSync(path, { force: true });
      await stop?.();
    },
  };
}
