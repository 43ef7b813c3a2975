import { describe, expect, it, onTestFinished } from 'vitest';
import { analyserDevice, createVna } from '../../../../hal/analysers/analysers.js';
import { serveDevice } from '../../../../hal/emulation/emulator.js';
import { memoryPorts } from '../../../../hal/link/transport.js';
import { VNA_DIALECTS } from '../../../../hal/vna.js';
import { testLoad } from '../../../support/emulated-analyser.js';

const BAND = { lowHz: 1e9, highHz: 2e9 };
const PAIRS = '+5.00000000000E-001,-2.50000000000E-001,-1.25000000000E-001,+0.00000000000E+000';
const CLEAN = { ':SYST:ERR?': '+0,"No error"' };

/** Each instrument's own replies, the commands that it must get in this order, and states that are not corrected. */
const INSTRUMENTS = {
  pna: {
    replies: {
      ...CLEAN,
      '*IDN?': 'Keysight Technologies,N5222B,MY58421001,A.13.95.09',
      'SENS1:SWE:MODE?': 'HOLD',
      'TRIG:SOUR?': 'MAN',
      'CALC1:CORR:IND?': 'INT',
      '*OPC?': '+1',
      'SENS1:FREQ:STAR?': '+1.00000000000E+009',
      'SENS1:FREQ:STOP?': '+2.00000000000E+009',
      'CALC1:DATA? SDATA': PAIRS,
    },
    sweep: [
      "CALC1:PAR:EXT 'tcda',S21",
      "CALC1:PAR:SEL 'tcda'",
      'SENS1:SWE:POIN 2',
      'SENS1:AVER:STAT OFF',
      'TRIG:SOUR IMM',
      'FORM ASC,0',
      'CALC1:CORR:IND?',
      'SENS1:SWE:MODE SING',
      '*OPC?',
      'CALC1:DATA? SDATA',
    ],
    closing: ["CALC1:PAR:DEL 'tcda'", 'TRIG:SOUR MAN', 'SENS1:SWE:MODE HOLD'],
    uncorrected: ['CALC1:CORR:IND?', 'NONE', 'INV'],
  },
  fieldfox: {
    replies: {
      ...CLEAN,
      '*IDN?': 'Keysight Technologies,N9918A,MY53101001,A.10.17',
      'INST?': '"SA"',
      'INST "NA";*OPC?': '1',
      'INIT:CONT?': '1',
      'SENS:CORR:USER?': '1',
      'INIT:IMM;*OPC?': '1',
      'SENS:FREQ:DATA?': '1.000000000E+09,2.000000000E+09',
      'CALC:DATA:SDATA?': PAIRS,
    },
    sweep: [
      'INST "NA";*OPC?',
      'INIT:CONT 0',
      'CALC:PAR1:DEF S21',
      'CALC:PAR1:SEL',
      'SENS:SWE:POIN 2',
      'FORM ASC,0',
      'SENS:CORR:USER?',
      'INIT:IMM;*OPC?',
      'CALC:DATA:SDATA?',
    ],
    closing: ['INIT:CONT 1', 'INST "SA"'],
    uncorrected: ['SENS:CORR:USER?', '0'],
  },
  znb: {
    replies: {
      ...CLEAN,
      '*IDN?': 'Rohde-Schwarz,ZNB8-2Port,1311601042100001,2.94',
      'SYST:FREQ? MIN': '9000',
      'SYST:FREQ? MAX': '8500000000',
      'SENS1:CORR:SST?': "'CAI'",
      '*OPC?': '1',
      'CALC1:DATA:STIM?': '1000000000,2000000000',
      'CALC1:DATA? SDAT': PAIRS,
    },
    sweep: [
      'INIT:CONT:ALL OFF',
      "CALC1:PAR:SDEF 'tcda','S21'",
      "CALC1:PAR:SEL 'tcda'",
      'SENS1:SWE:POIN 2',
      'SENS1:AVER:STAT OFF',
      'SENS1:SWE:COUN 1',
      'FORM ASC',
      'SENS1:CORR:SST?',
      'INIT1:IMM',
      '*OPC?',
      'CALC1:DATA? SDAT',
    ],
    closing: ["CALC1:PAR:DEL 'tcda'", 'INIT:CONT:ALL ON'],
    uncorrected: ['SENS1:CORR:SST?', "'CA?'", "'CAV'", "'CAL OFF'", "''"],
  },
  librevna: {
    replies: {
      '*IDN?': 'LibreVNA,LibreVNA-GUI,206039903350,1.6.0',
      '*ESR?': '0',
      ':DEV:CONN?': '206039903350',
      ':DEV:MODE?': 'VNA',
      ':VNA:CAL:ACTIVE?': 'SOLT_12',
      ':VNA:ACQ:FIN?': ['FALSE', 'TRUE'],
      ':VNA:TRAC:LIST?': 'S11,S12,S21,S22',
      ':VNA:TRAC:DATA? S21': '[1e+09,0.5,-0.25],[2e+09,-0.125,0]',
    },
    sweep: [
      ':VNA:SWEEP FREQUENCY',
      ':VNA:ACQ:AVG 1',
      ':VNA:FREQ:START 1000000000',
      ':VNA:ACQ:POINTS 2',
      ':VNA:CAL:ACTIVE?',
      ':VNA:ACQ:SINGLE TRUE',
      ':VNA:ACQ:FIN?',
      ':VNA:ACQ:FIN?',
      ':VNA:TRAC:DATA? S21',
    ],
    closing: [':VNA:ACQ:SINGLE FALSE'],
    uncorrected: [':VNA:CAL:ACTIVE?', 'None', 'OSL_1', 'OSL_12', 'SOLT_34'],
  },
};

