import { InputError } from '../../sim/base/input-error.js';

/** The faults that only a device with outputs can have. */
const OUTPUT_FAULTS = {
  overload: 'an output feeds a short circuit',
  drift: 'outputs move off their set level',
  misread: 'the next readings of an output give a wrong level',
  noise: 'readings scatter',
  unreadable: "a query of an output's level fails",
  refuse: 'set commands get an error, and do nothing',
  stuck: 'set commands are acknowledged, but the terminal stays where it is',
  slow: 'the terminal follows its set point slowly',
  off: 'an output is switched off or clamped, until a command frees it',
} as const;

/** What each fault does. `clear` ends all but `reset` and `off`. */
export const FAULTS = {
  unplug: 'the port disappears; the outputs hold',
  replug: 'the port comes back',
  silence: 'the port stays, but nothing gets through either way',
  garbage: 'commands run, but replies turn to noise',
  late: 'commands run, but replies come late',
  split: 'replies come a byte at a time',
  repeat: 'the next reply comes twice',
  reset: 'the device restarts, and its outputs fall to 0 V (a bias board ramps them to safety)',
  interlock: "a bias board's interlock opens",
  ...OUTPUT_FAULTS,
  clear: 'ends every fault, and plugs the port back in',
} as const;

export type OutputFault = keyof typeof OUTPUT_FAULTS;
/** A way in which an emulator can be made to misbehave. */
export type FaultName = keyof typeof FAULTS;
export const FAULT_NAMES = Object.keys(FAULTS) as [FaultName, ...FaultName[]];

export function isOutputFault(fault: FaultName): fault is OutputFault {
  return Object.hasOwn(OUTPUT_FAULTS, fault);
}

/** The device's own error, a whole but senseless line, or no reply. */
export const FAILED_REPLIES = ['error', 'garbage', 'none'] as const;
/** What an emulator answers to a command that it is made to fail. */
export type FailedReply = (typeof FAILED_REPLIES)[number];

/** Which output an emulator's fault strikes, and how hard. */
export interface FaultOptions {
  /** As the device counts them. Default: the first for `overload`, and otherwise all. */
  readonly output?: number;
  /** At the device's terminals: the size of a `drift` or of `noise`, or what a `misread` gives. Default 1 V. */
  readonly volts?: number;
  /** For `late`. Default 3000 ms. */
  readonly delayMs?: number;
  /** For `misread`: how many readings, up to `Infinity`. Default 1. */
  readonly count?: number;
  /** For `unreadable`. Default `error`. */
  readonly reply?: FailedReply;
  /** For `slow`. Default 1 V/s. */
  readonly voltsPerS?: number;
}

export function checkFaultOptions({ volts = 1, count = 1, reply = 'error', voltsPerS = 1 }: FaultOptions): void {
  if (!Number.isFinite(volts)) throw new InputError('"volts" must be a number.');
  if (!(count >= 1)) throw new InputError('"count" must be 1 or more.');
  if (!FAILED_REPLIES.includes(reply)) throw new InputError(`"reply" must be one of ${FAILED_REPLIES.join(', ')}.`);
  if (!(voltsPerS > 0 && Number.isFinite(voltsPerS))) throw new InputError('"voltsPerS" must be a number above 0.');
}
