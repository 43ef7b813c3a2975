import { toAzEl } from '../../../sim/scan/coordinates.js';
import { BROADSIDE } from '../../../sim/scan/direction.js';
import type { Caller, Gate } from '../access/gate.js';
import type { ArbiterSettings, CommandArbiter } from '../control/command-arbiter.js';
import { failureOf } from '../protocol/http-error.js';
import type { RotatorCommand } from './parser.js';

/** Hamlib's error numbers. */
const RPRT = { ok: 0, badParameter: -1, io: -6, internal: -7, rejected: -9, unavailable: -11 } as const;

/** A value in a reply: its line in the plain form, and in the extended form where that differs. */
type Line = readonly [plain: string, extended?: string];

export interface RotatorSettings {
  readonly arbiter: CommandArbiter;
  readonly gate: Gate;
}

/** A decimal point or comma. Anything else goes on as text, to be refused like any other bad angle. */
function angleOf(word: string): number | string {
  return /^[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/i.test(word) ? Number(word.replace(',', '.')) : word;
}

function position({ state, settings }: CommandArbiter): Line[] {
  const { azimuthDeg, elevationDeg } = toAzEl(state.target ?? BROADSIDE, settings.mounting);
  const [azimuth, elevation] = [azimuthDeg.toFixed(2), elevationDeg.toFixed(2)];
  return [
    [azimuth, `Azimuth: ${azimuth}`],
    [elevation, `Elevation: ${elevation}`],
  ];
}

/** The limits are the box around the scan cone; each position is still checked against the cone itself. */
function capabilities({ mounting, maxScanDeg }: ArbiterSettings): Line[] {
  const limit = (key: string, label: string, valueDeg: number): Line => [
    `${key}=${valueDeg.toFixed(6)}`,
    `${label}: ${valueDeg.toFixed(6)}`,
  ];
  return [
    ['1', 'rotctld Protocol Ver: 1'],
    ['1', 'Rotor Model: 1'],
    limit('min_az', 'Minimum Azimuth', -180),
    limit('max_az', 'Maximum Azimuth', 450),
    limit('min_el', 'Minimum Elevation', Math.max(-90, mounting.elevationDeg - maxScanDeg)),
    limit('max_el', 'Maximum Elevation', Math.min(90, mounting.elevationDeg + maxScanDeg)),
    ['south_zero=0', 'South Zero: 0'],
    ['rot_type=AzEl'],
    ['done'],
  ];
}

async function carryOut(
  { name, args }: RotatorCommand,
  caller: Caller,
  { arbiter, gate }: RotatorSettings,
): Promise<Line[] | number> {
  gate.require(caller, 'operator');
  if (name === 'get_pos') return position(arbiter);
  if (name === 'dump_state') return capabilities(arbiter.settings);
  if (name === 'get_info') {
    const info = `tcda-controller, ${arbiter.state.backend}, ${arbiter.state.state}`;
    return [[info, `Info: ${info}`]];
  }
  if (name === 'set_pos') await arbiter.scan(caller, { azimuthDeg: angleOf(args[0]), elevationDeg: angleOf(args[1]) });
  else if (name === 'park') await arbiter.park(caller);
  else if (name === 'reset') await arbiter.reset(caller);
  // Trackers send `stop` whenever they disengage. It means "turn no further", which already holds.
  else if (name !== 'stop') return RPRT.unavailable;
  return RPRT.ok;
}

function errorNumberOf(error: unknown): number {
  const { status, error: cause } = failureOf(error);
  if (status === 400) return RPRT.badParameter;
  if (status === 502 || cause.code === 'fault') return RPRT.io;
  return status < 500 ? RPRT.rejected : RPRT.internal;
}

/** Carries out a command and gives the whole reply, which must go out in one write. */
export async function replyTo(command: RotatorCommand, caller: Caller, settings: RotatorSettings): Promise<string> {
  const result = await carryOut(command, caller, settings).catch(errorNumberOf);
  const [lines, code] = typeof result === 'number' ? [[], result] : [result, RPRT.ok];
  const { name, args, separator } = command;
  if (separator === undefined) return lines.map(([plain]) => `${plain}\n`).join('') || `RPRT ${code}\n`;
  const extended = lines.map(([plain, extended = plain]) => extended);
  return `${[[`${name}:`, ...args].join(' '), ...extended, `RPRT ${code}`].join(separator)}\n`;
}
