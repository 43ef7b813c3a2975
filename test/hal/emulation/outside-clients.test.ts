import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';
import { HMP4040 } from '../../../hal/sources/scpi/options.js';
import { emulatedBox } from '../../support/emulated-box.js';
import { findPython, findTool } from '../../support/environment.js';

const python = findPython('pyvisa', 'pyvisa_py', 'serial', 'pymeasure');

it.skipIf(!python || !findTool('socat'))(
  'PyVISA, pySerial and PyMeasure drive the emulators (needs socat, pyvisa-py, pyserial, pymeasure)',
  async () => {
    const boxes = await Promise.all([
      emulatedBox('stahl', { fullScaleV: 5 }, { on: 'pty' }),
      emulatedBox('qdac2', {}, { on: 'tcp' }),
      emulatedBox('opendacs', { model: 'ad5764' }, { on: 'pty' }),
      emulatedBox('scpi', HMP4040, { on: 'tcp' }),
    ]);
    const script = fileURLToPath(new URL('outside-clients.py', import.meta.url));
    const ports = boxes.map(({ emulator }) => emulator.port.replace('tcp://127.0.0.1:', ''));
    const { stdout } = await promisify(execFile)(python, [script, ...ports]);
    expect(JSON.parse(stdout)).toEqual({
      stahl: ['BS123 005 16 b', '\x06', '+1,200 V', 'TEMP 27°C', '\x10\x10\x10\x10'],
      qdac2: [[0, 0.1, 0], '0, "No error"'],
      opendacs: 'DAC 0 UPDATED TO -1.5002V\r\n',
      scpi: [3, 12.5],
    });
    const reached = [1, 2, 0, 3].map((output, box) => boxes[box].terminalsV.get(output).toFixed(4));
    expect(reached).toEqual(['1.2000', '0.1000', '-1.5002', '12.5000']);
  },
);
