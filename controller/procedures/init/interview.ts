import { maxVOf } from '../../../hal/bias-source.js';
import { parseTcpAddress } from '../../../hal/link/tcp.js';
import { InputError } from '../../../sim/base/input-error.js';
import { POWER_RANGE_DBM, parseQuantity } from '../../../sim/base/units.js';
import type { Design } from '../../../sim/model/design.js';
import type { Group } from '../../../sim/model/group.js';
import { BROADSIDE } from '../../../sim/scan/direction.js';
import { tune, withEfficiencyMargin } from '../../../sim/tuning/tune.js';
import { loadDesign } from '../../config/design/load.js';
import { bundledDesignNames, DEFAULT_DESIGN } from '../../config/design/locate.js';
import { power } from '../../config/design/quantities.js';
import { formatVolts } from '../../config/rig/limits.js';
import { EMULATOR_PORT } from '../../config/rig/rig.js';
import { matching, menuOf, type Respondent, wholeNumber } from './questions.js';
import { askSource, type ChosenSource } from './source-questions.js';

type WrittenKeys = Readonly<Record<string, string | number | readonly string[] | undefined>>;

/** A bench as its owner described it. Each `WrittenKeys` is as it goes into the rig. */
export interface BenchAnswers {
  readonly design: Design;
  readonly powerDbm: number;
  readonly isReal: boolean;
  readonly array: { readonly rows: number; readonly columns: number };
  readonly sources: readonly WrittenKeys[];
  readonly channels: readonly WrittenKeys[];
  readonly analyser?: { readonly driver: string; readonly port?: string; readonly attachment: string };
  readonly beamformer?: WrittenKeys;
  readonly turntable?: WrittenKeys;
}

interface WiredSource extends ChosenSource {
  readonly name: string;
  readonly port: string;
  /** Outputs that no line has yet. */
  free: readonly number[];
}

type AskPort = (usual?: string) => Promise<string>;

const MOST_LINES_A_GROUP = 128;
const NEW_SOURCE = 'new';

const ANALYSERS = {
  litevna: 'LiteVNA',
  'nanovna-v2': 'NanoVNA V2',
  'nanovna-h': 'NanoVNA-H or H4',
  scpi: 'A bench analyser: Keysight, Rohde & Schwarz, Copper Mountain or LibreVNA',
  files: 'Any other, through Touchstone files',
  none: 'None',
};
const ATTACHMENTS = { coupler: 'A coupler on one embedded element', divider: 'A divider that feeds every element' };
const BEAMFORMERS = {
  none: 'Nothing yet',
  prompt: 'A person, when asked at the terminal',
  http: 'A web service',
  command: 'A program of mine',
  external: 'Something that tcda need not tell',
};

async function askDesign(person: Respondent): Promise<Design> {
  const designs = [...new Set([DEFAULT_DESIGN, ...bundledDesignNames()])].map((name) => loadDesign(name));
  const isIdeal = (group: Group): boolean => group.kind === 'varactor' && group.diode.curve.kind === 'ideal';
  const items = designs
    .filter(({ groups }) => groups.length > 0 && !groups.some(isIdeal))
    .map(({ name, description }) => ({
      value: name,
      label: name,
      hint: description.split('. ')[0].replace(':1 ', ':1 bandwidth '),
    }));
  return loadDesign(await person.choose('Which design is the array? You can name a file of your own later', items));
}

/** Refuses a power for which the design's diodes have no room, at broadside or at the edge of its cone. */
function readPower(text: string, design: Design): number {
  const given = power.safeParse(text);
  if (!given.success)
    throw new InputError(`Give a power from ${POWER_RANGE_DBM.join(' to ')} dBm, such as 10dBm or 1mW.`);
  const powerDbm = Number(given.data.toFixed(2));
  const powered = withEfficiencyMargin({ ...design, powerDbm });
  const edge = [0, 45, 90].map((phiDeg) => ({ thetaDeg: design.maxScanDeg, phiDeg }));
  const tuned = [BROADSIDE, ...edge].map((direction) => tune(powered, direction));
  if (tuned.every(({ roomHeld }) => roomHeld)) return powerDbm;
  const mostDbm = Math.floor(Math.min(...tuned.map(({ safePowerDbm = powerDbm }) => safePowerDbm)));
  throw new InputError(`The diodes of ${design.name} have room for about ${mostDbm} dBm at most.`);
}

