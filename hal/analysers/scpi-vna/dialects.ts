import { frequencyGrid } from '../../../sim/scan/band.js';
import { DeviceError } from '../../device-error.js';
import { until } from '../../link/framing.js';
import { askLine, parseDecimal, sendChecked } from '../../link/text.js';
import { quoteBytes } from '../../link/trace.js';
import { garbled, type Wire } from '../../link/wire.js';
import type { VnaDialect } from '../../vna.js';
import {
  askLongLine,
  askNumbers,
  askSwitch,
  askText,
  askTrace,
  measuredNumbers,
  sendAll,
  tryNumber,
  trySetting,
} from './codec.js';
import type { Dialect, Reach, VnaSweep } from './dialect.js';

const ERROR_QUERY = ':SYST:ERR?\n';
/** The driver's own trace, on instruments that name theirs. */
const TRACE = "'tcda'";
const POLL_MS = 20;
/** The bits of `*ESR?` for a query, device, execution or command error. */
const ERROR_BITS = 0b11_1100;

const withErrorQueue: Dialect['sendChecked'] = (wire, commands) =>
  sendChecked(wire, { name: 'The analyser', errorQuery: ERROR_QUERY }, commands);

/** An instrument that does not tell its reach is given a wide one. The frequencies of each sweep are checked anyway. */
function reachBy(minQuery: string, maxQuery: string, pointsQuery: string): Dialect['reach'] {
  return async (wire) => ({
    minHz: await tryNumber(wire, minQuery, 1e3),
    maxHz: await tryNumber(wire, maxQuery, 110e9),
    maxPoints: await tryNumber(wire, pointsQuery, 10_001),
  });
}

const bandHeaders = (sense: string): string[] => [`${sense}:FREQ:STAR`, `${sense}:FREQ:STOP`, `${sense}:SWE:POIN`];

function setBand(headers: readonly string[], { lowHz, highHz, points }: VnaSweep): string[] {
  return [lowHz, highHz, points].map((value, at) => `${headers[at]} ${value}`);
}

/** What a calibration of a known type, between known ports, lacks for this sweep. */
function coverageProblem(
  name: string,
  covers: boolean,
  ports: readonly number[],
  request: VnaSweep,
): string | undefined {
  const hasPorts = ports.length === 0 || (ports.includes(request.from) && ports.includes(request.to));
  return covers && hasPorts ? undefined : `is ${quoteBytes(name)}, which does not correct ${request.parameter}`;
}

/** An instrument of another family ignores the first query, and only its error queue answers. */
async function enaReach(wire: Wire, identity: string): Promise<Reach> {
  const query = ':SERV:SWE:FREQ:MAX?';
  const maxHz = parseDecimal(await askLine(wire, `${query}\n${ERROR_QUERY}`));
  if (maxHz === undefined) {
    const advice = 'Name its "dialect" in the rig (pna, fieldfox, znb or librevna), or use driver "files"';
    throw new DeviceError('wrong-device', `${identity} does not know ${query}, as an ENA would. ${advice}.`);
  }
  await wire.receive(until('\n'));
  const [minHz] = await askNumbers(wire, ':SERV:SWE:FREQ:MIN?', 1);
  const [maxPoints] = await askNumbers(wire, ':SERV:SWE:POIN?', 1);
  return { minHz, maxHz, maxPoints };
}

