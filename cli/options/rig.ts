import type { Command } from 'commander';
import { resolveDataDir } from '../../controller/config/host/package-path.js';
import { loadRig } from '../../controller/config/rig/load.js';
import type { Rig } from '../../controller/config/rig/rig.js';
import { type OutputOptions, printProgress } from '../terminal/output.js';

export interface RigFlags extends OutputOptions {
  readonly rig?: string;
  readonly design?: string;
  /** In dBm, on the commands that choose a bias. */
  readonly power?: number;
  readonly dataDir?: string;
  readonly emulate?: boolean;
}

export const EMULATE_FLAG = ['--emulate', 'rehearse the rig on emulators, and open none of its ports'] as const;

/** Said first, since "parked" or "passed" from a rehearsal would mislead someone at a live bench. */
export function announceRehearsal({ rehearses }: Rig): void {
  if (rehearses) printProgress('This is a rehearsal on emulators. Nothing is sent to the real bench.');
}

export function addRigFlags(command: Command): Command {
  return command
    .option('--rig <file>', 'the bench (default: the simulated 8×8 array)')
    .option(...EMULATE_FLAG)
    .option('--design <name|file>', "in place of the rig's design (default: wide70)")
    .option('--data-dir <dir>', 'where tables, calibrations and run logs are kept (default: ~/.tcda)');
}

export async function readRigFlags(flags: RigFlags): Promise<{ rig: Rig; dataDir: string }> {
  const rig = await loadRig(flags.rig, { design: flags.design, emulate: flags.emulate, powerDbm: flags.power });
  announceRehearsal(rig);
  return { rig, dataDir: resolveDataDir(flags.dataDir) };
}
