import { DeviceError } from '../device-error.js';
import type { Transport, TransportEvents } from './transport.js';

/** The far end of an in-memory port: takes a host's connection, or throws a `DeviceError`. */
export type MemoryListener = (events: TransportEvents) => Transport;

/** What is plugged in, by `memory://` address. */
export const memoryPorts = new Map<string, MemoryListener>();

export async function openMemory(address: string, events: TransportEvents): Promise<Transport> {
  const listener = memoryPorts.get(address);
  if (!listener) throw new DeviceError('not-found', `There is no port ${address}.`);
  return listener(events);
}
