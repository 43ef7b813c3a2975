import type { Load } from '../../bias-source.js';
import type { EmulatedDevice } from '../../emulation/device.js';
import { OutputBank } from '../../emulation/output-bank.js';
import { numberArgument, ScpiParser, switchArgument } from '../../emulation/scpi-parser.js';
import { textSource } from '../../emulation/text-source.js';
import { numberOutputs } from '../../link/linked-source.js';
import type { ScpiOptions } from './options.js';

const MAX_V = 32.05;

/**
 * A Rohde & Schwarz / Hameg HMP4040, whatever templates the rig has. Its outputs start off if the rig has commands
 * to enable them, and otherwise on, as if from the front panel.
 */
export function hmpEmulator(options: ScpiOptions, load: Load): EmulatedDevice {
  const bank = new OutputBank(numberOutputs(1, 4), load);
  const startsOn = options.commands.enable.length === 0;
  const freshChannels = (): { on: boolean; limitA: number }[] => bank.outputs.map(() => ({ on: startsOn, limitA: 1 }));
  let channels = freshChannels();
  const serial = /(?:^|,)(\d+)(?:,|$)/.exec(options.identity)?.[1] ?? '012345678';
  let selected = 1;
  let generalOn = startsOn;

  const applySwitches = (): void => {
    for (const output of bank.outputs) bank.switch(output, generalOn && channels[output - 1].on);
  };
  const restart = (): void => {
    [channels, selected, generalOn] = [freshChannels(), 1, startsOn];
    bank.restart(startsOn);
    parser.clearErrors();
  };
  const parser = new ScpiParser({
    '*IDN?': () => `HAMEG,HMP4040,${serial},HW50020001/SW2.41`,
    '*RST': restart,
    'SYSTem:REMote': () => {},
    'SYSTem:LOCal': () => {},
    'INSTrument:NSELect': (text) => (selected = Math.round(numberArgument(text, 1, 4))),
    'INSTrument:NSELect?': () => selected,
    '[SOURce:]VOLTage': (text) => bank.set(selected, Math.round(numberArgument(text, 0, MAX_V) * 1000) / 1000),
    '[SOURce:]VOLTage?': () => bank.report(selected, bank.setPointV(selected)).toFixed(3),
    '[SOURce:]CURRent': (text) => (channels[selected - 1].limitA = numberArgument(text, 0, 10)),
    '[SOURce:]CURRent?': () => channels[selected - 1].limitA.toFixed(4),
    // Into a short circuit the supply holds its current limit, and the voltage collapses.
    'MEASure:VOLTage?': () =>
      bank.report(selected, bank.isOverloaded(selected) ? 0 : bank.terminalV(selected)).toFixed(3),
    'MEASure:CURRent?': () => (bank.isOverloaded(selected) ? channels[selected - 1].limitA : 0).toFixed(4),
    'OUTPut:SELect': (text) => {
      channels[selected - 1].on = switchArgument(text);
      applySwitches();
    },
    'OUTPut:SELect?': () => Number(channels[selected - 1].on),
    'OUTPut:GENeral': (text) => {
      generalOn = switchArgument(text);
      applySwitches();
    },
    'OUTPut:GENeral?': () => Number(generalOn),
  });
  restart();
  return textSource({
    bank,
    measures: true,
    commandEnd: '\n',
    replyEnd: '\n',
    restart,
    run: (line) => parser.run(line),
    fail: () => parser.fail(),
    switchOff(output) {
      if (output === undefined) generalOn = false;
      else channels[output - 1].on = false;
      applySwitches();
    },
  });
}
