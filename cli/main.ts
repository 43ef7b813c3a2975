#!/usr/bin/env node
import { readdirSync, readFileSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { packagePath } from '../controller/config/host/package-path.js';
import { printErrorJson, reportFailure } from './terminal/output.js';

/** Each file in `commands/` defines the command of its name, and a folder of that name holds its sub-commands. */
interface CommandModule {
  define(): Command;
}

/** Loads only the command that was asked for, which keeps start-up short; help needs them all. `run` is the default. */
async function addCommands(parent: Command, folder: string, [asked, ...rest]: readonly string[]): Promise<void> {
  const entries = readdirSync(new URL(folder, import.meta.url));
  const names = entries.flatMap((file) => /^([a-z-]+)\.[jt]s$/.exec(file)?.[1] ?? []);
  const load = async (name: string): Promise<Command> => {
    const command = ((await import(`./${folder}/${name}.js`)) as CommandModule).define();
    if (entries.includes(name)) await addCommands(command, `${folder}/${name}`, name === asked ? rest : []);
    return command;
  };
  for (const command of await Promise.all((asked && names.includes(asked) ? [asked] : names).map(load))) {
    parent.addCommand(command, { isDefault: command.name() === 'run' });
  }
}

function applyConventions(command: Command): void {
  command.exitOverride();
  if (command.commands.length === 0) command.option('--json', 'print the result as JSON');
  command.commands.forEach(applyConventions);
}

const { version, description } = JSON.parse(readFileSync(packagePath('package.json'), 'utf8')) as Record<
  string,
  string
>;
const program = new Command('tcda').description(description).version(version);
// A reader that has seen enough, such as `head`, is no failure, and must not cut a park short.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE' && error.code !== 'EIO') throw error;
  });
}

const json = process.argv.includes('--json');

try {
  await addCommands(program, 'commands', process.argv.slice(2));
  applyConventions(program);
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof CommanderError)) process.exitCode = reportFailure(error, json);
  else if (error.exitCode !== 0) {
    // Commander has printed its own message.
    if (json) printErrorJson('usage', error.message);
    process.exitCode = 2;
  }
}
