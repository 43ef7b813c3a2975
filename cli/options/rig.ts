import type { Command } from 'commander';
import { resolveDataDir } from '../../controller/config/host/package-path.js';
import { loadRig } from '../../controller/config/rig/load.js';
import type { Rig } from '../../controller/config/rig/rig.js';
import type { OutputOptions } from '../terminal/output.js';

export interface RigFlags extends OutputOptions {
  readonly rig?: string;
  readonly design?: string;
  readonly dataDir?: string;
}

export function addRigFlags(command: Command): Command {
  return command
    .option('--rig <file>', 'the bench (default: the simulated 8×8 array)')
    .option('--design <name|file>', "in place of the rig's design (default: wide70)")
    .option('--data-dir <dir>', 'where tables, calibrations and run logs are kept (default: ~/.tcda)');
}

export async function readRigFlags(flags: RigFlags): Promise<{ rig: Rig; dataDir: string }> {
  return { rig: await loadRig(flags.rig, { design: flags.design }), dataDir: resolveDataDir(flags.dataDir) };
}
