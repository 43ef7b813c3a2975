import { lstatSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { InputError } from '../../../sim/base/input-error.js';
import { fileError } from '../../config/files/file-error.js';
import { writeAtomically } from '../../config/files/write-atomically.js';
import { packagePath } from '../../config/host/package-path.js';
import { parseRig } from '../../config/rig/load.js';
import { casesOf } from '../hil/cases.js';
import { parseHilPlan } from '../hil/plan.js';
import { planText, programText, rigText } from './file-texts.js';
import type { BenchAnswers } from './interview.js';

const [RIG, PLAN, PROGRAM] = ['rig.yaml', 'plan.yaml', 'program.yaml'];
const SCHEMAS = 'schemas';

/** A link that leads nowhere is there too. */
function isThere(path: string): boolean {
  try {
    return lstatSync(path) !== undefined;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return false;
    throw fileError(error, 'write', path);
  }
}

/** Refuses a folder in which a file would be replaced. */
export function requireRoom(folder: string): void {
  const taken = [RIG, PLAN, PROGRAM].filter((name) => isThere(join(folder, name)));
  if (taken.length > 0) {
    throw new InputError(`${folder} already has ${taken.join(', ')}. Nothing was written; name another folder.`);
  }
}

/**
 * Writes a rig, a test plan and a scan program, once they are seen to load. The schemas are copied beside them, so that an
 * editor finds them with no network, wherever the folder goes.
 * @returns The paths written.
 */
export async function writeWorkingFolder(folder: string, bench: BenchAnswers): Promise<string[]> {
  const name =
    basename(resolve(folder))
      .replace(/\p{Cc}/gu, ' ')
      .slice(0, 64)
      .trim() || 'bench';
  const [rig, plan] = [rigText(name, bench), planText(bench)];
  casesOf(parseHilPlan(plan, join(folder, PLAN)), await parseRig(rig, join(folder, RIG)));
  const schemas = readdirSync(packagePath('dist', SCHEMAS))
    .map((file) => join(SCHEMAS, file))
    .filter((file) => !isThere(join(folder, file)))
    .map((file) => [file, readFileSync(packagePath('dist', file), 'utf8')]);
  const files = [...schemas, [RIG, rig], [PLAN, plan], [PROGRAM, programText(bench)]];
  requireRoom(folder);
  for (const [file, text] of files) writeAtomically(join(folder, file), text);
  return files.map(([file]) => join(folder, file));
}
