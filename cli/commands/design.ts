import { Command } from 'commander';

export function define(): Command {
  return new Command('design').description('list, show, copy, export and optimise array designs');
}
