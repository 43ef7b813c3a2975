import { toAzEl } from '../../../sim/scan/coordinates.js';
import { BROADSIDE } from '../../../sim/scan/direction.js';
import type { Caller, Gate } from '../access/gate.js';
import type { ArbiterSettings, CommandArbiter } from '../control/command-arbiter.js';
import { failureOf } from '../protocol/http-error.js';
import type { RotatorCommand } from './parser.js';
import type { Tracker } from './tracker.js';

/** Hamlib's error numbers. */
const RPRT = { ok: 0, badParameter: -1, io: -6, internal: -7, rejected: -9, unavailable: -11 } as const;

/** A value in a reply: its line in the plain form, and in the extended form where that differs. */
type Line = readonly [plain: string, extended?: string];

export interface RotatorSettings {
  readonly arbiter: CommandArbiter;
  readonly gate: Gate;
  /** Without one, a position outside the cone is an error, and a reply waits for its move. */
  readonly tracker?: Tracker;
}

/** A decimal point or comma. Anything else goes on as text, to be refused like any other bad angle. */
function angleOf(word: string): number | string {
  return /^[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/i.test(word) ? Number(word.replace(',', '.')) : word;
}

function position({ state, settings }: CommandArbiter, tracker?: Tracker): Line[] {
  const { azimuthDeg, elevationDeg } = tracker?.position ?? toAzEl(state.target ?? BROADSIDE, settings.mounting);
  const [azimuth, elevation] = [azimuthDeg.toFixed(2), elevationDeg.toFixed(2)];
  return [
    [azimuth, `Azimuth: ${azimuth}`],
    [elevation, `Elevation: ${elevation}`],
  ];
}

/** The limits are the box around the scan cone, or the whole sky. Hamlib's client sends nothing past them. */
function capabilities({ mounting, maxScanDeg }: ArbiterSettings, wholeSky: boolean): Line[] {
  const limit = (key: string, label: string, valueDeg: number): Line => [
    `${key}=${valueDeg.toFixed(6)}`,
    `${label}: ${valueDeg.toFixed(6)}`,
  ];
  return [
    ['1', 'rotctld Protocol Ver: 1'],
    ['1', 'Rotor Model: 1'],
    limit('min_az', 'Minimum Azimuth', -180),
    limit('max_az', 'Maximum Azimuth', 450),
    limit('min_el', 'Minimum Elevation', wholeSky ? -90 : Math.max(-90, mounting.elevationDeg - maxScanDeg)),
    limit('max_el', 'Maximum Elevation', wholeSky ? 180 : Math.min(90, mounting.elevationDeg + maxScanDeg)),
    ['south_zero=0', 'South Zero: 0'],
    ['rot_type=AzEl'],
    ['done'],
  ];
}

async function carryOut(
  { name, args }: RotatorCommand,
  caller: Caller,
  { arbiter, gate, tracker }: RotatorSettings,
): Promise<Line[] | number> {
  gate.require(caller, 'operator');
  if (name === 'get_pos') return position(arbiter, tracker);
  if (name === 'dump_state') return capabilities(arbiter.settings, tracker !== undefined);
  if (name === 'get_info') {
    const info = `tcda-controller, ${arbiter.state.backend}, ${arbiter.state.state}`;
    return [[info, `Info: ${info}`]];
  }
  if (name === 'set_pos') {
    const sky = { azimuthDeg: angleOf(args[0]), elevationDeg: angleOf(args[1]) };
    await (tracker ? tracker.moveTo(caller, sky) : arbiter.scan(caller, sky));
  } else if (name === 'park' || name === 'reset') await (tracker ?? arbiter)[name](caller);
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
