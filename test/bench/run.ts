// Runs every *.bench.ts here, each in a process of its own. Arguments select files by part of their name.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';

const here = fileURLToPath(new URL('.', import.meta.url));
const wanted = process.argv.slice(2);
/** Each takes minutes. */
const ONLY_BY_NAME = ['geometry-search.bench.ts', 'nec2c.bench.ts', 'openems.bench.ts'];
const isWanted = (file: string) =>
  wanted.length === 0 ? !ONLY_BY_NAME.includes(file) : wanted.some((word) => file.includes(word));
const files = readdirSync(here).filter((file) => file.endsWith('.bench.ts') && isWanted(file));
if (files.length === 0) {
  console.error(`No benchmark matches ${wanted.join(', ')}.`);
  process.exit(2);
}

console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}`);
const missed = files.filter((file) => {
  console.log(`\n${file}`);
  return spawnSync(process.execPath, ['--import', 'tsx', here + file], { stdio: 'inherit' }).status !== 0;
});
console.log(missed.length === 0 ? '\nEvery target was met.' : `\nMissed a target: ${missed.join(', ')}`);
process.exitCode = missed.length === 0 ? 0 : 1;
