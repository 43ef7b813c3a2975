import type { Reflection } from '../../../sim/calibration/reflection.js';
import { frequencyGrid } from '../../../sim/scan/band.js';
import { type EmulatedDevice, LineBuffer, type Reply } from '../../emulation/device.js';
import { type Probe, readProbe } from '../../vna.js';
import { CALIBRATED, MASK, MAX_HZ, PROMPT, SCAN_POINTS } from './protocol.js';

const MAX_LINE_LENGTH = 63;
const MAX_ARGUMENTS = 4;
/** Far quicker than the real thing. */
const POINT_MS = 0.02;

/** S11, with S21 beside it. */
type Traces = Reflection & { readonly s21: Reflection };

const NO_POINTS: Reflection = { frequencyHz: [], re: [], im: [] };

type ShellOutput = string[] | Buffer;

/** The columns that `mask` asks for. */
function scanColumns({ re, im, s21 }: Traces, point: number, mask: number): number[] {
  return [
    ...(mask & MASK.s11 ? [re[point], im[point]] : []),
    ...(mask & MASK.s21 ? [s21.re[point], s21.im[point]] : []),
  ];
}

function scanText(trace: Traces, mask: number): string[] {
  return trace.frequencyHz.map((hz, point) => {
    const values = scanColumns(trace, point, mask).map((value) => `${value.toFixed(9)} `);
    return (mask & MASK.frequency ? `${hz} ` : '') + values.join('');
  });
}

function scanBinary(trace: Traces, mask: number): Buffer {
  const points = trace.frequencyHz.flatMap((hz, point) => [
    Uint32Array.from(mask & MASK.frequency ? [hz] : []),
    Float32Array.from(scanColumns(trace, point, mask)),
  ]);
  return Buffer.concat([Uint16Array.of(mask, trace.re.length), ...points].map(({ buffer }) => Buffer.from(buffer)));
}

/** A calibrated NanoVNA-H4. `data` gives the sweep before the last command, however old: only `scan` is fresh. */
export class NanoVnaHEmulator implements EmulatedDevice {
  readonly #lines = new LineBuffer('\r');
  #memory: Traces = { ...NO_POINTS, s21: NO_POINTS };
  #paused = false;
  #calibrated = true;

  readonly #commands = new Map<string, (words: string[]) => ShellOutput>([
    ['version', () => ['1.2.52']],
    ['info', () => ['Board: NanoVNA-H 4', 'Emulated by tcda-controller']],
    ['scan', (words) => this.#scan(words.map(Number))],
    ['sweep', (words) => this.#sweep(words.map(Number))],
    ['frequencies', () => this.#memory.frequencyHz.map(String)],
    ['data', ([port]) => scanText(this.#memory, port === '1' ? MASK.s21 : MASK.s11).map((line) => line.trim())],
    ['pause', () => this.#pause(true)],
    ['resume', () => this.#pause(false)],
    ['cal', ([action]) => this.#calibration(action)],
    ['recall', () => this.#calibration('on')],
  ]);

  constructor(private readonly probe: Probe) {
    this.reset();
  }

  reset(): void {
    this.#lines.clear();
    this.#paused = false;
    this.#calibrated = true;
    this.#measure(50e3, 900e6, SCAN_POINTS.H);
  }

  receive(bytes: Buffer, reply: Reply): void {
    for (const received of this.#lines.add(bytes)) {
      const line = received.replace(/[^ -~]/g, '').slice(0, MAX_LINE_LENGTH);
      reply(`${line}\r\n`);
      const output = this.#run(line);
      const body = Array.isArray(output) ? Buffer.from(output.map((text) => `${text}\r\n`).join('')) : output;
      reply(
        Buffer.concat([body, Buffer.from(PROMPT)]),
        line.startsWith('scan') ? this.#memory.re.length * POINT_MS : 0,
      );
      if (!this.#paused) this.#read(this.#memory.frequencyHz);
    }
  }

  #run(line: string): ShellOutput {
    const [name, ...words] = line.trim().split(/ +/);
    if (name === '') return [];
    if (words.length > MAX_ARGUMENTS) return [`too many arguments, max ${MAX_ARGUMENTS}`];
    return this.#commands.get(name)?.(words) ?? [`${name}?`];
  }

  #measure(lowHz: number, highHz: number, points: number): void {
    this.#read(frequencyGrid({ lowHz, highHz }, points).map(Math.round));
  }

  #read(frequencyHz: ArrayLike<number>): void {
    this.#memory = { ...this.probe.read(frequencyHz), s21: readProbe(this.probe, 'transmission', frequencyHz) };
  }

  #problem(lowHz: number, highHz: number, points: number): string | undefined {
    if (!(lowHz > 0 && lowHz <= highHz && highHz < 2 ** 32)) return 'frequency range is invalid';
    if (Number.isInteger(points) && points >= 1 && points <= SCAN_POINTS.H4) return undefined;
    return `sweep points exceeds range ${SCAN_POINTS.H4}`;
  }

  #scan([lowHz, highHz, points = this.#memory.re.length, mask = 0]: number[]): ShellOutput {
    if (highHz === undefined) return ['usage: scan {start(Hz)} {stop(Hz)} [points] [outmask]'];
    const problem = this.#problem(lowHz, highHz, points);
    if (problem) return [problem];
    this.#measure(lowHz, highHz, points);
    this.#paused = true;
    if (mask & MASK.binary) return scanBinary(this.#memory, mask);
    return mask ? scanText(this.#memory, mask) : [];
  }

  #sweep([lowHz, highHz, points = this.#memory.re.length]: number[]): ShellOutput {
    const { frequencyHz } = this.#memory;
    if (lowHz === undefined) return [`${frequencyHz[0]} ${frequencyHz.at(-1)} ${frequencyHz.length}`];
    const problem = this.#problem(lowHz, highHz, points);
    if (problem) return [problem];
    this.#measure(Math.min(lowHz, MAX_HZ), Math.min(highHz, MAX_HZ), points);
    return [];
  }

  #pause(paused: boolean): ShellOutput {
    this.#paused = paused;
    return [];
  }

  #calibration(action?: string): ShellOutput {
    if (action === undefined) return [`load isoln Es Er Et ${this.#calibrated ? `${CALIBRATED} ` : ''}`];
    if (action === 'on' || action === 'off') this.#calibrated = action === 'on';
    return [];
  }
}
