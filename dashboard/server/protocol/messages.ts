// What the routes and the stream carry. Types only, so the page can import them.
import type { z } from 'zod';
import type { Plan } from '../../../controller/planning/plan.js';
import type { ArrayState, StateName } from '../../../controller/station/state/array-state.js';
import type { DeviceFailure, RefusalCode } from '../../../controller/station/state/refusal.js';
import type { InputErrorCode, OpenCode } from '../../../sim/base/input-error.js';
import type * as array from './schemas/array.js';
import type * as distortion from './schemas/distortion.js';
import type * as operation from './schemas/operation.js';
import type * as runs from './schemas/runs.js';
import type * as station from './schemas/station.js';

/** Failures that only the server knows of. `/health` fails with the name of the array's state. */
export type HttpErrorCode =
  | StateName
  | 'bad_request'
  | 'busy'
  | 'foreign_host'
  | 'foreign_origin'
  | 'internal'
  | 'not_found'
  | 'rate_limited'
  | 'token_needed'
  | 'too_many_clients'
  | 'upgrade_needed'
  | 'viewer_only';

/** Any code that a route or the stream answers with. */
export type ErrorCode = OpenCode<InputErrorCode | RefusalCode | DeviceFailure | HttpErrorCode>;

/** The answer to a request that failed. */
export type ErrorBody = { error: { code: ErrorCode; message: string } };

/** A request to scan: a direction in any one of its three forms, and optionally a band. */
export type ScanBody = z.infer<typeof array.scanRequest>;
/** One point of the recent history of scans. */
export type HistoryPoint = z.infer<typeof array.historyPoint>;
/** What the server runs: its design, rig and limits. */
export type StationInfo = z.infer<typeof station.stationInfo>;
/** Predictions over the whole scan cone. */
export type ConeMap = z.infer<typeof station.coneMap>;
/** Asks for a predicted sweep, without moving the array. */
export type SweepRequest = z.infer<typeof station.sweepRequest>;
/** The answer to a `SweepRequest`. It comes from the model, not from an analyser. */
export type PredictedSweep = z.infer<typeof station.predictedSweep>;
/** An analyser sweep with the bias that it was taken at, as the routes and the stream carry it. */
export type MeasurementMessage = z.infer<typeof station.measurement>;
/** Who the server takes the caller to be. */
export type Session = z.infer<typeof operation.session>;
/** Who holds control of the array, and the job that is driving it. */
export type Control = z.infer<typeof operation.control>;
/** Trouble that stays listed until it is over and has been acknowledged. */
export type Alarm = z.infer<typeof operation.alarm>;
/** Long work that drives the array: a program, a test run or a calibration. */
export type Job = z.infer<typeof operation.job>;
/** Asks the server to run a scan program. */
export type ProgramRequest = z.infer<typeof operation.programRequest>;
/** What a program would do, worked out without running it. */
export type ProgramPreview = z.infer<typeof operation.programPreview>;
/** Asks the server to run a hardware-in-the-loop test plan. */
export type TestRequest = z.infer<typeof operation.testRequest>;
/** Asks for the predicted beam at one frequency. */
export type PatternBody = z.input<typeof station.patternRequest>;
/** Asks for the predicted distortion at a power. */
export type DistortionBody = z.input<typeof distortion.distortionRequest>;
/** Asks the server to calibrate the array. */
export type CalibrationBody = z.input<typeof operation.calibrationRequest>;
/** The rig's stored calibrations, and which is active. */
export type Calibrations = z.infer<typeof operation.calibrations>;
/** One stored run log, as the server lists it. */
export type Run = z.infer<typeof runs.run>;
/** One event of a stored run, with the outputs at that moment. */
export type ReplayFrame = z.infer<typeof runs.replayFrame>;
/** A stretch of a stored run's frames. */
export type ReplayPage = z.infer<typeof runs.replayPage>;

/** Chosen by the client, and repeated in the result. */
export type MessageId = string | number | null;

/** A command sent over the stream. Each gets one `ResultMessage`. */
export type ClientMessage =
  | ({ readonly type: 'scan'; readonly id?: MessageId } & ScanBody)
  | { readonly type: 'park' | 'stop' | 'reset'; readonly id?: MessageId };

/** `plan` answers a scan, and `state` the other commands. */
export type ResultMessage = { readonly type: 'result'; readonly id: MessageId } & (
  | { readonly ok: true; readonly plan?: Plan; readonly state?: ArrayState }
  | ({ readonly ok: false } & ErrorBody)
);

/** Each of these replaces the last of its type. The latest of each is sent on connection, the state first. */
export type Snapshot =
  | ({ readonly type: 'state' } & ArrayState)
  | { readonly type: 'alarms'; readonly alarms: readonly Alarm[] }
  | ({ readonly type: 'control' } & Control)
  | { readonly type: 'job'; readonly job: Job }
  | { readonly type: 'measurement'; readonly measurement: MeasurementMessage };

/** A heartbeat comes every 500 ms, and renews the permit of the last state for its `permitLifetimeMs`. */
export type ServerMessage = Snapshot | ResultMessage | { readonly type: 'heartbeat' };
