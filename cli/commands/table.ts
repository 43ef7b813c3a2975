import { Command } from 'commander';

export function define(): Command {
  return new Command('table').description('build, verify and export tables of bias against scan angle');
}
