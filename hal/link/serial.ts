import { messageOf } from '../../sim/input-error.js';
import { DeviceError } from '../device-error.js';
import { readPolled, writePolled } from './polled-port.js';
import type { LinkSettings, Transport, TransportEvents } from './transport.js';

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

export async function openSerial(settings: LinkSettings, events: TransportEvents): Promise<Transport> {
  const { SerialPort } = await import('serialport');
  const { port: path, baud: baudRate, rtscts = false } = settings;
  // Without hupcl, closing leaves DTR alone, so the next open does not reboot an Arduino.
  const port = new SerialPort({ path, baudRate, rtscts, hupcl: false, autoOpen: false });
  const lose = (): void => events.onLost(new DeviceError('disconnected', `${path} was disconnected.`));
  await new Promise<void>((resolve, reject) => {
    port.open((error) => (error ? reject(classifyOpenFailure(path, messageOf(error))) : resolve()));
  });
  port.on('error', lose).on('close', lose);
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
      if (port.isOpen) await new Promise((resolve) => port.close(resolve));
    },
  };
}
