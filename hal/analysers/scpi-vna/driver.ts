import type { Reflection } from '../../../sim/calibration/reflection.js';
import type { Band } from '../../../sim/scan/band.js';
import { DeviceError } from '../../device-error.js';
import { until } from '../../link/framing.js';
import { linkedVna, type VnaDialogue } from '../../link/linked-vna.js';
import { askLine, parseDecimal, parseNumbers, sendChecked } from '../../link/text.js';
import { garbled, type Wire } from '../../link/wire.js';
import type { Vna, VnaInfo, VnaSettings } from '../../vna.js';

const IDENTITY = /^[ -~]*,[ -~]*,[ -~]*,[ -~]*\r?\n/m;
const ERROR_QUERY = ':SYST:ERR?\n';
/** Enough for an IF bandwidth of 100 Hz, with error correction. A rig's `timeoutMs` adds to it. */
const POINT_MS = 30;
const BYTES_PER_NUMBER = 32;
/** How far an instrument's frequencies may lie from those asked for, as a fraction. */
const FREQUENCY_TOLERANCE = 1e-6;

const ANALYSER = { name: 'The analyser', errorQuery: ERROR_QUERY };

async function askNumbers(wire: Wire, query: string, count: number, extraMs = 0): Promise<number[]> {
  const reply = await wire.exchange(`${query}\n`, until('\n', (count + 1) * BYTES_PER_NUMBER), extraMs + count);
  return parseNumbers(query, reply.toString('latin1'), count);
}

/** A setting's present value, fit to be sent back. */
async function askSetting(wire: Wire, header: string): Promise<string> {
  const reply = await askLine(wire, `${header}?\n`);
  if (/^\+?\w{1,12}$/.test(reply)) return reply;
  throw garbled(`${header}?`, reply);
}

/** One sweep on a bus trigger. Averaging is off, since an average would hold sweeps from before. */
async function sweep(wire: Wire, band: Band, points: number, parameter: string): Promise<Reflection> {
  await sendChecked(wire, ANALYSER, [
    '*CLS',
    `:CALC1:PAR1:DEF ${parameter}`,
    ':CALC1:PAR1:SEL',
    ':SENS1:SWE:TYPE LIN',
    `:SENS1:FREQ:STAR ${band.lowHz}`,
    `:SENS1:FREQ:STOP ${band.highHz}`,
    `:SENS1:SWE:POIN ${points}`,
    ':SENS1:AVER OFF',
    ':FORM:DATA ASC',
    ':TRIG:SOUR BUS',
    ':INIT1:CONT ON',
    ':ABOR',
  ]);
  if (!/^(\+?1|ON)$/i.test(await askSetting(wire, ':SENS1:CORR:STAT'))) {
    const advice = 'Calibrate channel 1 over the band, at the end of its cable.';
    throw new DeviceError('rejected', `The analyser's error correction is off. ${advice}`);
  }
  await askNumbers(wire, ':TRIG:SING\n*OPC?', 1, points * POINT_MS);
  // A trigger that was ignored leaves the last trace in memory, and says so only here.
  await sendChecked(wire, ANALYSER);
  const frequencyHz = await askNumbers(wire, ':SENS1:FREQ:DATA?', points);
  const isOff = (hz: number, wantedHz: number): boolean => Math.abs(hz / wantedHz - 1) > FREQUENCY_TOLERANCE;
  if (isOff(frequencyHz[0], band.lowHz) || isOff(frequencyHz[points - 1], band.highHz)) {
    const swept = `${frequencyHz[0]} to ${frequencyHz[points - 1]} Hz`;
    throw new DeviceError('rejected', `The analyser swept ${swept}, not ${band.lowHz} to ${band.highHz} Hz.`);
  }
  const pairs = await askNumbers(wire, ':CALC1:DATA:SDAT?', 2 * points);
  return { frequencyHz, re: pairs.filter((_, at) => at % 2 === 0), im: pairs.filter((_, at) => at % 2 === 1) };
}

/** An instrument of another family ignores the query, and only its error queue answers. */
async function askLimit(wire: Wire, query: string, identity: string): Promise<number> {
  const limit = parseDecimal(await askLine(wire, `${query}\n${ERROR_QUERY}`));
  if (limit === undefined) {
    const family = "The scpi analyser driver speaks the commands of Keysight's ENA and Copper Mountain's analysers";
    throw new DeviceError('wrong-device', `${identity} does not know ${query} ${family}; for others use "files".`);
  }
  await wire.receive(until('\n'));
  return limit;
}

async function identify(wire: Wire, settings: VnaSettings): Promise<VnaDialogue> {
  const [line] = await wire.greet({ request: '*IDN?\n', reply: IDENTITY, device: 'a SCPI analyser' });
  const identity = line.trim();
  const maxHz = await askLimit(wire, ':SERV:SWE:FREQ:MAX?', identity);
  const [minHz] = await askNumbers(wire, ':SERV:SWE:FREQ:MIN?', 1);
  const [maxPoints] = await askNumbers(wire, ':SERV:SWE:POIN?', 1);
  const restore: string[] = [];
  for (const header of [':TRIG:SOUR', ':SENS1:AVER']) restore.push(`${header} ${await askSetting(wire, header)}`);
  const info: VnaInfo = {
    identity,
    minHz,
    maxHz: Math.min(maxHz, settings.maxHz ?? maxHz),
    maxPoints,
    correctedBy: 'instrument',
    calibratedBand: settings.calibratedBand ?? 'unknown',
  };
  const { testPort = 1 } = settings;
  const names = {
    reflection: `S${testPort}${testPort}`,
    transmission: `S${testPort + (testPort % 2 ? 1 : -1)}${testPort}`,
  };
  return {
    info,
    sweep: (turn, band, points, parameter) => sweep(turn, band, points, names[parameter]),
    release: (turn) => sendChecked(turn, ANALYSER, restore),
  };
}

/** Bench analysers with the command set of Keysight's E5071C ENA, which Copper Mountain's follow too. */
export function scpiVna(settings: VnaSettings): Vna {
  return linkedVna(settings, (wire) => identify(wire, settings));
}