/** Keysight's E5071C, which Copper Mountain's analysers follow too. */
const ena: Dialect = {
  extrapolates: true,
  settings: [
    ':CALC1:PAR1:DEF',
    ...bandHeaders(':SENS1'),
    ':SENS1:SWE:TYPE',
    ':FORM:DATA',
    ':SENS1:AVER',
    ':INIT1:CONT',
    ':TRIG:SOUR',
  ],
  usual: { ':TRIG:SOUR': 'INT' },
  undo: [':ABOR'],
  reach: enaReach,
  setUp: (request) => [
    '*CLS',
    `:CALC1:PAR1:DEF ${request.parameter}`,
    ':CALC1:PAR1:SEL',
    ':SENS1:SWE:TYPE LIN',
    ...setBand(bandHeaders(':SENS1'), request),
    ':SENS1:AVER OFF',
    ':FORM:DATA ASC',
    ':TRIG:SOUR BUS',
    ':INIT1:CONT ON',
    ':ABOR',
  ],
  sendChecked: withErrorQueue,
  async correctionProblem(wire, request) {
    if (!(await askSwitch(wire, ':SENS1:CORR:STAT?'))) return 'is off';
    // The state is the channel's, and is on for another port's calibration too.
    const reply = await trySetting(wire, ':SENS1:CORR:TYPE1');
    if (reply === undefined) return sendAll(wire, ['*CLS']).then(() => undefined);
    const [type, ...ports] = reply.replace(/["']/g, '').split(',');
    const useless = request.from === request.to ? /^(?:NONE|R(?:ESP)?[OST])$/i : /^(?:NONE|R(?:ESP)?[OS]|SOLT1)$/i;
    return coverageProblem(reply, !useless.test(type), ports.map(Number).filter(Boolean), request);
  },
  trigger: (wire, sweepMs) => askNumbers(wire, ':TRIG:SING\n*OPC?', 1, sweepMs),
  read: async (wire, { points }) =>
    askTrace(wire, ':CALC1:DATA:SDAT?', await askNumbers(wire, ':SENS1:FREQ:DATA?', points)),
};

const pna: Dialect = {
  identity: /,\s*(?:N52\d\d|E836\d|E5080|[PM]9[38]\d\d|P50\d\d)[A-Z]/i,
  extrapolates: false,
  settings: [
    'CALC1:PAR:SEL',
    ...bandHeaders('SENS1'),
    'SENS1:SWE:TYPE',
    'FORM',
    'SENS1:AVER:STAT',
    'TRIG:SOUR',
    'SENS1:SWE:MODE',
  ],
  usual: { 'SENS1:SWE:MODE': 'CONT' },
  undo: ['ABOR', `CALC1:PAR:DEL ${TRACE}`],
  reach: reachBy('SENS1:FREQ:STAR? MIN', 'SENS1:FREQ:STOP? MAX', 'SENS1:SWE:POIN? MAX'),
  setUp: (request) => [
    `CALC1:PAR:DEL ${TRACE}`,
    'SENS1:SWE:MODE HOLD',
    'ABOR',
    '*CLS',
    `CALC1:PAR:EXT ${TRACE},${request.parameter}`,
    `CALC1:PAR:SEL ${TRACE}`,
    'SENS1:SWE:TYPE LIN',
    ...setBand(bandHeaders('SENS1'), request),
    'SENS1:AVER:STAT OFF',
    'TRIG:SOUR IMM',
    'FORM ASC,0',
  ],
  sendChecked: withErrorQueue,
  async correctionProblem(wire) {
    const state = await askText(wire, 'CALC1:CORR:IND?');
    return /^(?:MAST|INT|DELT)$/i.test(state) ? undefined : `is off or invalid (${quoteBytes(state)})`;
  },
  trigger: (wire, sweepMs) => askNumbers(wire, 'SENS1:SWE:MODE SING\n*OPC?', 1, sweepMs),
  async read(wire, { points }) {
    const [lowHz] = await askNumbers(wire, 'SENS1:FREQ:STAR?', 1);
    const [highHz] = await askNumbers(wire, 'SENS1:FREQ:STOP?', 1);
    return askTrace(wire, 'CALC1:DATA? SDATA', [...frequencyGrid({ lowHz, highHz }, points)]);
  },
};

const fieldfox: Dialect = {
  identity: /,\s*N99\d\d[A-Z]/i,
  extrapolates: true,
  mode: { header: 'INST', value: '"NA"' },
  settings: ['CALC:PAR1:DEF', ...bandHeaders('SENS'), 'FORM', 'SENS:AVER:COUN', 'INIT:CONT'],
  usual: { 'INIT:CONT': '1' },
  undo: [],
  reach: reachBy('SENS:FREQ:STAR? MIN', 'SENS:FREQ:STOP? MAX', 'SENS:SWE:POIN? MAX'),
  setUp: (request) => [
    'SENS:AVER:COUN 1',
    '*CLS',
    'INIT:CONT 0',
    `CALC:PAR1:DEF ${request.parameter}`,
    'CALC:PAR1:SEL',
    ...setBand(bandHeaders('SENS'), request),
    'FORM ASC,0',
  ],
  sendChecked: withErrorQueue,
  // `SENS:CORR?` would count the factory's correction, which ends at the instrument's own port.
  correctionProblem: async (wire) => ((await askSwitch(wire, 'SENS:CORR:USER?')) ? undefined : 'is off'),
  trigger: (wire, sweepMs) => askNumbers(wire, 'INIT:IMM;*OPC?', 1, sweepMs),
  read: async (wire, { points }) =>
    askTrace(wire, 'CALC:DATA:SDATA?', await askNumbers(wire, 'SENS:FREQ:DATA?', points)),
};

const znb: Dialect = {
  identity: /,\s*ZN[BL]/i,
  extrapolates: false,
  settings: [
    'CALC1:PAR:SEL',
    ...bandHeaders('SENS1'),
    'SENS1:SWE:TYPE',
    'FORM',
    'SENS1:AVER:STAT',
    'SENS1:SWE:COUN',
    'TRIG1:SEQ:SOUR',
    'INIT:CONT:ALL',
    'INIT1:CONT',
  ],
  usual: { 'INIT:CONT:ALL': 'ON' },
  undo: [`CALC1:PAR:DEL ${TRACE}`],
  reach: reachBy('SYST:FREQ? MIN', 'SYST:FREQ? MAX', 'SENS1:SWE:POIN? MAX'),
  setUp: (request) => [
    '*CLS',
    'INIT:CONT:ALL OFF',
    `CALC1:PAR:SDEF ${TRACE},'${request.parameter}'`,
    `CALC1:PAR:SEL ${TRACE}`,
    'SENS1:SWE:TYPE LIN',
    ...setBand(bandHeaders('SENS1'), request),
    'SENS1:AVER:STAT OFF',
    'SENS1:SWE:COUN 1',
    'TRIG1:SEQ:SOUR IMM',
    'FORM ASC',
  ],
  sendChecked: withErrorQueue,
  async correctionProblem(wire) {
    const state = await askText(wire, 'SENS1:CORR:SST?');
    return /^(?:CAL|CAI|CAL INT)$/i.test(state) ? undefined : `is off or doubtful (${quoteBytes(state)})`;
  },
  trigger: (wire, sweepMs) => askNumbers(wire, 'INIT1:IMM\n*OPC?', 1, sweepMs),
  read: async (wire, { points }) =>
    askTrace(wire, 'CALC1:DATA? SDAT', await askNumbers(wire, 'CALC1:DATA:STIM?', points)),
};

const LIBREVNA_BAND = [':VNA:FREQ:START', ':VNA:FREQ:STOP', ':VNA:ACQ:POINTS'];

/** The PC program answers whether or not it has an instrument, and keeps the last traces. */
async function requireLibreVna(wire: Wire): Promise<void> {
  if (!/^not connected$/i.test(await askText(wire, ':DEV:CONN?'))) return;
  throw new DeviceError('rejected', 'The LibreVNA program has no analyser connected.');
}

const librevna: Dialect = {
  identity: /LibreVNA/i,
  extrapolates: true,
  mode: { header: ':DEV:MODE', value: 'VNA' },
  settings: [...LIBREVNA_BAND, ':VNA:SWEEPTYPE', ':VNA:SWEEP', ':VNA:ACQ:AVG', ':VNA:ACQ:SINGLE'],
  usual: { ':VNA:ACQ:SINGLE': 'FALSE' },
  undo: [],
  async reach(wire, identity) {
    await requireLibreVna(wire);
    return reachBy(':DEV:INF:LIM:MINF?', ':DEV:INF:LIM:MAXF?', ':DEV:INF:LIM:MAXP?')(wire, identity);
  },
  setUp: (request) => [
    ':VNA:SWEEPTYPE LIN',
    '*CLS',
    ':VNA:SWEEP FREQUENCY',
    ':VNA:ACQ:AVG 1',
    ...setBand(LIBREVNA_BAND, request),
  ],
  async sendChecked(wire, commands = []) {
    const [status] = await askNumbers(wire, [...commands, '*ESR?'].join('\n'), 1);
    if (status & ERROR_BITS)
      throw new DeviceError('rejected', `The analyser refused a command: *ESR? gives ${status}.`);
    await requireLibreVna(wire);
  },
  async correctionProblem(wire, request) {
    const active = await askText(wire, ':VNA:CAL:ACTIVE?');
    const [, type, ports] = /^([a-z]+)_(\d+)$/i.exec(active) ?? [];
    if (!type) return 'is off';
    const useless = request.from === request.to ? /^THROUGH/i : /^OSL$/i;
    return coverageProblem(active, !useless.test(type), [...ports].map(Number), request);
  },
  async trigger(wire, sweepMs) {
    await sendAll(wire, [':VNA:ACQ:SINGLE TRUE']);
    for (let waitedMs = 0; waitedMs < sweepMs + wire.timeoutMs; waitedMs += POLL_MS) {
      await wire.pause(POLL_MS);
      if (/^TRUE$/i.test(await askText(wire, ':VNA:ACQ:FIN?'))) return;
    }
    throw new DeviceError('timeout', `The analyser did not finish its sweep within ${sweepMs + wire.timeoutMs} ms.`);
  },
  async read(wire, { parameter, points }) {
    if (!(await askText(wire, ':VNA:TRAC:LIST?')).split(',').includes(parameter)) {
      throw new DeviceError('rejected', `The LibreVNA program has no trace named ${parameter}. Add it there.`);
    }
    const query = `:VNA:TRAC:DATA? ${parameter}`;
    const reply = (await askLongLine(wire, query, 3 * points)).trim();
    if (!/^\[.*]$/.test(reply)) throw garbled(query, reply);
    const numbers = measuredNumbers(query, reply.replace(/[[\]]/g, ''), 3 * points);
    const [frequencyHz, re, im] = [0, 1, 2].map((column) => numbers.filter((_, at) => at % 3 === column));
    return { frequencyHz, re, im };
  },
};

export const DIALECTS: Readonly<Record<VnaDialect, Dialect>> = { ena, pna, fieldfox, znb, librevna };
