import { readdirSync } from 'node:fs';
import type { Command } from 'commander';

/** The commands defined by the files in `commands/PARENT/`, one each. */
export async function loadSubCommands(parent: string): Promise<Command[]> {
  const names = readdirSync(new URL(`commands/${parent}`, import.meta.url)).flatMap(
    (file) => /^([a-z-]+)\.[jt]s$/.exec(file)?.[1] ?? [],
  );
  const modules: { define(): Command }[] = await Promise.all(
    names.map((name) => import(`./commands/${parent}/${name}.js`)),
  );
  return modules.map((module) => module.define());
}
