import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';

/** What the system says of a port. */
export interface SystemPort {
  readonly path: string;
  readonly manufacturer?: string;
  readonly serialNumber?: string;
  readonly pnpId?: string;
  readonly vendorId?: string;
  readonly productId?: string;
}

/** A serial port of this computer. */
export interface PortListing {
  readonly path: string;
  /** A name that stays with the device when ports are renumbered. */
  readonly stablePath: string | null;
  readonly usbId: string | null;
  readonly manufacturer: string | null;
  readonly serialNumber: string | null;
  /** A guess from the USB id alone; many devices share one. */
  readonly maybe: string | null;
}

/** By `vendor:product`, or by vendor alone. */
const USB_HINTS: Readonly<Record<string, string>> = {
  '0403:6014': 'QDAC-II, or another FTDI device',
  '0403:ed72': 'Hameg / R&S HMP (scpi)',
  '0403:ed73': 'Hameg / R&S HMP (scpi)',
  '0483:5740': 'NanoVNA-H, or another STM32 device',
  '04b4:0008': 'NanoVNA V2 or LiteVNA',
  '2341': 'Arduino (opendacs)',
};

export function describePort(port: SystemPort, devDir = '/dev'): PortListing {
  const { path, vendorId, productId, pnpId } = port;
  const usbId = vendorId && productId ? `${vendorId}:${productId}`.toLowerCase() : null;
  const byId = pnpId && join(devDir, 'serial', 'by-id', pnpId);
  return {
    path,
    stablePath: byId && existsSync(byId) ? byId : null,
    usbId,
    manufacturer: port.manufacturer ?? null,
    serialNumber: port.serialNumber ?? null,
    maybe: usbId && (USB_HINTS[usbId] ?? USB_HINTS[usbId.slice(0, 4)] ?? null),
  };
}

/** On Linux node-serialport asks udevadm, which containers and small systems lack. */
export function usbPortsIn(devDir: string): SystemPort[] {
  return readdirSync(devDir)
    .filter((name) => /^tty(USB|ACM)\d+$/.test(name))
    .map((name) => ({ path: join(devDir, name) }));
}

/** The serial ports that the system knows, USB ones first. It opens none. Pseudo-terminals are not among them. */
export async function listPorts(): Promise<PortListing[]> {
  const { SerialPort } = await import('serialport');
  const ports = await SerialPort.list().catch((error: unknown) => {
    if (process.platform !== 'linux') throw error;
    return usbPortsIn('/dev');
  });
  return ports
    .map((port) => describePort(port))
    .sort((a, b) => Number(!a.usbId) - Number(!b.usbId) || a.path.localeCompare(b.path, 'en', { numeric: true }));
}
