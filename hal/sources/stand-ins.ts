// Which box a rehearsal emulates, where the rig leaves that for the real one to say.
import { isDeepStrictEqual } from 'node:util';
import type { SourceRange } from '../bias-source.js';
import type { EmulatedBoardOptions } from './bias-board/emulator.js';
import { type BiasBoardOptions, DAC_MODELS } from './bias-board/options.js';
import { type ScpiOptions, scpiOptions } from './scpi/options.js';
import { describedBox } from './stahl/emulator.js';
import type { StahlOptions } from './stahl/options.js';

const STAHL_FULL_SCALES_V = [5, 10, 20, 40, 100, 200, 300, 400, 500];
const STAHL_OUTPUTS = [4, 8, 16];
const LTC2688_OUTPUTS = 16;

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

/** An LTC2688 spans 0 to 10 V as the sketch comes, and may be set to ±10 V or ±15 V. */
function boardFor(options: BiasBoardOptions, { outputs, minV, maxV }: SourceRange): EmulatedBoardOptions {
  const named = options.dac ?? DAC_MODELS.find((dac) => options.identity?.toLowerCase().includes(dac));
  const dac = named ?? (Math.max(...outputs) < LTC2688_OUTPUTS ? 'ltc2688' : 'ad5370');
  if (dac !== 'ltc2688' || (minV >= 0 && maxV <= 10)) return { ...options, dac };
  return { ...options, dac, span: { spanMv: Math.max(-minV, maxV) <= 10 ? 20_000 : 30_000, zeroCode: 0x8000 } };
}

/** A model's emulator knows only the usual commands. A rig that gives others gets the supply that its keys describe. */
function supplyFor(options: ScpiOptions): ScpiOptions {
  const { model, commands } = options;
  if (!model || isDeepStrictEqual(commands, scpiOptions.parse({ model }).commands)) return options;
  return { ...options, model: undefined };
}

/**
 * The options of the smallest box that agrees with the rig and serves its channels.
 * @param needed The outputs in use, and the levels that they must reach.
 */
export function standInOptions(driver: string, options: unknown, needed: SourceRange): unknown {
  if (driver === 'stahl') return stahlFor(options as StahlOptions, needed);
  if (driver === 'scpi') return supplyFor(options as ScpiOptions);
  return driver === 'bias-board' ? boardFor(options as BiasBoardOptions, needed) : options;
}
