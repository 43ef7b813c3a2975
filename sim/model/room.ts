import type { BiasError, Design } from './design.js';
import type { VaractorGroup } from './group.js';

/**
 * The peak RF volts that one junction can take at `diodeV` before it conducts or passes its rating. It is negative
 * where the bias alone does so.
 * @param error How far the real bias may lie from `diodeV`.
 */
export function roomV(group: VaractorGroup, diodeV: number, error?: BiasError): number {
  const junctionV = group.biasGain * diodeV + group.biasOffsetV;
  const errorV = error ? group.biasGain * (error.offsetV + error.share * diodeV) : 0;
  return Math.min(junctionV, group.diode.ratedV - junctionV) - errorV;
}

export function biasErrorOf({ biasError }: Design, { name }: VaractorGroup): BiasError | undefined {
  return biasError && Object.hasOwn(biasError, name) ? biasError[name] : undefined;
}

/** The design with a further error in each varactor's bias. One with no power is returned as it is. */
export function withBiasError(design: Design, errorOf: (group: VaractorGroup) => Partial<BiasError>): Design {
  if (design.powerDbm === undefined) return design;
  const errors = design.groups.flatMap((group) => {
    if (group.kind !== 'varactor') return [];
    const [known, more] = [biasErrorOf(design, group), errorOf(group)];
    const offsetV = (known?.offsetV ?? 0) + (more.offsetV ?? 0);
    const share = (known?.share ?? 0) + (more.share ?? 0);
    return offsetV > 0 || share > 0 ? [[group.name, { offsetV, share }] as const] : [];
  });
  return errors.length > 0 ? { ...design, biasError: Object.fromEntries(errors) } : design;
}

export function rootWatts(powerDbm: number): number {
  return 10 ** ((powerDbm - 30) / 20);
}

/** The power at which a swing just fills the room: −∞ where there is none. Swing grows as √P. */
export function fillingPowerDbm(room: number, peakVPerRootW: number): number {
  return room > 0 && peakVPerRootW >= 0 ? 30 + 20 * Math.log10(room / peakVPerRootW) : Number.NEGATIVE_INFINITY;
}
