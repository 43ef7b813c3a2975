import { type EmulatedDevice, LineBuffer } from '../emulation/device.js';
import { parseDecimal } from '../link/text.js';
import type { TurntableInfo } from '../turntable.js';

/** Far faster than a real one, to keep a rehearsal short. */
const DEG_PER_S = 360;
const INVALID = 'RPRT -1';

/** A turntable behind `rotctld`, as far as the driver speaks to one. It starts at rest, midway between its limits. */
export function rotctldEmulator({ minDeg, maxDeg }: TurntableInfo): EmulatedDevice {
  const lines = new LineBuffer('\n');
  let move = { fromDeg: (minDeg + maxDeg) / 2, toDeg: (minDeg + maxDeg) / 2, sinceMs: 0 };
  const azimuthDeg = (): number => {
    const reachDeg = (DEG_PER_S * (performance.now() - move.sinceMs)) / 1000;
    return Math.max(move.fromDeg - reachDeg, Math.min(move.fromDeg + reachDeg, move.toDeg));
  };
  const turnTo = (toDeg?: number): string => {
    if (toDeg === undefined || toDeg < minDeg || toDeg > maxDeg) return INVALID;
    move = { fromDeg: azimuthDeg(), toDeg, sinceMs: performance.now() };
    return 'RPRT 0';
  };
  const run = ([command, azimuth = '']: string[]): string => {
    if (command === 'p') return `${azimuthDeg().toFixed(2)}\n0.00`;
    if (command === 'P') return turnTo(parseDecimal(azimuth));
    if (command === 'S') return turnTo(azimuthDeg());
    if (command !== '\\dump_state') return INVALID;
    return ['1', '1', `min_az=${minDeg}`, `max_az=${maxDeg}`, 'min_el=0', 'max_el=0', 'done'].join('\n');
  };
  return {
    receive(bytes, reply) {
      for (const line of lines.add(bytes)) reply(`${run(line.trim().split(/\s+/))}\n`);
    },
    reset: () => lines.clear(),
  };
}
