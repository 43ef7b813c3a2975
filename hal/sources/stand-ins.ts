// Which box a rehearsal emulates, where the rig leaves that for the real one to say.
import type { SourceRange } from '../bias-source.js';
import { type BiasBoardOptions, DAC_MODELS } from './bias-board/options.js';
import { describedBox } from './stahl/emulator.js';
import type { StahlOptions } from './stahl/options.js';

const STAHL_FULL_SCALES_V = [5, 10, 20, 40, 100, 200, 300, 400, 500];
const STAHL_OUTPUTS = [4, 8, 16];
const LTC2688 = { outputs: 16, minV: 0 };

/** The full scale of the smallest usual Stahl box that reaches `volts`. */
export function stahlFullScaleV(volts: number): number {
  return STAHL_FULL_SCALES_V.find((fullScaleV) => fullScaleV >= volts) ?? Math.min(9999, Math.ceil(volts));
}

function stahlFor(options: StahlOptions, { outputs, minV, maxV }: SourceRange): StahlOptions {
  const count = Math.max(...outputs) - options.firstOutput + 1;
  return {
    fullScaleV: stahlFullScaleV(Math.max(-minV, maxV)),
    outputs: STAHL_OUTPUTS.find((size) => size >= count) ?? Math.min(99, count),
    ...describedBox(options),
  };
}

function boardFor(options: BiasBoardOptions, { outputs, minV }: SourceRange): BiasBoardOptions {
  const named = DAC_MODELS.find((dac) => options.identity?.toLowerCase().includes(dac));
  const fits = Math.max(...outputs) < LTC2688.outputs && minV >= LTC2688.minV;
  return { dac: named ?? (fits ? 'ltc2688' : 'ad5370'), ...options };
}

/**
 * The options of the smallest box that agrees with the rig and serves its channels.
 * @param needed The outputs in use, and the levels that they must reach.
 */
export function standInOptions(driver: string, options: unknown, needed: SourceRange): unknown {
  if (driver === 'stahl') return stahlFor(options as StahlOptions, needed);
  return driver === 'bias-board' ? boardFor(options as BiasBoardOptions, needed) : options;
}
