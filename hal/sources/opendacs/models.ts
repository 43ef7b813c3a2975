export interface OpendacsModel {
  readonly identity: string;
  readonly outputs: number;
  readonly bits: number;
  /** Decimals in the reply to `SET`. */
  readonly setDecimals: number;
  /** Decimals in the reply to `GET_DAC`; absent where the sketch does not implement it. */
  readonly getDecimals?: number;
  readonly hasAdc: boolean;
  /** Whether the converters are clamped to ground whenever their supply comes up, until `INITIALIZE`. */
  readonly clamped: boolean;
  /** Whether the sketch runs `INITIALIZE` by itself as it boots, which sets every output to 0 V. */
  readonly zeroesOnBoot: boolean;
}

const DAC_ADC = { outputs: 4, hasAdc: true };
const AD5764 = { bits: 16, setDecimals: 4, clamped: false, zeroesOnBoot: false };
const CLAMPED_DUE = { clamped: true, zeroesOnBoot: true };
const DC_BOX = { hasAdc: false, getDecimals: 4 };

/**
 * The Due sketches of afylab/Electronics, and the Giga firmware of afylab/dac-adc-firmware. The AD5791 sketch gives
 * the AD5780's identity, so it is taken for one unless the rig names it.
 */
export const MODELS = {
  ad5764: { ...DAC_ADC, ...AD5764, identity: 'DAC-ADC_AD7734-AD5764' },
  ad5780: { ...DAC_ADC, ...CLAMPED_DUE, identity: 'DAC-ADC_AD7734-AD5780', bits: 18, setDecimals: 6, getDecimals: 5 },
  ad5791: { ...DAC_ADC, ...CLAMPED_DUE, identity: 'DAC-ADC_AD7734-AD5780', bits: 20, setDecimals: 6, getDecimals: 5 },
  'dual-ad5764': { ...DC_BOX, ...AD5764, identity: 'DCBOX_DUAL_AD5764', outputs: 8 },
  'quad-ad5780': { ...DC_BOX, ...CLAMPED_DUE, identity: 'DCBOX_QUAD_AD5780', outputs: 4, bits: 18, setDecimals: 5 },
  giga: {
    identity: 'DAC-ADC_AD7734-AD5791',
    outputs: 16,
    bits: 20,
    setDecimals: 6,
    getDecimals: 6,
    hasAdc: true,
    clamped: true,
    zeroesOnBoot: false,
  },
} satisfies Record<string, OpendacsModel>;

export type ModelName = keyof typeof MODELS;
export const MODEL_NAMES = Object.keys(MODELS) as [ModelName, ...ModelName[]];
