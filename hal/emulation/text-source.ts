import { InputError } from '../../sim/base/input-error.js';
import { type EmulatedDevice, LineBuffer } from './device.js';
import { CommandFailure, type OutputBank } from './output-bank.js';

const SENSELESS_LINE = '#?~@!';

/** The firmware of a bias source that takes lines of text. */
export interface SourceFirmware {
  readonly bank: OutputBank;
  /** Whether it reports its terminals, or only its set points. Decides what the `drift` fault moves. */
  readonly measures: boolean;
  readonly commandEnd: string;
  readonly replyEnd: string;
  /** After a restart it hears nothing for this long. */
  readonly bootMs?: number;
  /** Runs one line, and gives the reply if there is one. */
  run(line: string): string | undefined;
  /** Fails a command in the device's own way, and gives the reply if there is one. */
  fail(): string | undefined;
  restart(): void;
  /** Switches off or clamps that output, or with no number the whole device. Absent where it has no such state. */
  switchOff?(output?: number): void;
}

function answerTo(line: string, firmware: SourceFirmware): string | undefined {
  try {
    return firmware.run(line);
  } catch (error) {
    if (!(error instanceof CommandFailure)) throw error;
    if (error.reply === 'error') return firmware.fail();
    return error.reply === 'garbage' ? SENSELESS_LINE : undefined;
  }
}

export function textSource(firmware: SourceFirmware): EmulatedDevice {
  const { bank } = firmware;
  const lines = new LineBuffer(firmware.commandEnd);
  let awakeMs = 0;
  return {
    receive(bytes, reply) {
      if (performance.now() < awakeMs) return;
      for (const line of lines.add(bytes)) {
        const answer = answerTo(line, firmware);
        if (answer !== undefined) reply(answer + firmware.replyEnd);
      }
    },
    reset() {
      awakeMs = performance.now() + (firmware.bootMs ?? 0);
      lines.clear();
      firmware.restart();
    },
    inject(fault, options, seed) {
      if (fault === 'drift' && !firmware.measures) return bank.nudge(options.volts ?? 1, options.output);
      if (fault !== 'off') return bank.inject(fault, options, seed);
      if (!firmware.switchOff) throw new InputError('The outputs of this device cannot be switched off or clamped.');
      bank.chosen(options.output);
      firmware.switchOff(options.output);
    },
    recover: () => bank.recover(),
  };
}
