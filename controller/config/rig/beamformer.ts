import { resolve } from 'node:path';
import { z } from 'zod';
import type { BeamformerDriver } from '../../../hal/beamformer.js';
import { findBeamformer } from '../../../hal/beamformers/drivers.js';
import { InputError } from '../../../sim/base/input-error.js';
import type { Document } from '../files/document.js';

const DEFAULT_TIMEOUT_MS = 5000;

/** Loose, because each driver checks its own keys. */
export const beamformerSchema = z.looseObject({
  driver: z.string().min(1).max(64),
  timeoutMs: z.number().min(1).max(3_600_000).optional(),
});

/** A rig's `beamformer` section, checked. */
export interface RigBeamformer {
  readonly driver: string;
  /** The driver of that name, and its own keys as it parsed them. */
  readonly maker: BeamformerDriver;
  readonly options: unknown;
  /** Deadline for one call. */
  readonly timeoutMs: number;
  /** The rig file's folder. */
  readonly folder: string;
}

/** Finds the beamformer's driver and has it check its own keys. */
export async function readBeamformer(
  document: Document<{ beamformer?: z.output<typeof beamformerSchema> }>,
  folder: string,
): Promise<RigBeamformer | undefined> {
  const entry = document.value.beamformer;
  if (!entry) return undefined;
  const { driver, maker } = await findBeamformer(entry.driver).catch((error: unknown) => {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`${document.where(['beamformer', 'driver'])}: ${error.message}`);
  });
  const options = document.check(['beamformer'], maker.options ?? z.strictObject({}));
  const timeoutMs = entry.timeoutMs ?? maker.timeoutMs ?? DEFAULT_TIMEOUT_MS;
  return { driver, maker, options, timeoutMs, folder: resolve(folder) };
}
