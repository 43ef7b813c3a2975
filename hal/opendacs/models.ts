export interface Model {
  readonly identity: string;
  readonly outputs: number;
  readonly bits: number;
  /** Decimals in the reply to `SET`. */
  readonly setDecimals: number;
  /** Decimals in the reply to `GET_DAC`; absent where the sketch does not implement it. */
  readonly getDecimals?: number;
  readonly hasAdc: boolean;
  /** Whether the outputs may stay clamped to ground after power-up, until `INITIALIZE`. */
  readonly clamped: boolean;
}

const DAC_ADC = { outputs: 4, hasAdc: true, clamped: false };
const DC_BOX = { hasAdc: false, getDecimals: 4 };

/**
 * The Due sketches of afylab/Electronics, and the Giga firmware of afylab/dac-adc-firmware. The AD5791 sketch gives
 * the AD5780's identity, so it is taken for one unless the rig names it.
 */
export const MODELS = {
  ad5764: { ...DAC_ADC, identity: 'DAC-ADC_AD7734-AD5764', bits: 16, setDecimals: 4 },
  ad5780: { ...DAC_ADC, identity: 'DAC-ADC_AD7734-AD5780', bits: 18, setDecimals: 6, getDecimals: 5 },
  ad5791: { ...DAC_ADC, identity: 'DAC-ADC_AD7734-AD5780', bits: 20, setDecimals: 6, getDecimals: 5 },
  'dual-ad5764': { ...DC_BOX, identity: 'DCBOX_DUAL_AD5764', outputs: 8, bits: 16, setDecimals: 4, clamped: false },
  'quad-ad5780': { ...DC_BOX, identity: 'DCBOX_QUAD_AD5780', outputs: 4, bits: 18, setDecimals: 5, clamped: true },
  giga: {
    identity: 'DAC-ADC_AD7734-AD5791',
    outputs: 16,
    bits: 20,
    setDecimals: 6,
    getDecimals: 6,
    hasAdc: true,
    clamped: true,
  },
} satisfies Record<string, Model>;

export type ModelName = keyof typeof MODELS;
export const MODEL_NAMES = Object.keys(MODELS) as [ModelName, ...ModelName[]];
