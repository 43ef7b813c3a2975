// How a supply's outputs are switched, as far as its rig's templates and its identity tell.
import { headerOf, queryText, type StateQuery, type Templates } from './templates.js';

/** Supplies on which the standard query misleads: an HMP has two switches in series, and a 2230's is for all outputs. */
const STATE_BY_MODEL: readonly (readonly [RegExp, readonly string[]])[] = [
  [/\bHMP\d{4}/i, ['OUTP:SEL?', 'OUTP:GEN?']],
  [/keithley.*\b22[23]\d/i, ['CHAN:OUTP?']],
];

/** `OUTP CH1,ON` gives `OUTP? CH1`. A command that is not a switch gives nothing. */
function queryFormOf(template: string): string[] {
  const header = headerOf(template);
  const values = template.slice(header.length).split(',');
  const on = values.map((value) => /^(?:1|on)$/i.test(value.trim())).lastIndexOf(true);
  if (on < 0 || !/(?:^|:)(?:out|op)/i.test(header)) return [];
  const address = values.filter((_, index) => index !== on).join(',');
  return [`${header}? ${address.trim()}`.trim()];
}

/** SCPI's `OUTP?`, with the output named as the rig's other commands name it. */
function standardQueries({ set, read = '', select }: Templates, outputCount: number): string[] {
  const named = `${set} ${read}`;
  if (named.includes('(@{output})')) return ['OUTP? (@{output})'];
  if (/CH\{output\}/i.test(named)) return ['OUTP? CH{output}'];
  if (select || outputCount === 1) return ['OUTP?'];
  return ['OUTP? CH{output}', 'OUTP{output}?'];
}

export function stateQueriesOfModel(identity: string): readonly string[] | undefined {
  return STATE_BY_MODEL.find(([model]) => model.test(identity))?.[1];
}

/** Sets of queries that may say whether an output is on, the likeliest first. */
export function likelyStateQueries(identity: string, commands: Templates, outputCount: number): (readonly string[])[] {
  const sets = [
    stateQueriesOfModel(identity) ?? [],
    commands.enable.flatMap(queryFormOf),
    ...standardQueries(commands, outputCount).map((query) => [query]),
  ];
  return [...new Map(sets.filter((set) => set.length > 0).map((set) => [set.join(), set])).values()];
}

export function givenStateQueries({ state }: Templates): readonly StateQuery[] {
  return state ? [state].flat() : [];
}

export function parseState(reply: string): boolean | undefined {
  if (/^(?:\+?1|on)$/i.test(reply)) return true;
  return /^(?:\+?0|off)$/i.test(reply) ? false : undefined;
}

/** Whether an `enable` command may switch on more than the output that it is sent for, as `OUTP:GEN 1` does. */
export function maySwitchOthers(template: string, { select }: Templates): boolean {
  const header = headerOf(template);
  if (template.includes('{output}') || /curr|volt|sens|syst|form/i.test(header)) return false;
  return !(select && /sel|chan/i.test(header));
}

/** On a Keithley 2400 to 2440, any `MEAS` query switches the output on and leaves it on (its manual, p. 17-5). */
export function queryThatSwitchesOn(identity: string, commands: Templates): string | undefined {
  if (!/keithley.*model +24[0-4]\d/i.test(identity)) return undefined;
  const { read, setPoint, selected, errors } = commands;
  return [read, setPoint, selected, errors, ...givenStateQueries(commands).map(queryText)].find(
    (query): query is string => !!query && /^:?meas/i.test(query),
  );
}
