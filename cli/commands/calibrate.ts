import { Command } from 'commander';

export function define(): Command {
  return new Command('calibrate')
    .description("fit the array's real diodes from an analyser's sweeps, and rebuild the table")
    .addHelpText('after', '\nWith no command, "run" is meant: "tcda calibrate run --help" lists its options.');
}
