import { execFile } from 'node:child_process';
import { resolve as resolvePath } from 'node:path';
import { messageOf } from '../../sim/base/input-error.js';
import { DeviceError } from '../device-error.js';
import { readPolled, writePolled } from './polled-port.js';
import type { LinkSettings, Transport, TransportEvents } from './transport.js';

const STTY_TIMEOUT_MS = 1000;

/** node-serialport reports system errors as text only. Windows says "Access denied" for a port that is in use. */
export function classifyOpenFailure(port: string, reason: string): DeviceError {
  if (/cannot lock|resource busy|temporarily unavailable|access denied/i.test(reason)) {
    return new DeviceError('locked', `${port} is in use by another program.`);
  }
  if (/permission denied|not permitted/i.test(reason)) {
    return new DeviceError('permission', `No permission to open ${port}.`);
  }
  if (/no such|not found/i.test(reason)) return new DeviceError('not-found', `There is no port ${port}.`);
  return new DeviceError('not-found', `${port} does not open as a serial port (${reason}).`);
}

/**
 * On Unix every open raises DTR, which reboots an Arduino if the last close dropped it. node-serialport can set HUPCL
 * but never clears it, so `stty` does. That spares every open but the first after plugging in. Never fails.
 */
function keepDtrOnClose(path: string): Promise<void> {
  const words = [process.platform === 'linux' ? '-F' : '-f', resolvePath(path), '-hupcl'];
  return new Promise<void>((done) => execFile('stty', words, { timeout: STTY_TIMEOUT_MS }, () => done())).catch(
    () => {},
  );
}

export async function openSerial(settings: LinkSettings, events: TransportEvents): Promise<Transport> {
  const { SerialPort } = await import('serialport');
  const { port: path, baud: baudRate, rtscts = false, dtr } = settings;
  const isWindows = process.platform === 'win32';
  // On Windows, hupcl is the level of DTR while the port is open.
  const port = new SerialPort({ path, baudRate, rtscts, hupcl: isWindows && dtr === true, autoOpen: false });
  const lose = (): void => events.onLost(new DeviceError('disconnected', `${path} was disconnected.`));
  await new Promise<void>((resolve, reject) => {
    port.open((error) => (error ? reject(classifyOpenFailure(path, messageOf(error))) : resolve()));
  });
  port.on('error', lose).on('close', lose);
  const dtrKept = isWindows ? undefined : keepDtrOnClose(path);
  const queue = (bytes: Buffer): Promise<void> =>
    new Promise((resolve) => port.write(bytes, (error) => (error ? lose() : resolve())));
  const polled = port.port && 'poller' in port.port ? port.port : undefined;
  // An unplugged port is noticed only while something reads from it.
  if (polled) void readPolled(polled, events.onData).finally(lose);
  else port.on('data', events.onData);
  return {
    async write(bytes) {
      const taken = polled ? writePolled(polled, bytes) : 0;
      if (taken < bytes.length) await queue(bytes.subarray(taken));
    },
    async close(discard) {
      if (discard && port.isOpen) await new Promise((resolve) => port.flush(resolve));
      await dtrKept;
      if (port.isOpen) await new Promise((resolve) => port.close(resolve));
    },
    ...(isWindows &&
      dtr === undefined && { raiseDtr: () => new Promise((done) => port.set({ dtr: true }, () => done())) }),
  };
}
