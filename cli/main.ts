#!/usr/bin/env node
import { readdirSync, readFileSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { packagePath } from '../controller/package-path.js';
import { printErrorJson, reportFailure } from './output.js';

/** Each file in `commands/` defines the command of its name. */
interface CommandModule {
  define(): Command;
}

/** Loads only the command that was asked for, which keeps start-up short; help needs them all. */
async function loadCommands(asked: string | undefined): Promise<Command[]> {
  const names = readdirSync(new URL('commands', import.meta.url))
    .map((file) => /^([a-z-]+)\.[jt]s$/.exec(file)?.[1])
    .filter((name) => name !== undefined);
  const wanted = asked !== undefined && names.includes(asked) ? [asked] : names;
  const modules: CommandModule[] = await Promise.all(wanted.map((name) => import(`./commands/${name}.js`)));
  return modules.map((module) => module.define());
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
  for (const command of await loadCommands(process.argv[2])) program.addCommand(command);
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
