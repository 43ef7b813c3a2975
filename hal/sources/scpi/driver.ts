import type { BiasDriver, SourceInfo, SourceRange } from '../../bias-source.js';
import { DeviceError } from '../../device-error.js';
import { ANY_LINE } from '../../link/framing.js';
import { type Dialogue, linkedSource, numberOutputs } from '../../link/linked-source.js';
import { tryAsking } from '../../link/text.js';
import { quoteBytes } from '../../link/trace.js';
import type { Wire } from '../../link/wire.js';
import { askIdentity, takeErrors, tell } from './codec.js';
import { ScpiDialogue, type StateQueries } from './dialogue.js';
import { MODELS } from './models.js';
import { LINE_ENDS, type ScpiOptions, scpiOptions } from './options.js';
import {
  givenStateQueries,
  likelyStateQueries,
  parseState,
  queryThatSwitchesOn,
  stateQueriesOfModel,
} from './switches.js';
import { fill, type StateQuery } from './templates.js';

export const SCPI_BAUD = 115_200;

/** What a source keeps from one connection to the next. */
interface Learnt {
  readonly inUse: Set<number>;
  /** By identity. A query that a supply has once answered is not given up because a later reply is lost. */
  readonly stateQueries: Map<string, StateQueries>;
}

function rangeOf({ firstOutput, outputs, minV, maxV, outputMaxV }: ScpiOptions): SourceRange {
  return { outputs: numberOutputs(firstOutput, outputs), minV, maxV, ...(outputMaxV && { outputMaxV }) };
}

function readBackOf({ commands, readBack }: ScpiOptions): SourceInfo['readBack'] {
  if (!commands.read) return 'acknowledged';
  return readBack ?? (/^:?meas/i.test(commands.read) ? 'measured' : 'setpoint');
}

/** The rig's state queries, or else those of the first likely set that the supply answers. */
async function findStateQueries(wire: Wire, identity: string, options: ScpiOptions): Promise<readonly StateQuery[]> {
  const { commands, firstOutput, outputs, lineEnd } = options;
  if (commands.state !== undefined) return givenStateQueries(commands);
  const answers = async (query: string): Promise<boolean> =>
    (await tryAsking(wire, fill(query, firstOutput) + LINE_ENDS[lineEnd], parseState, ANY_LINE)) !== undefined;
  for (const queries of likelyStateQueries(identity, commands, outputs)) {
    const known: string[] = [];
    for (const query of queries) if (await answers(query)) known.push(query);
    if (known.length === 0) continue;
    // A lost or misplaced reply must not leave one of two switches unwatched.
    if (queries.join() === stateQueriesOfModel(identity)?.join()) return queries;
    for (const query of queries) if (!known.includes(query) && (await answers(query))) known.push(query);
    return known;
  }
  return [];
}

/** A set-up command that is refused could leave a reading meaning something else, so it ends the connecting. */
async function setUp(wire: Wire, options: ScpiOptions): Promise<void> {
  const { connect, close } = options.commands;
  if (close) wire.sendOnClosing(close + LINE_ENDS[options.lineEnd]);
  if (connect.length === 0) return;
  const sendAll = async (): Promise<string[]> => {
    for (const command of connect) await tell(wire, options, command);
    return takeErrors(wire, options);
  };
  // A supply may answer nothing more until `SYST:REM`, so old errors are not cleared first. A second try tells.
  const [error] = (await sendAll()).length > 0 ? await sendAll() : [];
  if (error) throw new DeviceError('rejected', `The supply refused one of "commands.connect": ${quoteBytes(error)}.`);
}

async function identify(wire: Wire, options: ScpiOptions, learnt: Learnt): Promise<Dialogue> {
  const { model, commands, stepV, maxV, minV } = options;
  const identity = await askIdentity(wire, options);
  // The rig's `identity` may be a serial number alone, and the model's ranges hold for that model only.
  if (model && !identity.toUpperCase().includes(MODELS[model].options.identity)) {
    throw new DeviceError('wrong-device', `The supply is ${quoteBytes(identity)}, but the rig expects model ${model}.`);
  }
  const unsafe = queryThatSwitchesOn(identity, commands);
  if (unsafe) {
    const advice = 'It was not sent. Write "model: 2400" in place of the commands';
    throw new DeviceError('rejected', `${quoteBytes(unsafe)} switches a Keithley 2400's output on. ${advice}.`);
  }
  await setUp(wire, options);
  const known = learnt.stateQueries.get(identity);
  const found = known?.isAnswered ? known.queries : await findStateQueries(wire, identity, options);
  // A late reply can make a query seem known, and a lost one unknown. So they are sought anew until they are seen to work.
  const state = { queries: found.length > 0 ? found : (known?.queries ?? []), isAnswered: known?.isAnswered ?? false };
  learnt.stateQueries.set(identity, state);
  // Errors from before this connection, or from a query that the supply does not know, are no fault.
  await takeErrors(wire, options);
  const info: SourceInfo = {
    ...rangeOf(options),
    identity,
    stepV,
    readBack: readBackOf(options),
    toleranceV: options.toleranceV ?? Math.max(2 * stepV, (maxV - minV) / 1000),
    ...(options.pauseMs > 0 && { setPauseMs: options.pauseMs }),
    // Its pauses, not its bytes, set the pace.
    ...(options.lineEnd === 'none' && { setBytes: commands.set.length }),
    switchesOn: commands.enable.length > 0,
    ...(state.queries.length === 0 && {
      unseenOff: 'It is not asked whether its outputs are on. Give its query for that as "commands.state".',
    }),
  };
  return new ScpiDialogue(info, options, state, learnt.inUse);
}

export const scpiDriver: BiasDriver<ScpiOptions> = {
  options: scpiOptions,
  knownRange: rangeOf,
  create(settings, options) {
    const learnt: Learnt = { inUse: new Set(), stateQueries: new Map() };
    return linkedSource(settings, {
      baud: (options.model && MODELS[options.model].baud) ?? SCPI_BAUD,
      rtscts: options.rtscts,
      identify: (wire) => identify(wire, options, learnt),
    });
  },
};
