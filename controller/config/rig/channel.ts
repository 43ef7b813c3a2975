/** One bias line, from an output of a source to a chain of diodes. Volts are at the array, after any amplifier. */
export interface Channel {
  readonly name: string;
  readonly group: string;
  readonly source: string;
  readonly output: number;
  /** Diodes in DC series, which share the channel's voltage equally. */
  readonly diodesInBiasChain: number;
  /** Volts at the array = gain × the source's level + offset. A negative gain is an inverting amplifier. */
  readonly amplifierGain: number;
  readonly amplifierOffsetV: number;
  /** How far the true gain may be from `amplifierGain`, as a fraction of it. */
  readonly gainTolerance: number;
  readonly offsetToleranceV: number;
  readonly minV: number;
  readonly maxV: number;
  /** Where a park, a stop or a fault takes the channel. */
  readonly safeV: number;
  /** Infinity where there is no limit. */
  readonly slewVPerS: number;
  /** The array row that the channel biases, counted from 1. */
  readonly row?: number;
}

export interface VoltageWindow {
  readonly lowV: number;
  readonly highV: number;
}

export function arrayVolts(channel: Channel, level: number): number {
  return channel.amplifierGain * level + channel.amplifierOffsetV;
}

export function sourceLevel(channel: Channel, volts: number): number {
  return (volts - channel.amplifierOffsetV) / channel.amplifierGain;
}

/**
 * The nominal volts that keep the true volts within `minV` to `maxV`, given the amplifier's tolerances:
 * true = v ± (gainTolerance · |v − offset| + offsetTolerance).
 */
export function toleratedWindow(channel: Channel): VoltageWindow {
  const { amplifierOffsetV: offsetV, gainTolerance: spread } = channel;
  if (spread === 0) {
    return { lowV: channel.minV + channel.offsetToleranceV, highV: channel.maxV - channel.offsetToleranceV };
  }
  const low = channel.minV + channel.offsetToleranceV - offsetV;
  const high = channel.maxV - channel.offsetToleranceV - offsetV;
  return {
    lowV: offsetV + low / (1 - spread * Math.sign(low)),
    highV: offsetV + high / (1 + spread * Math.sign(high)),
  };
}
