/** One thing that `tcda doctor` saw. Only `fail` stops the rig from working. */
export interface DoctorFinding {
  /** A source's name, `analyser` or `rig`. */
  readonly subject: string;
  readonly level: 'ok' | 'note' | 'fail';
  /** A `DeviceFailure`, or a word for another kind of finding. */
  readonly code: string;
  readonly message: string;
  readonly advice?: string;
}

/** A finding before it is known whose it is. */
export type Remark = Omit<DoctorFinding, 'subject'>;
