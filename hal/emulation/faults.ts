/** What each fault does. All but `reset` last until `clear`. */
export const FAULTS = {
  unplug: 'the port disappears; the outputs hold',
  replug: 'the port comes back',
  silence: 'the port stays, but nothing gets through either way',
  garbage: 'commands run, but replies turn to noise',
  late: 'commands run, but replies come late',
  split: 'replies come a byte at a time',
  overload: 'an output feeds a short circuit',
  reset: 'the device restarts, and its outputs fall to 0 V',
  drift: 'outputs move off their set level',
  clear: 'ends every fault, and plugs the port back in',
} as const;

export type FaultName = keyof typeof FAULTS;
export const FAULT_NAMES = Object.keys(FAULTS) as [FaultName, ...FaultName[]];

export interface FaultOptions {
  /** For `overload` (default: the first) and `drift` (default: all), as the device counts them. */
  readonly output?: number;
  /** For `drift`, at the device's terminals. Default 1 V. */
  readonly volts?: number;
  /** For `late`. Default 3000 ms. */
  readonly delayMs?: number;
}
