import { Command } from 'commander';
import { loadSubCommands } from '../sub-commands.js';

const subCommands = await loadSubCommands('calibrate');

export function define(): Command {
  const command = new Command('calibrate')
    .description("fit the array's real diodes from an analyser's sweeps, and rebuild the table")
    .addHelpText('after', '\nWith no command, "run" is meant: "tcda calibrate run --help" lists its options.');
  for (const subCommand of subCommands) command.addCommand(subCommand, { isDefault: subCommand.name() === 'run' });
  return command;
}
