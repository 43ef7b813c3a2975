import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { onTestFinished, vi } from 'vitest';
import { findTool } from './environment.js';

export const rotctld = findTool('rotctld');

/** Starts Hamlib's own daemon with its dummy rotator, which turns at 6° a second, and gives its address. */
export async function dummyRotator() {
  const spare = createServer().listen(0, '127.0.0.1');
  await once(spare, 'listening');
  const { port } = spare.address() as { port: number };
  await new Promise((resolve) => spare.close(resolve));
  const daemon = spawn(rotctld as string, ['-m', '1', '-T', '127.0.0.1', '-t', String(port)], { stdio: 'ignore' });
  onTestFinished(() => void daemon.kill('SIGKILL'));
  const azimuthDeg = async () => {
    const socket = connect(port, '127.0.0.1');
    socket.write('p\n');
    const [reply] = await once(socket, 'data').finally(() => socket.destroy());
    return Number.parseFloat(String(reply));
  };
  await vi.waitFor(azimuthDeg, { timeout: 20_000 });
  return { port: `tcp://127.0.0.1:${port}`, azimuthDeg };
}
