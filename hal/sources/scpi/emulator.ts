import type { Load } from '../../bias-source.js';
import type { EmulatedDevice } from '../../emulation/device.js';
import { ScpiParser } from '../../emulation/scpi-parser.js';
import { textSource } from '../../emulation/text-source.js';
import { EMULATED_MODELS, type EmulatedModel } from './emulated-models.js';
import { EmulatedSupply } from './emulated-supply.js';
import type { ScpiOptions } from './options.js';

const USUAL_SERIAL = '012345678';
const MAX_UNENDED_BYTES = 64;

/** The serial number that makes the supply the one that the rig expects. */
function serialFor({ identity, model }: ScpiOptions, emulated: EmulatedModel): string {
  if (emulated.identity(USUAL_SERIAL).toLowerCase().includes(identity.toLowerCase())) return USUAL_SERIAL;
  return /(?:^|,)(\d+)(?:,|$)/.exec(identity)?.[1] ?? (model ? identity : USUAL_SERIAL);
}

/** Gives each command a line of its own, whether it came with CR, LF or no end at all. */
function inLines(device: EmulatedDevice, wholeCommand?: RegExp): EmulatedDevice {
  let pending = '';
  const take = (text: string): string => {
    if (!wholeCommand) return text.replaceAll('\r', '\n');
    let lines = '';
    pending += text;
    for (let match = wholeCommand.exec(pending); match; match = wholeCommand.exec(pending)) {
      lines += `${match.slice(1).join(' ')}\n`;
      pending = pending.slice(match.index + match[0].length);
    }
    pending = pending.slice(-MAX_UNENDED_BYTES);
    return lines;
  };
  return {
    ...device,
    receive: (bytes, reply) => device.receive(Buffer.from(take(bytes.toString('latin1')), 'latin1'), reply),
  };
}

/**
 * The rig's `model` or, with none, an HMP4040 whatever templates the rig has. Its outputs start off if the rig has
 * commands to enable them, and otherwise on, as if from the front panel.
 */
export function scpiEmulator(options: ScpiOptions, load: Load): EmulatedDevice {
  const model = EMULATED_MODELS[options.model ?? 'HMP4040'];
  const supply = new EmulatedSupply(model.maxV, model.minV ?? 0, load);
  const startsOn = options.commands.enable.length === 0;
  const restart = (): void => {
    supply.restart(startsOn, startsOn || !model.hasGeneralSwitch);
    parser.clearErrors();
  };
  const parser: ScpiParser = new ScpiParser({
    '*IDN?': () => model.identity(serialFor(options, model)),
    '*RST': restart,
    ...model.commands(supply, () => parser.takeError()),
  });
  restart();
  const device = textSource({
    bank: supply.bank,
    measures: true,
    commandEnd: '\n',
    replyEnd: model.replyEnd ?? '\n',
    restart,
    run: (line) => parser.run(line),
    fail: () => parser.fail(),
    switchOff(output) {
      if (output === undefined && model.hasGeneralSwitch) return supply.switchGeneral(false);
      for (const chosen of supply.bank.chosen(output)) supply.switch(chosen, false);
    },
  });
  return inLines(device, model.wholeCommand);
}
