/// <reference types="node" preserve="true" />
// The public API, sub-paths included. Whatever is exported here keeps working in every later release.

export type { InstrumentIdentities } from './controller/config/calibration/instruments.js';
export type { Calibration } from './controller/config/calibration/record.js';
export { loadDesign } from './controller/config/design/load.js';
export { bundledDesignNames } from './controller/config/design/locate.js';
export { readHarmonics } from './controller/config/design/read-harmonics.js';
export type { DesignSummary, NetworkSummary } from './controller/config/design/summary.js';
export { designToYaml, type NetworkReference, type WrittenModel } from './controller/config/design/write.js';
export { readCvTable, readNetwork, readSpiceDiode, readTouchstone } from './controller/config/files/rf-files.js';
export type { KeyPath } from './controller/config/files/tree.js';
export { unblockOutput } from './controller/config/host/standard-output.js';
export type { AnalyserSettings } from './controller/config/rig/analyser-settings.js';
export type { RigBeamformer } from './controller/config/rig/beamformer.js';
export type { Channel } from './controller/config/rig/channel.js';
export { loadRig, parseRig, type RigOptions } from './controller/config/rig/load.js';
export type { Backend, Rig, RigSource, RigTiming } from './controller/config/rig/rig.js';
export type { TurntableSettings } from './controller/config/rig/turntable-settings.js';
export type { BiasRequest, ScanRequest } from './controller/planning/bias-target.js';
export { type Optimized, type OptimizeOptions, optimizeDesign } from './controller/planning/design-search/optimize.js';
export {
  findSensitivity,
  type RetunedScore,
  type Sensitivity,
  type SensitivityOptions,
} from './controller/planning/design-search/sensitivity.js';
export type { SearchProgress, StartsOptions } from './controller/planning/design-search/starts.js';
export { type OfflinePlan, planOffline } from './controller/planning/offline-plan.js';
export type { Plan, PlannedChannel, Prediction } from './controller/planning/plan.js';
export { type BuildOptions, buildTable } from './controller/planning/table/build.js';
export { tableToCHeader, tableToCsv } from './controller/planning/table/export.js';
export { lookup } from './controller/planning/table/lookup.js';
export { type ObtainOptions, obtainTable } from './controller/planning/table/obtain.js';
export { readTableFor, writeTable } from './controller/planning/table/store.js';
export type { Table, TableScope, TableSummary } from './controller/planning/table/table.js';
export { type TableVerifyOptions, verifyTable } from './controller/planning/table/verify.js';
export { type CalibrateOptions, calibrate, rollBackStation } from './controller/procedures/calibration/calibrate.js';
export {
  type CalibrationChange,
  type CalibrationEntry,
  type CalibrationList,
  type CalibrationSite,
  listCalibrations,
} from './controller/procedures/calibration/catalogue.js';
export { type FitOptions, FitRefusal } from './controller/procedures/calibration/conclude.js';
export type { FitterOptions } from './controller/procedures/calibration/fitter.js';
export type { CalibrationProgress, OnProgress } from './controller/procedures/calibration/sweep-states.js';
export { type Diagnosis, diagnoseRig } from './controller/procedures/doctor/doctor.js';
export type { DoctorFinding } from './controller/procedures/doctor/findings.js';
export { type HilPlan, parseHilPlan, readHilPlan } from './controller/procedures/hil/plan.js';
export type { CaseResult, GainCurves, HilFinding, HilOutcome, HilResult } from './controller/procedures/hil/result.js';
export { type HilOptions, runHil } from './controller/procedures/hil/run.js';
export type { CvFacts, SpiceFacts } from './controller/procedures/inspect/diodes.js';
export type { FileFacts, Inspection, InspectOptions } from './controller/procedures/inspect/inspect.js';
export { inspectFile } from './controller/procedures/inspect/inspect.js';
export type { FileKind } from './controller/procedures/inspect/kind.js';
export type { RigFacts, TrackFacts } from './controller/procedures/inspect/own-files.js';
export type { AsWritten, TouchstoneFacts } from './controller/procedures/inspect/touchstone.js';
export { type ParkOptions, type ParkResult, parkRig } from './controller/procedures/park-rig.js';
export {
  compileProgram,
  type Program,
  type ProgramLimits,
  type ProgramPoint,
  type ProgramSource,
} from './controller/procedures/programs/compile.js';
export { loadProgram } from './controller/procedures/programs/load.js';
export { type ProgramRun, runProgram } from './controller/procedures/programs/runner.js';
export { type ProgramSpec, programSchema } from './controller/procedures/programs/schema.js';
export type { LatePoint, ProgramState, ProgramStatus } from './controller/procedures/programs/status.js';
export type { LogLimits } from './controller/procedures/run-log/appender.js';
export { runAsCsv } from './controller/procedures/run-log/csv.js';
export type { LogHeader } from './controller/procedures/run-log/entry.js';
export { findRun, listRuns, type StoredRun } from './controller/procedures/run-log/reader.js';
export { openRunLog, type RunLog, type RunLogOptions } from './controller/procedures/run-log/run-log.js';
export {
  type Analyser,
  type MeasureOptions,
  measureOnce,
  openAnalyser,
} from './controller/station/analyser/analyser.js';
export { type Measurement, measurementToTouchstone } from './controller/station/analyser/measurement.js';
export { closeBeforeExit, type ShutdownOptions } from './controller/station/shutdown.js';
export type * from './controller/station/state/array-state.js';
export { Refusal } from './controller/station/state/refusal.js';
export { openStation, type Station, type StationOptions } from './controller/station/station.js';
export type { Simulation, TraceFor } from './controller/station/station-sources.js';
export type { Role, Token } from './dashboard/server/access/tokens.js';
export { type Dashboard, startDashboard } from './dashboard/server/dashboard.js';
export type { DashboardOptions } from './dashboard/server/options.js';
export type { SimulatedArray, SimulatedRig } from './hal/simulated/array.js';
export type { LineWiring } from './hal/simulated/bias-line.js';
export type { ArrayFault, HiddenErrors, SimulationSettings } from './hal/simulated/settings.js';
export * from './library/client.js';
export * from './library/hal.js';
export * from './library/sim.js';
export type { Fixture } from './sim/calibration/fixture.js';
export type { PlacedChannel, Tap } from './sim/calibration/layout.js';
export type { CvColumn } from './sim/formats/cv-table.js';
export type { SpiceDiode } from './sim/formats/spice/diodes.js';
export type { VerifyOptions } from './sim/prediction/verify.js';
export type { AngleKey, GivenAngles } from './sim/scan/coordinates.js';
export type { ActiveConstraint } from './sim/synthesis/binding.js';
export type { GridScore } from './sim/synthesis/scoring.js';
export type { Candidate } from './sim/synthesis/search.js';