let portCount = 0;

/** Answers line by line from a table of literal replies, and is silent on any other line. */
function instrument(dialect, changes = {}) {
  const replies = structuredClone({ ...INSTRUMENTS[dialect].replies, ...changes });
  const port = `memory://dialect-${++portCount}`;
  const lines = [];
  memoryPorts.set(port, ({ onData }) => ({
    async write(bytes) {
      for (const line of bytes.toString('latin1').trimEnd().split('\n')) {
        lines.push(line);
        const given = replies[line];
        const reply = Array.isArray(given) ? (given.length > 1 ? given.shift() : given[0]) : given;
        if (reply !== undefined) onData(Buffer.from(`${reply}\n`));
      }
    },
    close: async () => {},
  }));
  const vna = createVna('scpi', { port, timeoutMs: 8 });
  onTestFinished(() => vna.close().then(() => void memoryPorts.delete(port)));
  return { vna, lines };
}

describe.for(Object.keys(INSTRUMENTS))('the %s dialect, on literal replies', (dialect) => {
  const { sweep, closing, uncorrected } = INSTRUMENTS[dialect];

  it('is chosen by identity, takes one sweep, and hands the instrument back', async () => {
    const { vna, lines } = instrument(dialect);
    expect(await vna.sweepTransmission(BAND, 2)).toEqual({
      frequencyHz: [1e9, 2e9],
      re: [0.5, -0.125],
      im: [-0.25, 0],
    });
    expect(lines.splice(0).filter((line) => sweep.includes(line))).toEqual(sweep);
    await vna.close();
    expect(lines.filter((line) => closing.includes(line))).toEqual(closing);
  });

  it.each(uncorrected.slice(1))('gives no reading when its correction is %s', async (state) => {
    const { vna } = instrument(dialect, { [uncorrected[0]]: state });
    await expect(vna.sweepTransmission(BAND, 2)).rejects.toThrow(/error correction is/);
  });
});

it.each([
  [{ ':DEV:CONN?': 'Not connected' }, /no analyser connected/],
  [{ '*ESR?': '32' }, /refused a command/],
  [{ ':VNA:ACQ:FIN?': 'FALSE' }, /did not finish/],
  [{ ':VNA:TRAC:LIST?': 'S11' }, /no trace named S21/],
  [{ ':VNA:TRAC:DATA? S21': 'EMPTY' }, /EMPTY/],
])('a LibreVNA that says %j gives no reading', async (changes, message) => {
  const { vna } = instrument('librevna', { ':VNA:ACQ:FIN?': 'TRUE', ...changes });
  await expect(vna.sweepTransmission(BAND, 2)).rejects.toThrow(message);
});

it.each(VNA_DIALECTS)('the %s emulator gives fresh S11 and S21, and is left as it was found', async (dialect) => {
  const [load, path] = [testLoad(), testLoad(0.01)];
  const device = analyserDevice('scpi', { read: load.read, transmission: path.read }, dialect);
  const settings = () => {
    let text = '';
    const queries = [
      'SENS:FREQ:STOP',
      'SENS:SWE:POIN',
      'SENS:AVER',
      'INIT:CONT',
      'TRIG:SOUR',
      'CALC:PAR:CAT',
      'CALC:PAR:SEL',
      'CALC:PAR:DEF',
      'VNA:FREQ:STOP',
      'VNA:ACQ:AVG',
      'VNA:ACQ:SINGLE',
    ];
    device.receive(Buffer.from(`${queries.join('?\n')}?\n*CLS\n`), (reply) => (text += reply));
    return text;
  };
  const found = settings();
  const emulator = await serveDevice(device, { on: 'memory' });
  onTestFinished(() => emulator.close());
  const vna = createVna('scpi', { port: emulator.port, timeoutMs: 10_000 });
  for (const size of [0.7, 0.2]) {
    load.size = size;
    expect((await vna.sweep(BAND, 3)).re[2]).toBeCloseTo(load.gamma(2e9).re, 9);
    expect((await vna.sweepTransmission(BAND, 3)).im[0]).toBeCloseTo(path.gamma(1e9).im, 9);
  }
  expect(settings()).not.toBe(found);
  await emulator.inject('unplug');
  await emulator.inject('replug');
  await vna.close();
  expect(settings()).toBe(found);
});
