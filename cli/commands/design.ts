import { Command } from 'commander';
import { loadSubCommands } from '../sub-commands.js';

const subCommands = await loadSubCommands('design');

export function define(): Command {
  const command = new Command('design').description('list, show, copy, export and optimise array designs');
  for (const subCommand of subCommands) command.addCommand(subCommand);
  return command;
}
