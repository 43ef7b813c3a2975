import type { Reflection } from '../../../sim/calibration/reflection.js';
import { DeviceError } from '../../device-error.js';
import { linkedVna, type VnaDialogue } from '../../link/linked-vna.js';
import type { Wire } from '../../link/wire.js';
import type { Vna, VnaInfo, VnaSettings } from '../../vna.js';
import { askNumbers, askText, trySetting } from './codec.js';
import type { Dialect, VnaSweep } from './dialect.js';
import { DIALECTS } from './dialects.js';

const IDENTITY = /^(?:[ -~]*,[ -~]*,[ -~]*,|LibreVNA)[ -~]*\r?\n/m;
/** Enough for an IF bandwidth of 100 Hz, with error correction. A rig's `timeoutMs` adds to it. */
const POINT_MS = 30;
const MODE_CHANGE_MS = 15_000;
/** How far an instrument's frequencies may lie from those asked for, as a fraction. */
const FREQUENCY_TOLERANCE = 1e-6;

/** The commands that put an instrument back as it was found. They outlast a connection: the next finds our settings. */
interface AsFound {
  mode?: string;
  settings?: string[];
}

async function enterMode(wire: Wire, { mode }: Dialect, asFound: AsFound): Promise<void> {
  if (!mode) return;
  const { header, value } = mode;
  const found = await askText(wire, `${header}?`);
  const wanted = value.replaceAll('"', '');
  // Choosing the mode that is in force would reset it.
  if (found.toUpperCase() === wanted) return;
  if (/^\w+$/.test(found)) asFound.mode ??= `${header} ${value.replace(wanted, found)}`;
  await askNumbers(wire, `${header} ${value};*OPC?`, 1, MODE_CHANGE_MS);
}

async function readSettings(wire: Wire, { settings, usual }: Dialect): Promise<string[]> {
  const commands: string[] = [];
  for (const header of settings) {
    const value = (await trySetting(wire, header)) ?? usual[header];
    if (value !== undefined) commands.push(`${header} ${value}`);
  }
  return commands;
}

async function sweep(wire: Wire, dialect: Dialect, request: VnaSweep, asFound: AsFound): Promise<Reflection> {
  const { lowHz, highHz, points } = request;
  await enterMode(wire, dialect, asFound);
  asFound.settings ??= await readSettings(wire, dialect);
  await dialect.sendChecked(wire, dialect.setUp(request));
  // Asked only now, since a change of band can end the correction.
  const problem = await dialect.correctionProblem(wire, request);
  if (problem) {
    const advice = `Calibrate ${request.parameter} on channel 1 over the band, at the end of its cable.`;
    throw new DeviceError('rejected', `The analyser's error correction ${problem}. ${advice}`);
  }
  await dialect.trigger(wire, points * POINT_MS);
  // A trigger that was ignored leaves the last trace in memory, and says so only here.
  await dialect.sendChecked(wire);
  const trace = await dialect.read(wire, request);
  const [firstHz, lastHz] = [trace.frequencyHz[0], trace.frequencyHz[points - 1]];
  const isOff = (hz: number, wantedHz: number): boolean => Math.abs(hz / wantedHz - 1) > FREQUENCY_TOLERANCE;
  if (isOff(firstHz, lowHz) || isOff(lastHz, highHz)) {
    throw new DeviceError('rejected', `The analyser swept ${firstHz} to ${lastHz} Hz, not ${lowHz} to ${highHz} Hz.`);
  }
  return trace;
}

async function restore(wire: Wire, dialect: Dialect, asFound: AsFound): Promise<void> {
  const { mode, settings } = asFound;
  const commands = [...(settings ? [...dialect.undo, ...settings] : []), ...(mode ? [mode] : [])];
  if (commands.length === 0) return;
  // Nothing can be done about one that fails, so no error is left for the next user. The reply proves that all ran.
  await dialect.sendChecked(wire, [...commands, '*CLS']);
  Object.assign(asFound, { mode: undefined, settings: undefined });
}

async function identify(wire: Wire, settings: VnaSettings, found: Map<string, AsFound>): Promise<VnaDialogue> {
  const [line] = await wire.greet({ request: '*IDN?\n', reply: IDENTITY, device: 'a SCPI analyser' });
  const identity = line.trim();
  const dialect = settings.dialect
    ? DIALECTS[settings.dialect]
    : (Object.values(DIALECTS).find((known) => known.identity?.test(identity)) ?? DIALECTS.ena);
  const asFound = found.get(identity) ?? {};
  found.set(identity, asFound);
  const reach = await dialect.reach(wire, identity);
  const info: VnaInfo = {
    identity,
    ...reach,
    maxHz: Math.min(reach.maxHz, settings.maxHz ?? reach.maxHz),
    correctedBy: 'instrument',
    calibratedBand: settings.calibratedBand ?? (dialect.extrapolates ? 'unknown' : undefined),
  };
  const { testPort: from = 1 } = settings;
  return {
    info,
    sweep(turn, band, points, swept) {
      const to = swept === 'reflection' ? from : from + (from % 2 === 1 ? 1 : -1);
      return sweep(turn, dialect, { ...band, points, from, to, parameter: `S${to}${from}` }, asFound);
    },
    release: (turn) => restore(turn, dialect, asFound),
  };
}

/** Bench analysers that speak SCPI, in any of the `DIALECTS`. */
export function scpiVna(settings: VnaSettings): Vna {
  const found = new Map<string, AsFound>();
  return linkedVna(settings, (wire) => identify(wire, settings, found));
}
