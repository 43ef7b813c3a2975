/** Each sweep is one step, and so are the fit and the table. */
export interface CalibrationProgress {
  readonly stage: 'sweeping' | 'fitting' | 'building';
  readonly done: number;
  readonly total: number;
  readonly message: string;
}

/** Told of each step of a calibration. */
export type OnProgress = (progress: CalibrationProgress) => void;

/** @param swept How many of the sweeps are in hand. */
export function progressAt(
  stage: CalibrationProgress['stage'],
  { swept, sweeps }: { swept: number; sweeps: number },
  message: string,
): CalibrationProgress {
  return { stage, done: stage === 'building' ? swept + 1 : swept, total: sweeps + 2, message };
}
