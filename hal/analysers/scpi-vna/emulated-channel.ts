import { gammaAt, mapReflection, type Reflection } from '../../../sim/calibration/reflection.js';
import { frequencyGrid } from '../../../sim/scan/band.js';
import { numberArgument, type ScpiCommands } from '../../emulation/scpi-parser.js';
import { type Probe, readProbe } from '../../vna.js';

export const REACH = { minHz: 100e3, maxHz: 8.5e9, maxPoints: 20_001 } as const;
const AVERAGED_SWEEPS = 16;

/** As someone might have left it: running freely, and averaging. */
const AS_FOUND = {
  lowHz: 1e9,
  highHz: 5e9,
  points: 201,
  parameter: 'S11',
  sweepType: 'LIN',
  format: 'ASC',
  averaging: 1,
  continuous: 1,
  corrected: 1,
};

/** One channel of a bench analyser. Its trace changes only when it sweeps, and with averaging on, only in part. */
export class EmulatedChannel {
  state = { ...AS_FOUND };
  /** Settings that only one dialect has, by header. */
  readonly words = new Map<string, string>();
  trace: Reflection;
  readonly maxHz: number;

  /** @param statedMaxHz The top of the reach that the rig states, which may lie above the usual one. */
  constructor(
    private readonly probe: Probe,
    statedMaxHz = 0,
  ) {
    this.maxHz = Math.max(REACH.maxHz, statedMaxHz);
    this.trace = probe.read(this.grid());
  }

  reset(): void {
    this.state = { ...AS_FOUND };
    this.words.clear();
  }

  grid(): Float64Array {
    return frequencyGrid(this.state, this.state.points);
  }

  sweep(): void {
    const [, to, from] = this.state.parameter;
    const [old, fresh] = [this.trace, readProbe(this.probe, to === from ? 'reflection' : 'transmission', this.grid())];
    const sameGrid = old.frequencyHz.join() === fresh.frequencyHz.join();
    const share = this.state.averaging && sameGrid ? 1 / AVERAGED_SWEEPS : 1;
    this.trace = mapReflection(fresh, (gamma, _, point) => {
      if (share === 1) return gamma;
      const { re, im } = gammaAt(old, point);
      return { re: re + share * (gamma.re - re), im: im + share * (gamma.im - im) };
    });
  }

  /** A command and its query. */
  setting<Key extends keyof typeof AS_FOUND>(
    header: string,
    key: Key,
    parse: (text: string) => (typeof AS_FOUND)[Key],
  ): ScpiCommands {
    return { [header]: (text) => (this.state[key] = parse(text)), [`${header}?`]: () => this.state[key] };
  }

  /** The same for one of `words`. */
  word(header: string, initial: string, parse: (text: string) => string): ScpiCommands {
    return {
      [header]: (text) => this.words.set(header, parse(text)),
      [`${header}?`]: () => this.words.get(header) ?? initial,
    };
  }

  /** These instruments take a value past a limit as the limit, and report nothing. */
  band(start: string, stop: string, points: string): ScpiCommands {
    const limited = (header: string, key: 'lowHz' | 'highHz' | 'points', MIN: number, MAX: number): ScpiCommands => ({
      ...this.setting(header, key, (text) => {
        const value = Math.max(MIN, Math.min(MAX, numberArgument(text, -Infinity, Infinity)));
        return key === 'points' ? Math.round(value) : value;
      }),
      [`${header}?`]: (text) => ({ MIN, MAX })[text.toUpperCase()] ?? this.state[key],
    });
    return {
      ...limited(start, 'lowHz', REACH.minHz, this.maxHz),
      ...limited(stop, 'highHz', REACH.minHz, this.maxHz),
      ...limited(points, 'points', 2, REACH.maxPoints),
    };
  }
}
