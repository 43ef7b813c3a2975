import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { describePort, usbPortsIn } from '../../../hal/link/ports.js';
import { scratchDir } from '../../support/scratch.js';

it('gives a stable name where there is one, and a guess from the USB id', () => {
  const dev = scratchDir();
  const byId = join(dev, 'serial', 'by-id');
  mkdirSync(byId, { recursive: true });
  writeFileSync(join(byId, 'usb-HAMEG'), '');
  expect(describePort({ path: 'A', vendorId: '0403', productId: 'ED72', pnpId: 'usb-HAMEG' }, dev)).toMatchObject({
    stablePath: join(byId, 'usb-HAMEG'),
    usbId: '0403:ed72',
    maybe: expect.stringContaining('HMP'),
  });
  expect(describePort({ path: 'B', vendorId: '2341', productId: '003d' }, dev).maybe).toContain('opendacs');
  expect(describePort({ path: 'C', pnpId: 'ACPI' }, dev)).toMatchObject({ stablePath: null, usbId: null, maybe: null });
});

it('finds USB ports by name where udev is missing', () => {
  const dev = scratchDir();
  for (const name of ['tty0', 'ttyACM1', 'ttyUSB0', 'null']) writeFileSync(join(dev, name), '');
  expect(usbPortsIn(dev)).toEqual([{ path: join(dev, 'ttyACM1') }, { path: join(dev, 'ttyUSB0') }]);
});
