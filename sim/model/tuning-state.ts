/** A series R, L, C. */
export interface Rlc {
  readonly capacitanceF: number;
  readonly resistanceOhm: number;
  readonly inductanceH: number;
}

/** What one group presents to the RF circuit at one bias. */
export interface GroupState extends Rlc {
  /** Reverse bias across one diode; for a positioner or a switch, its control voltage. */
  readonly diodeV: number;
  /** A positioner's distance from the dipoles to the ground plane. Its R, L and C are 0. */
  readonly heightM?: number;
  /** Whether a switch conducts. Its R, L and C are 0. */
  readonly closed?: boolean;
}

/** `diodeV` by group name. */
export type Bias = Readonly<Record<string, number>>;

/** State by group name. */
export type Tuning = Readonly<Record<string, GroupState>>;
