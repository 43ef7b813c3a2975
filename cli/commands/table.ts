import { Command } from 'commander';
import { loadSubCommands } from '../sub-commands.js';

const subCommands = await loadSubCommands('table');

export function define(): Command {
  const command = new Command('table').description('build, verify and export tables of bias against scan angle');
  for (const subCommand of subCommands) command.addCommand(subCommand);
  return command;
}