/** No two instruments get one port. A serial port that this computer has is offered first. */
function portAsker(person: Respondent, isReal: boolean, present: readonly string[]): AskPort {
  const taken = new Set([EMULATOR_PORT]);
  const unknown = Array.from({ length: 64 }, (_, i) =>
    process.platform === 'win32' ? `COM${i + 3}` : `/dev/ttyUSB${i}`,
  );
  return async (usual = [...present, ...unknown].find((port) => !taken.has(port.toLowerCase())) ?? '') => {
    if (!isReal) return EMULATOR_PORT;
    const port = await person.enter('Its port: a device, COM3 or tcp://HOST:PORT', usual, (text) => {
      if (taken.has(text.toLowerCase())) throw new InputError('Give a real port that no other instrument has.');
      if (/^tcp:/i.test(text) && !parseTcpAddress(text)) throw new InputError('Give tcp://HOST:PORT.');
      return text;
    });
    taken.add(port.toLowerCase());
    return port;
  };
}

/** No gain but 1 is offered: a guess that is lower than the real amplifier's would destroy diodes. */
function askGain(person: Respondent, { name, range }: WiredSource, outputs: number[], needV: number): Promise<number> {
  const reachV = Math.min(...outputs.map((output) => maxVOf(range, output)));
  const question = `Gain of the amplifier after ${name} (1 for none, negative if it inverts)`;
  return person.enter(question, '1', (text) => {
    const gain = parseQuantity(text, '', 'The gain');
    const topV = Math.max(gain * reachV, gain * range.minV);
    if (topV >= needV) return gain;
    const shortfall = `The lines need ${formatVolts(needV)}, and would reach ${formatVolts(topV)}.`;
    throw new InputError(`${shortfall} Give the gain of an amplifier that reaches, or press Ctrl+C to start again.`);
  });
}

/** Up to `count` free outputs. Those that need no amplifier go first, and are never mixed with those that do. */
function takeOutputs(source: WiredSource, count: number, needV: number): number[] {
  const reaching = source.free.filter((output) => maxVOf(source.range, output) >= needV);
  const taken = (reaching.length > 0 ? reaching : source.free).slice(0, count);
  source.free = source.free.filter((output) => !taken.includes(output));
  return taken;
}

/** Gives a group's lines the next free outputs, and asks for another source whenever one is full. */
async function askWiring(
  person: Respondent,
  group: Group,
  { rows, sources, askPort }: { rows: number; sources: WiredSource[]; askPort: AskPort },
): Promise<WrittenKeys[]> {
  const ask = (question: string, most: number): Promise<number> | number =>
    group.kind === 'varactor' ? person.enter(`Group ${group.name}: ${question}`, '1', wholeNumber(1, most)) : 1;
  const count = await ask(`how many bias lines? (${rows} is one for each row)`, MOST_LINES_A_GROUP);
  const chain = await ask('how many diodes are in DC series on a line? Count them on the board', 1000);
  const maxV = Number((chain * group.maxV).toPrecision(12));
  const channels: WrittenKeys[] = [];
  while (channels.length < count) {
    const items = sources.filter(({ free }) => free.length > 0).map(({ name }) => ({ value: name, label: name }));
    const question = `Group ${group.name}: which source gives line ${channels.length + 1} and on, up to ${formatVolts(maxV)}?`;
    const chosen =
      items.length === 0
        ? NEW_SOURCE
        : await person.choose(question, [...items, { value: NEW_SOURCE, label: 'Another' }]);
    let source = sources.find(({ name }) => name === chosen);
    if (!source) {
      const box = await askSource(person, maxV);
      const name = `${box.keys.driver}-${sources.length + 1}`;
      source = { ...box, name, port: await askPort(), free: box.range.outputs };
      sources.push(source);
    }
    const outputs = takeOutputs(source, count - channels.length, maxV);
    const gain = await askGain(person, source, outputs, maxV);
    for (const output of outputs) {
      const number = channels.length + 1;
      channels.push({
        name: count === 1 ? group.name : `${group.name}-${number}`,
        group: group.name,
        row: count === rows ? number : undefined,
        source: source.name,
        output,
        diodesInBiasChain: chain,
        amplifierGain: gain,
        maxV,
      });
    }
  }
  return channels;
}

