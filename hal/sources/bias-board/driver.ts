import { randomBytes } from 'node:crypto';
import type { BiasDriver, BiasSource, SourceInfo, SourceSettings } from '../../bias-source.js';
import { DeviceError } from '../../device-error.js';
import { linkedSource, numberOutputs } from '../../link/linked-source.js';
import { garbled, type Wire } from '../../link/wire.js';
import { decodeFrame, encodeFrame, PROTOCOL_VERSION, parseGreeting, STATUS, VERSION_AT } from './codec.js';
import { BoardDialogue, type BoardMemory, tripError } from './dialogue.js';
import { type BiasBoardOptions, biasBoardOptions, DAC_MODELS } from './options.js';

export const BIAS_BOARD_BAUD = 115_200;
const START_CAUSES = ['power-on', 'its reset pin', 'its own watchdog, after the firmware hung'];
/** Closing waits this long at most for the permit pin to be lowered. */
const LAST_WORD_MS = 50;

async function identify(wire: Wire, options: BiasBoardOptions, memory: BoardMemory): Promise<BoardDialogue> {
  const tag = randomBytes(4).toString('hex');
  // The first zero ends any half frame that the board is holding.
  const request = Buffer.concat([Buffer.of(0), encodeFrame('H', 0, Buffer.from(tag))]);
  const reply = new RegExp(`\0([^\0]{4}TCDA${tag}[^\0]+)\0`);
  const [, text] = await wire.greet({ request, reply, device: 'a tcda bias board', bootMs: options.bootMs });
  const payload = decodeFrame(Buffer.from(text, 'latin1'), 0)?.payload;
  if (payload && payload[VERSION_AT] !== PROTOCOL_VERSION) {
    const versions = `version ${payload[VERSION_AT]} of the protocol, and this release speaks ${PROTOCOL_VERSION}`;
    throw new DeviceError('wrong-device', `The board speaks ${versions}. Flash it with this release's sketch.`);
  }
  const greeting = payload && parseGreeting(payload);
  if (!greeting?.spanV) throw garbled(request, text);
  const { id, model, outputCount, spanV, zeroCode, startCause, status } = greeting;
  const dac = DAC_MODELS[model - 1] ?? `DAC ${model}`;
  if (options.dac && options.dac !== dac) {
    throw new DeviceError('wrong-device', `Board ${id} is built for the ${dac}, but the rig says ${options.dac}.`);
  }
  const stepV = spanV / 65_536;
  const remarks = [`It was last started by ${START_CAUSES[startCause] ?? 'something unknown'}.`];
  const earlierTrips = status & (STATUS.hostQuiet | STATUS.interlock | STATUS.dacLost);
  if (earlierTrips && !(status & STATUS.interlockOpen)) {
    remarks.push(`${tripError(earlierTrips).message} Starting the controller clears that.`);
  }
  const info: SourceInfo = {
    identity: `Bias board ${id} with ${dac.toUpperCase()}`,
    outputs: numberOutputs(0, outputCount),
    minV: (0 - zeroCode) * stepV,
    maxV: (0xffff - zeroCode) * stepV,
    stepV,
    readBack: 'setpoint',
    toleranceV: stepV / 2,
    setBytes: 18 + 2 * outputCount,
    setsTogether: true,
    remarks: [
      ...remarks,
      `After ${options.watchdogMs} ms of silence it drops its permit pin and ramps to the safe levels.`,
    ],
  };
  const dialogue = new BoardDialogue(info, greeting, memory);
  await dialogue.begin(wire);
  return dialogue;
}

function create(settings: SourceSettings, options: BiasBoardOptions): BiasSource {
  const memory: BoardMemory = { watchdogMs: options.watchdogMs };
  let dialogue: BoardDialogue | undefined;
  const source = linkedSource(settings, {
    baud: BIAS_BOARD_BAUD,
    identity: options.identity,
    async identify(wire) {
      dialogue = undefined;
      dialogue = await identify(wire, options, memory);
      return dialogue;
    },
    failsafe: (run) => ({
      get mayPermit() {
        return dialogue?.mayPermit ?? false;
      },
      setLimits: (limits) => dialogue?.setLimits(limits),
      renew: (isPermitted) => run(async (wire) => dialogue?.renew(wire, isPermitted)),
    }),
  });
  return {
    ...source,
    async close() {
      if (dialogue?.mayPermit) {
        await new Promise<void>((done) => {
          const timer = setTimeout(done, LAST_WORD_MS);
          const end = (): void => done(clearTimeout(timer));
          source.failsafe?.renew(() => false).then(end, end);
        });
      }
      await source.close();
    },
  };
}

export const biasBoardDriver: BiasDriver<BiasBoardOptions> = {
  options: biasBoardOptions,
  openingCaution: () => 'may restart the board, which then ramps its outputs to their safe levels.',
  create,
};
