// `tcda-controller/client`. A client of a running `tcda serve`. It runs in a browser too.

export type { Backend } from '../controller/config/rig/rig.js';
export type { BiasRequest, ScanRequest } from '../controller/planning/bias-target.js';
export type { Plan, PlannedChannel, Prediction } from '../controller/planning/plan.js';
export type * from '../controller/station/state/array-state.js';
export type { RefusalCode } from '../controller/station/state/refusal.js';
export * from '../dashboard/client/api-client.js';
export { PermitWatch } from '../dashboard/client/permit.js';
export * from '../dashboard/client/stream-client.js';
export type * from '../dashboard/server/protocol/messages.js';
export type { DeviceFailure } from '../hal/device-error.js';
export { type CodeChecking, InputError, type InputErrorCode, type OpenCode } from '../sim/base/input-error.js';
export type { Beam, BeamCut } from '../sim/beam/beam.js';
export type { HalfDelay } from '../sim/beam/half-delay.js';
export type { Distortion, DistortionFigures } from '../sim/distortion/distortion.js';
export type { Polarisation } from '../sim/model/group.js';
export type { Bias, GroupState, Rlc, Tuning } from '../sim/model/tuning-state.js';
export type { RfPower } from '../sim/prediction/rf-power.js';
export type { Band } from '../sim/scan/band.js';
export type { Direction } from '../sim/scan/direction.js';
export type { AngleGrid } from '../sim/scan/symmetry.js';
