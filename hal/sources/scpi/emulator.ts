import type { Load } from '../../bias-source.js';
import type { EmulatedDevice } from '../../emulation/device.js';
import { identityHolding } from '../../emulation/identity.js';
import { ScpiParser } from '../../emulation/scpi-parser.js';
import { textSource } from '../../emulation/text-source.js';
import { describedSupply } from './described-supply.js';
import { EMULATED_MODELS, type EmulatedModel } from './emulated-models.js';
import { EmulatedSupply } from './emulated-supply.js';
import type { ScpiOptions } from './options.js';
import { givenStateQueries } from './switches.js';
import { fill, queryText, selectedQuery } from './templates.js';

const USUAL_SERIAL = '012345678';
const MAX_UNENDED_BYTES = 64;

/** With the serial number that makes the supply the one that the rig expects. */
function identityFor({ identity, model }: ScpiOptions, emulated: EmulatedModel): string {
  const serial = /(?:^|,)(\d+)(?:,|$)/.exec(identity)?.[1] ?? USUAL_SERIAL;
  return identityHolding(identity, [USUAL_SERIAL, serial, ...(model ? [identity] : [])].map(emulated.identity));
}

/** Whether a supply that the rig describes by hand could be an HMP4040, by its identity, range and commands. */
function couldBeHmp(options: ScpiOptions): boolean {
  const { identity, firstOutput, outputs, minV, maxV, lineEnd, commands } = options;
  const hmp = EMULATED_MODELS.HMP4040;
  if (firstOutput !== 1 || outputs > hmp.maxV.length || minV < 0 || maxV > hmp.maxV[0]) return false;
  if (lineEnd === 'none' || !identityFor(options, hmp).toLowerCase().includes(identity.toLowerCase())) return false;
  const supply = new EmulatedSupply(hmp.maxV, 0, { drive: () => {}, isOverloaded: () => false });
  const parser: ScpiParser = new ScpiParser({ '*IDN?': () => '', ...hmp.commands(supply, () => parser.takeError()) });
  const { identify, connect, select, set, read, setPoint, enable, errors } = commands;
  const queries = [select && selectedQuery(commands), ...givenStateQueries(commands).map(queryText)];
  return [identify, ...connect, select, set, read, setPoint, ...enable, errors, ...queries].every((template) => {
    if (template) parser.run(fill(template, 1));
    return parser.takeError().startsWith('0');
  });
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
 * The rig's `model` or, with none, the supply that its keys describe. Its outputs start off if the rig has commands to
 * enable them, and otherwise on, as if from the front panel.
 */
export function scpiEmulator(options: ScpiOptions, load: Load): EmulatedDevice {
  if (!options.model && !couldBeHmp(options)) {
    const { device, wholeCommand } = describedSupply(options, load);
    return inLines(device, wholeCommand);
  }
  const model = EMULATED_MODELS[options.model ?? 'HMP4040'];
  const supply = new EmulatedSupply(model.maxV, model.minV ?? 0, load);
  const startsOn = options.commands.enable.length === 0;
  const restart = (): void => {
    supply.restart(startsOn, startsOn || !model.hasGeneralSwitch);
    parser.clearErrors();
  };
  const parser: ScpiParser = new ScpiParser({
    '*IDN?': () => identityFor(options, model),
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
