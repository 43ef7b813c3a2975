import type { Load } from '../../bias-source.js';
import type { EmulatedDevice } from '../../emulation/device.js';
import { OutputBank } from '../../emulation/output-bank.js';
import { numberArgument, ScpiError, ScpiParser } from '../../emulation/scpi-parser.js';
import { textSource } from '../../emulation/text-source.js';
import { numberOutputs } from '../../link/linked-source.js';
import { formatLevel } from './codec.js';
import type { ScpiOptions } from './options.js';
import { givenStateQueries } from './switches.js';
import { queryText, type StateQuery, selectedQuery } from './templates.js';

/** @param output The one that the command names, or else the selected one. */
type TemplateAction = (output: number, volts: string) => unknown;

function patternOf(template: string, { levelWidth, lineEnd }: ScpiOptions): string {
  const isUnended = lineEnd === 'none';
  return template
    .replace(/[^\w {}]/g, '\\$&')
    .replace('{output}', '(?<output>\\d+)')
    .replaceAll('{output}', '\\d+')
    .replace('{volts}', `(?<volts>[-\\d.]${isUnended ? `{${levelWidth}}` : '+'})`);
}

/**
 * A supply with the rig's identity, outputs and range, which knows the rig's commands and no others. It cannot show
 * whether the real one knows them.
 * @returns Also what matches the first whole command in a stream that has no line ends.
 */
export function describedSupply(options: ScpiOptions, load: Load): { device: EmulatedDevice; wholeCommand?: RegExp } {
  const { commands, firstOutput, minV, maxV, outputMaxV, lineEnd } = options;
  const bank = new OutputBank(numberOutputs(firstOutput, options.outputs), load);
  const errors = new ScpiParser({});
  const measures = options.readBack ? options.readBack === 'measured' : /^:?meas/i.test(commands.read ?? '');
  const on = new Set<number>();
  let selected = firstOutput;

  const switchTo = (isOn: boolean, outputs: readonly number[]): void => {
    for (const output of outputs) {
      if (isOn) on.add(output);
      else on.delete(output);
      bank.switch(output, isOn);
    }
  };
  const restart = (): void => {
    selected = firstOutput;
    errors.clearErrors();
    bank.restart(false);
    switchTo(commands.enable.length === 0, bank.outputs);
  };
  const report = (output: number, volts: number): unknown => formatLevel(bank.report(output, volts), options);
  const setPoint: TemplateAction = (output) => report(output, bank.setPointV(output));
  const measure: TemplateAction = (output) => report(output, bank.isOverloaded(output) ? 0 : bank.terminalV(output));
  const state = (query: StateQuery, output: number): unknown => {
    if (typeof query === 'string') return Number(on.has(output));
    const word = [...on].reduce((bits, each) => bits | (1 << query.onBits[each - firstOutput]), 0);
    return query.format === 'hex' ? word.toString(16) : String.fromCharCode(word & 0xff);
  };
  const lastEnable = commands.enable.at(-1);
  const enablesOne = commands.select !== undefined || lastEnable?.includes('{output}');
  const accepted: TemplateAction = () => {};
  const actions: (readonly [template: string | false | undefined, TemplateAction])[] = [
    [commands.identify, () => `Emulated supply, ${options.identity}`],
    [commands.errors, () => errors.takeError()],
    [commands.select, (output) => (selected = output)],
    [commands.select && selectedQuery(commands), () => selected],
    [
      commands.set,
      (output, volts) => bank.set(output, numberArgument(volts, minV, outputMaxV?.[output - firstOutput] ?? maxV)),
    ],
    [commands.setPoint, setPoint],
    [commands.read, measures ? measure : setPoint],
    [lastEnable, (output) => switchTo(true, enablesOne ? [output] : bank.outputs)],
    ...givenStateQueries(commands).map(
      (query) => [queryText(query), (output: number) => state(query, output)] as const,
    ),
    ...[...commands.connect, ...commands.enable, commands.close].map((template) => [template, accepted] as const),
  ];
  const known = actions.flatMap(([template, act]) =>
    template ? { act, source: patternOf(template, options), isQuery: template.includes('?') } : [],
  );
  const lines = known.map((command) => ({ ...command, pattern: new RegExp(`^${command.source}$`, 'i') }));

  const run = (line: string): string | undefined => {
    if (line === '') return undefined;
    const command = lines.find(({ pattern }) => pattern.test(line));
    const { output = selected, volts = '' } = command?.pattern.exec(line)?.groups ?? {};
    try {
      if (!command) throw new ScpiError(-113, 'Undefined header');
      if (!bank.has(Number(output))) throw new ScpiError(-114, 'Header suffix out of range');
      const reply = command.act(Number(output), volts);
      return command.isQuery ? String(reply) : undefined;
    } catch (error) {
      if (!(error instanceof ScpiError)) throw error;
      return errors.fail(error);
    }
  };
  restart();
  const device = textSource({
    bank,
    measures,
    commandEnd: '\n',
    replyEnd: lineEnd === 'none' ? '' : '\n',
    restart,
    run,
    fail: () => errors.fail(),
    switchOff: (output) => switchTo(false, bank.chosen(output)),
  });
  const anyCommand = known.map(({ source }) => source.replace(/\?<\w+>/g, '?:')).sort((a, b) => b.length - a.length);
  return { device, wholeCommand: lineEnd === 'none' ? new RegExp(`(${anyCommand.join('|')})`, 'i') : undefined };
}
