export const PROMPT = 'ch> ';

/** Where the firmware's own sweep stops. `scan` does not check it. */
export const MAX_HZ = 2.7e9;

/** Points in one `scan`. */
export const SCAN_POINTS = { H: 101, H4: 401 } as const;

/** Bits of the last argument of `scan`. */
export const MASK = { frequency: 1, s11: 2, s21: 4, skipDelay: 16, skipS21Offset: 32, binary: 128 } as const;

/** The word in the reply to `cal` that says a calibration is applied. */
export const CALIBRATED = "cal'ed";
