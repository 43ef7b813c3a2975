// What the routes and the stream carry. Types only, so the page can import them.
import type { z } from 'zod';
import type { Plan } from '../../../controller/planning/plan.js';
import type { ArrayState } from '../../../controller/station/state/array-state.js';
import type * as array from './schemas/array.js';
import type * as operation from './schemas/operation.js';
import type * as runs from './schemas/runs.js';
import type * as station from './schemas/station.js';

export type ErrorBody = z.infer<typeof array.errorBody>;
export type ScanBody = z.infer<typeof array.scanRequest>;
export type HistoryPoint = z.infer<typeof array.historyPoint>;
export type StationInfo = z.infer<typeof station.stationInfo>;
export type ConeMap = z.infer<typeof station.coneMap>;
export type SweepRequest = z.infer<typeof station.sweepRequest>;
export type PredictedSweep = z.infer<typeof station.predictedSweep>;
export type Measurement = z.infer<typeof station.measurement>;
export type Session = z.infer<typeof operation.session>;
export type Control = z.infer<typeof operation.control>;
export type Alarm = z.infer<typeof operation.alarm>;
export type Job = z.infer<typeof operation.job>;
export type ProgramRequest = z.infer<typeof operation.programRequest>;
export type ProgramPreview = z.infer<typeof operation.programPreview>;
export type TestRequest = z.infer<typeof operation.testRequest>;
export type Calibrations = z.infer<typeof operation.calibrations>;
export type Run = z.infer<typeof runs.run>;
export type ReplayFrame = z.infer<typeof runs.replayFrame>;
export type ReplayPage = z.infer<typeof runs.replayPage>;

/** Chosen by the client, and repeated in the result. */
export type MessageId = string | number | null;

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
  | { readonly type: 'measurement'; readonly measurement: Measurement };

/** A heartbeat comes every 500 ms, and renews the permit of the last state for its `permitLifetimeMs`. */
export type ServerMessage = Snapshot | ResultMessage | { readonly type: 'heartbeat' };
