import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../../sim/base/input-error.js';
import type { Reflection } from '../../../sim/calibration/reflection.js';
import type { BiasState } from '../../../sim/calibration/states.js';
import { renormalise } from '../../../sim/formats/touchstone/convert.js';
import { type Band, formatBand } from '../../../sim/scan/band.js';
import { fileError } from '../../config/files/file-error.js';
import { readTouchstone } from '../../config/files/rf-files.js';
import { MAX_POINTS, MIN_POINTS } from '../../config/rig/analyser-settings.js';

/** `state-07.s1p`, and what an analyser's keypad makes of it: `STATE7.S2P`, `state_007.ts`, `7.csv`. */
const SWEEP_FILE = /^(?:state)?[-_ ]*(\d{1,4})\.(?:s\d+p|ts|(csv|txt|dat|mdi?f|ci?ti))$/i;
/** Files give frequencies to only so many digits. As a fraction. */
const FREQUENCY_TOLERANCE = 1e-6;

/** The path of each state's file, or undefined where the folder has none. */
export function findSweepFiles(folder: string, states: readonly BiasState[]): (string | undefined)[] {
  let names: string[];
  try {
    names = readdirSync(folder).sort();
  } catch (error) {
    throw fileError(error, 'read', folder);
  }
  return states.map((state) => {
    const number = Number.parseInt(state.name.replace(/\D+/, ''), 10);
    const numbered = names.filter((name) => Number(SWEEP_FILE.exec(name)?.[1]) === number);
    // An analyser may save a trace as CSV beside its Touchstone file.
    const touchstone = numbered.filter((name) => !SWEEP_FILE.exec(name)?.[2]);
    const [own, rival] = touchstone.length > 0 ? touchstone : numbered;
    if (rival) throw new InputError(`${folder}: both ${own} and ${rival} could be ${state.name}. Remove one.`);
    return own && join(folder, own);
  });
}

/** One port's reflection against 50 Ω, inside `band`, thinned evenly to at most `MAX_POINTS`. */
export function readSweep(path: string, band: Band, testPort = 1): Reflection {
  const written = readTouchstone(path);
  // An analyser's CSV never names its 50 Ω, but a solver's port may have any impedance.
  if (written.referenceAssumed && written.version === '1') {
    throw new InputError(
      `${path}: the data were not renormalised, and the port's impedance is not given.`,
      'no_reference',
    );
  }
  const { ports, frequencyHz, sRe, sIm } = renormalise(written, 50);
  const port = ports === 1 ? 0 : testPort - 1;
  if (port >= ports) throw new InputError(`${path}: it has ${ports} ports, but the rig's testPort is ${testPort}.`);
  const isInside = (hz: number): boolean =>
    hz >= band.lowHz * (1 - FREQUENCY_TOLERANCE) && hz <= band.highHz * (1 + FREQUENCY_TOLERANCE);
  const inside = Array.from(frequencyHz, (_, point) => point).filter((point) => isInside(frequencyHz[point]));
  if (inside.length < MIN_POINTS) {
    const span = formatBand({ lowHz: frequencyHz[0], highHz: frequencyHz[frequencyHz.length - 1] });
    const count = `${inside.length} of its points lie in ${formatBand(band)}, and the fit needs ${MIN_POINTS}`;
    throw new InputError(`${path}: ${count}. It spans ${span}.`);
  }
  const stride = Math.ceil((inside.length - 1) / (MAX_POINTS - 1));
  const kept = inside.filter((_, rank) => rank % stride === 0);
  const at = (point: number): number => (point * ports + port) * ports + port;
  return {
    frequencyHz: kept.map((point) => Math.max(band.lowHz, Math.min(band.highHz, frequencyHz[point]))),
    re: kept.map((point) => sRe[at(point)]),
    im: kept.map((point) => sIm[at(point)]),
  };
}

function sameFrequencies({ frequencyHz: first }: Reflection, { frequencyHz: second }: Reflection): boolean {
  return first.length === second.length && first.every((hz, i) => Math.abs(second[i] / hz - 1) <= FREQUENCY_TOLERANCE);
}

/** A sweep for every state, all on the same frequencies. */
export function readSweeps(folder: string, states: readonly BiasState[], band: Band, testPort?: number): Reflection[] {
  const found = findSweepFiles(folder, states);
  const missing = states.filter((_, index) => !found[index]).map(({ name }) => `${name}.s1p`);
  if (missing.length > 0) {
    const named = `${missing.slice(0, 5).join(', ')}${missing.length > 5 ? ', …' : ''}`;
    throw new InputError(`${folder} lacks ${missing.length} of its ${states.length} sweeps: ${named}`, 'not_found');
  }
  const paths = found.filter((path) => path !== undefined);
  const readings = paths.map((path) => readSweep(path, band, testPort));
  const odd = readings.findIndex((reading) => !sameFrequencies(readings[0], reading));
  if (odd < 0) return readings;
  throw new InputError(`${paths[odd]}: its frequencies are not those of ${paths[0]}. Take every sweep alike.`);
}
