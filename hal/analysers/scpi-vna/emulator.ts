import { gammaAt, mapReflection, type Reflection } from '../../../sim/calibration/reflection.js';
import { frequencyGrid } from '../../../sim/scan/band.js';
import { type EmulatedDevice, LineBuffer, type Reply } from '../../emulation/device.js';
import {
  choiceArgument,
  numberArgument,
  type ScpiCommand,
  ScpiError,
  ScpiParser,
  switchArgument,
} from '../../emulation/scpi-parser.js';
import { type Probe, readProbe } from '../../vna.js';

const MIN_HZ = 100e3;
const MAX_HZ = 8.5e9;
const MAX_POINTS = 20_001;
const AVERAGED_SWEEPS = 16;

/** A switch is kept, and read back, as 0 or 1. */
const asBit = (text: string): number => Number(switchArgument(text));

/** As someone might have left it: running freely, and averaging. */
const AS_FOUND = {
  lowHz: 1e9,
  highHz: 5e9,
  points: 201,
  trigger: 'INT',
  averaging: 1,
  continuous: 1,
  corrected: 1,
  parameter: 'S11',
};

function formatNumbers(values: readonly number[]): string {
  return values.map((value) => `${value < 0 ? '' : '+'}${value.toExponential(11).toUpperCase()}`).join(',');
}

/** These instruments take a value past a limit as the limit, and report nothing. */
function clampedArgument(text: string, min: number, max: number): number {
  return Math.max(min, Math.min(max, numberArgument(text, Number.NEGATIVE_INFINITY, Number.POSITIVE_INFINITY)));
}

/** Channel 1 of a calibrated ENA. Its trace changes only when it sweeps, and with averaging on, only in part. */
export class ScpiVnaEmulator implements EmulatedDevice {
  readonly #lines = new LineBuffer('\n');
  readonly #parser: ScpiParser;
  #state = { ...AS_FOUND };
  #trace: Reflection;

  constructor(private readonly probe: Probe) {
    this.#trace = probe.read(this.#grid());
    this.#parser = new ScpiParser({
      '*IDN?': () => 'tcda-controller,ENA emulator,0,1',
      '*RST': () => this.reset(),
      ABORt: () => {},
      'SERVice:SWEep:FREQuency:MINimum?': () => formatNumbers([MIN_HZ]),
      'SERVice:SWEep:FREQuency:MAXimum?': () => formatNumbers([MAX_HZ]),
      'SERVice:SWEep:POINts?': () => `+${MAX_POINTS}`,
      ...this.#setting('CALCulate#:PARameter[1]:DEFine', 'parameter', (text) =>
        choiceArgument(text, ['S11', 'S22', 'S21', 'S12']),
      ),
      'CALCulate#:PARameter[1]:SELect': () => {},
      'SENSe#:SWEep:TYPE': (text) => choiceArgument(text, ['LIN']),
      'FORMat:DATA': (text) => choiceArgument(text, ['ASC']),
      ...this.#setting('SENSe#:FREQuency:STARt', 'lowHz', (text) => clampedArgument(text, MIN_HZ, MAX_HZ)),
      ...this.#setting('SENSe#:FREQuency:STOP', 'highHz', (text) => clampedArgument(text, MIN_HZ, MAX_HZ)),
      ...this.#setting('SENSe#:SWEep:POINts', 'points', (text) => Math.round(clampedArgument(text, 2, MAX_POINTS))),
      ...this.#setting('SENSe#:AVERage[:STATe]', 'averaging', asBit),
      ...this.#setting('SENSe#:CORRection:STATe', 'corrected', asBit),
      ...this.#setting('INITiate#:CONTinuous', 'continuous', asBit),
      ...this.#setting('TRIGger[:SEQuence]:SOURce', 'trigger', (text) => choiceArgument(text, ['INT', 'BUS', 'MAN'])),
      'TRIGger[:SEQuence]:SINGle': () => this.#trigger(),
      'SENSe#:FREQuency:DATA?': () => formatNumbers([...this.#grid()]),
      'CALCulate#[:SELected]:DATA:SDATa?': () =>
        formatNumbers(this.#trace.re.flatMap((re, i) => [re, this.#trace.im[i]])),
    });
  }

  reset(): void {
    this.#state = { ...AS_FOUND };
    this.#lines.clear();
    this.#parser.clearErrors();
  }

  receive(bytes: Buffer, reply: Reply): void {
    for (const line of this.#lines.add(bytes)) {
      const answer = this.#parser.run(line);
      if (answer !== undefined) reply(`${answer}\n`);
    }
    if (this.#state.trigger === 'INT' && this.#state.continuous) this.#sweep();
  }

  #setting<Key extends keyof typeof AS_FOUND>(
    header: string,
    key: Key,
    parse: (text: string) => (typeof AS_FOUND)[Key],
  ): Record<string, ScpiCommand> {
    const set = (text: string): void => {
      this.#state[key] = parse(text);
    };
    return { [header]: set, [`${header}?`]: () => this.#state[key] };
  }

  #grid(): Float64Array {
    return frequencyGrid(this.#state, this.#state.points);
  }

  #trigger(): void {
    if (this.#state.trigger !== 'BUS' || !this.#state.continuous) throw new ScpiError(-211, 'Trigger ignored');
    this.#sweep();
  }

  #sweep(): void {
    const [, to, from] = this.#state.parameter;
    const [old, fresh] = [
      this.#trace,
      readProbe(this.probe, to === from ? 'reflection' : 'transmission', this.#grid()),
    ];
    const sameGrid = old.frequencyHz.join() === fresh.frequencyHz.join();
    const share = this.#state.averaging && sameGrid ? 1 / AVERAGED_SWEEPS : 1;
    this.#trace = mapReflection(fresh, (gamma, _, point) => {
      if (share === 1) return gamma;
      const { re, im } = gammaAt(old, point);
      return { re: re + share * (gamma.re - re), im: im + share * (gamma.im - im) };
    });
  }
}
