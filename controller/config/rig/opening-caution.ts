import { EMULATOR_PORT, type RigSource } from './rig.js';

/** What merely opening this source's port may do to its outputs. Show it before connecting. */
export function openingCaution({ maker, options, port }: RigSource): string | undefined {
  const caution = port === EMULATOR_PORT ? undefined : maker.openingCaution?.(options);
  return caution && `Opening ${port} ${caution}`;
}
