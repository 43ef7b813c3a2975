import { Command } from 'commander';
import { listPorts, type PortListing } from '../../hal/link/ports.js';
import { formatColumns, type OutputOptions, printResult } from '../terminal/output.js';

function describe({ ports }: { ports: readonly PortListing[] }): string {
  if (ports.length === 0) return 'No serial port was found. Pseudo-terminals and tcp:// addresses are never listed.';
  const rows = ports.map((port) =>
    [port.path, port.usbId, port.manufacturer, port.serialNumber, port.maybe, port.stablePath].map(
      (cell) => cell ?? '-',
    ),
  );
  return formatColumns([['port', 'USB id', 'maker', 'serial', 'may be', 'stable name'], ...rows]);
}

export function define(): Command {
  return new Command('ports')
    .description('list the serial ports, without opening any')
    .action(async (options: OutputOptions) => printResult(options, { ports: await listPorts() }, describe));
}
