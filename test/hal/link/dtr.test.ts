// Windows is stood in for by a model of its serial binding, in which `hupcl` is the level of DTR.
import { execFileSync } from 'node:child_process';
import { EventEmitter } from 'node:events';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { opendacsDriver } from '../../../hal/sources/opendacs/driver.js';
import { emulatedBox } from '../../support/emulated-box.js';
import { findTool } from '../../support/environment.js';

it.skipIf(!findTool('socat') || process.platform !== 'linux')(
  'clears HUPCL on a Linux port (needs socat)',
  async () => {
    const { emulator, sourceFor } = await emulatedBox('opendacs', {}, { on: 'pty' });
    const stty = (word) => execFileSync('stty', ['-F', emulator.port, word], { encoding: 'utf8' });
    stty('hupcl');
    const source = sourceFor();
    await source.connect(() => {});
    await source.close();
    expect(stty('-a')).toContain('-hupcl');
  },
);

describe('on Windows', () => {
  /** Connects to a board that answers only if `answers(dtr)`, and gives each level that DTR has had. */
  async function dtrLevels(options, identity, answers) {
    const levels = [];
    class SerialPort extends EventEmitter {
      constructor({ hupcl }) {
        super();
        levels.push(hupcl);
      }
      open = (done) => done();
      set({ dtr }, done) {
        levels.push(dtr);
        done();
      }
      write(bytes, done) {
        if (answers(levels.at(-1))) this.emit('data', Buffer.from(`${bytes.includes('IDN') ? identity : '0.0'}\r\n`));
        done();
      }
    }
    vi.doMock('serialport', () => ({ SerialPort }));
    const platform = vi.spyOn(process, 'platform', 'get').mockReturnValue('win32');
    onTestFinished(() => {
      platform.mockRestore();
      vi.doUnmock('serialport');
    });
    const settings = { name: 'box', port: 'COM3', timeoutMs: 20 };
    const source = opendacsDriver.create(settings, opendacsDriver.options.parse({ bootMs: 0, ...options }));
    const outcome = await source.connect(() => {}).catch(({ code }) => code);
    await source.close();
    return [outcome.identity ?? outcome, ...levels];
  }
  const [GIGA, DUE] = ['DAC-ADC_AD7734-AD5791', 'DAC-ADC_AD7734-AD5780'];

  it.each([
    ['raises DTR for a Giga', { model: 'giga' }, GIGA, (dtr) => dtr, [GIGA, true]],
    ['raises DTR for an unnamed board that is silent', {}, GIGA, (dtr) => dtr, [GIGA, false, true]],
    ['leaves DTR low for an unnamed board that answers', {}, DUE, () => true, [DUE, false]],
    ['never raises DTR for a Due', { model: 'ad5780' }, DUE, () => false, ['timeout', false]],
  ])('%s', async (_, options, identity, answers, expected) => {
    expect(await dtrLevels(options, identity, answers)).toEqual(expected);
  });
});