async function askAnalyser(person: Respondent, askPort: AskPort): Promise<BenchAnswers['analyser']> {
  const driver = await person.choose('Which network analyser?', menuOf(ANALYSERS));
  if (driver === 'none') return undefined;
  const port =
    driver === 'files' ? undefined : await askPort(driver === 'scpi' ? 'tcp://analyser.invalid:5025' : undefined);
  return { driver, port, attachment: await person.choose('What is it attached to?', menuOf(ATTACHMENTS)) };
}

async function askBeamformer(person: Respondent): Promise<WrittenKeys | undefined> {
  const driver = await person.choose('The bias only sets the match. What steers the beam?', menuOf(BEAMFORMERS));
  if (driver === 'http') {
    const read = (text: string): string => matching(/^https?:\/\//i, 'an http address')(URL.canParse(text) ? text : '');
    return { driver, url: await person.enter('Its address', 'http://127.0.0.1:9000/steer', read) };
  }
  if (driver !== 'command') return driver === 'none' ? undefined : { driver };
  const program = await person.enter(
    'The program, which is given θ and φ',
    './steer',
    matching(/^[^{}]+$/, 'its path'),
  );
  return { driver, command: [program, '{thetaDeg}', '{phiDeg}'] };
}

async function askTurntable(person: Respondent): Promise<WrittenKeys | undefined> {
  const driver = await person.choose(
    'Is there a turntable?',
    menuOf({ none: 'No', rotctld: "Yes, behind Hamlib's rotctld" }),
  );
  if (driver === 'none') return undefined;
  const port = await person.enter('The address of rotctld', 'tcp://127.0.0.1:4533', (text) => {
    if (parseTcpAddress(text)) return text;
    throw new InputError('Give tcp://HOST:PORT.');
  });
  const broadsideDeg = await person.enter(
    'The azimuth at which the array faces the range antenna',
    '0',
    wholeNumber(-360, 360),
  );
  return { driver, port, broadsideDeg };
}

/** @param present The serial ports that this computer has. */
export async function interview(person: Respondent, present: readonly string[]): Promise<BenchAnswers> {
  const benches = { emulated: 'Emulators, with no hardware', real: 'Real instruments' };
  const isReal = (await person.choose('What will it drive?', menuOf(benches))) === 'real';
  const design = await askDesign(person);
  const powerDbm = await person.enter(
    'RF power at each element, such as 10dBm or 1mW',
    `${design.powerDbm ?? 0}dBm`,
    (text) => readPower(text, design),
  );
  const rows = await person.enter('Rows of elements', '8', wholeNumber(1, 128));
  const columns = await person.enter('Columns of elements', '8', wholeNumber(1, 128));
  const askPort = portAsker(person, isReal, present);
  const sources: WiredSource[] = [];
  const channels: WrittenKeys[] = [];
  for (const group of design.groups) channels.push(...(await askWiring(person, group, { rows, sources, askPort })));
  return {
    design,
    powerDbm,
    isReal,
    array: { rows, columns },
    sources: sources.map(({ name, port, keys: { driver, ...keys } }) => ({ name, driver, port, ...keys })),
    channels,
    analyser: await askAnalyser(person, askPort),
    // The simulated array has its own.
    beamformer: isReal ? await askBeamformer(person) : undefined,
    turntable: isReal ? await askTurntable(person) : undefined,
  };
}
