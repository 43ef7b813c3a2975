import { type EmulatedDevice, LineBuffer } from './device.js';
import type { OutputBank } from './output-bank.js';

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
  restart(): void;
}

export function textSource(firmware: SourceFirmware): EmulatedDevice {
  const { bank } = firmware;
  const lines = new LineBuffer(firmware.commandEnd);
  let awakeMs = 0;
  return {
    receive(bytes, reply) {
      if (performance.now() < awakeMs) return;
      for (const line of lines.add(bytes)) {
        const answer = firmware.run(line);
        if (answer !== undefined) reply(answer + firmware.replyEnd);
      }
    },
    reset() {
      awakeMs = performance.now() + (firmware.bootMs ?? 0);
      lines.clear();
      firmware.restart();
    },
    overload: (output) => bank.overload(output),
    drift: (volts, output) => (firmware.measures ? bank.offset(volts, output) : bank.nudge(volts, output)),
    recover: () => bank.recover(),
  };
}
