import type { BiasDriver, SourceInfo, SourceRange } from '../../bias-source.js';
import { DeviceError } from '../../device-error.js';
import { type Dialogue, linkedSource, numberOutputs } from '../../link/linked-source.js';
import { tryAsking } from '../../link/text.js';
import { quoteBytes } from '../../link/trace.js';
import type { Wire } from '../../link/wire.js';
import { ScpiDialogue, type StateQueries, takeErrors } from './dialogue.js';
import { LINE_ENDS, type ScpiOptions, scpiOptions } from './options.js';
import { likelyStateQueries, parseState, queryThatSwitchesOn, stateQueriesOfModel } from './switches.js';
import { fill } from './templates.js';

export const SCPI_BAUD = 115_200;

/** What a source keeps from one connection to the next. */
interface Learnt {
  readonly inUse: Set<number>;
  /** By identity. A query that a supply has once answered is not given up because a later reply is lost. */
  readonly stateQueries: Map<string, StateQueries>;
}

function rangeOf({ firstOutput, outputs, minV, maxV }: ScpiOptions): SourceRange {
  return { outputs: numberOutputs(firstOutput, outputs), minV, maxV };
}

function readBackOf({ commands, readBack }: ScpiOptions): SourceInfo['readBack'] {
  if (!commands.read) return 'acknowledged';
  return readBack ?? (/^:?meas/i.test(commands.read) ? 'measured' : 'setpoint');
}

/** The rig's state queries, or else those of the first likely set that the supply answers. */
async function findStateQueries(wire: Wire, identity: string, options: ScpiOptions): Promise<readonly string[]> {
  const { commands, firstOutput, outputs, lineEnd } = options;
  if (commands.state !== undefined) return commands.state || [];
  const answers = async (query: string): Promise<boolean> =>
    (await tryAsking(wire, fill(query, firstOutput) + LINE_ENDS[lineEnd], parseState)) !== undefined;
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

async function identify(wire: Wire, options: ScpiOptions, learnt: Learnt): Promise<Dialogue> {
  const { commands, stepV, maxV, minV } = options;
  const expected = options.identity.replace(/\W/g, '\\$&');
  const [line] = await wire.greet({
    request: commands.identify + LINE_ENDS[options.lineEnd],
    reply: new RegExp(`[ -~]{0,120}${expected}[ -~]*\\r?\\n`, 'i'),
    device: quoteBytes(options.identity),
  });
  const identity = line.trim();
  const unsafe = queryThatSwitchesOn(identity, commands);
  if (unsafe) {
    const advice = 'It was not sent. Read the set point with ":SOUR:VOLT?" instead';
    throw new DeviceError('rejected', `${quoteBytes(unsafe)} switches a Keithley 2400's output on. ${advice}.`);
  }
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
      baud: SCPI_BAUD,
      rtscts: options.rtscts,
      identify: (wire) => identify(wire, options, learnt),
    });
  },
};
