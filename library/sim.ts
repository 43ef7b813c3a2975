// `tcda-controller/sim`. The array model, with no I/O and no clock. It runs in a browser too.

export { type CodeChecking, InputError, type InputErrorCode, type OpenCode } from '../sim/base/input-error.js';
export type { BeamCut, BeamRequest } from '../sim/beam/beam.js';
export { type Beam, beamPattern } from '../sim/beam/beam.js';
export type { HalfDelay } from '../sim/beam/half-delay.js';
export { type ArrayGeometry, steeringDelays } from '../sim/beam/pattern.js';
export type { Score } from '../sim/cell/response.js';
export { type NetlistOptions, spiceNetlist } from '../sim/circuit/netlist.js';
export {
  type Distortion,
  type DistortionFigures,
  type DistortionRequest,
  predictDistortion,
} from '../sim/distortion/distortion.js';
export { renormalise } from '../sim/formats/touchstone/convert.js';
export type {
  Network,
  NetworkParameter,
  References,
  Touchstone,
  WaveDefinition,
} from '../sim/formats/touchstone/network.js';
export { parseTouchstone } from '../sim/formats/touchstone/read.js';
export { writeTouchstone } from '../sim/formats/touchstone/write.js';
export { cellDrawing } from '../sim/geometry/drawing.js';
export { placeDesign } from '../sim/limits/design-placement.js';
export { checkDesignRules, type RuleCheck } from '../sim/limits/design-rules.js';
export { type FanoIntegral, fanoIntegral } from '../sim/limits/fano-integral.js';
export type { Placement } from '../sim/limits/placement.js';
export type { Material } from '../sim/limits/planar.js';
export type { PolarisationKind } from '../sim/limits/polarisation.js';
export {
  type LimitsRequest,
  type LimitsSurvey,
  type OrderLimits,
  type PolarisationLimits,
  surveyLimits,
} from '../sim/limits/survey.js';
export type { Balun, Circuit, Layer, RlcElement, UpperSlab } from '../sim/model/circuit.js';
export type { BiasError, CellModel, Design } from '../sim/model/design.js';
export type { Geometry, WireLayer } from '../sim/model/geometry.js';
export {
  type Group,
  type GroupBase,
  type Polarisation,
  type PositionerGroup,
  type SwitchGroup,
  tuningFor,
  type VaractorGroup,
} from '../sim/model/group.js';
export type { MatrixSeries, NetworkFiles, NetworkNode, ScanNetwork } from '../sim/model/scan-network.js';
export type { Bias, GroupState, Rlc, Tuning } from '../sim/model/tuning-state.js';
export { findDiode } from '../sim/model/varactor/catalogue.js';
export {
  biasFor,
  type CvCurve,
  capacitanceAt,
  type IdealCurve,
  type JunctionCurve,
  type TableCurve,
  type Varactor,
} from '../sim/model/varactor/varactor.js';
export type { RfPower } from '../sim/prediction/rf-power.js';
export { type BandResponse, junctionSwing, predict, rfPower, type Sweep, sweep } from '../sim/prediction/sweep.js';
export type { DirectionScore, Verification } from '../sim/prediction/verify.js';
export { type Band, frequencyGrid, parseBand } from '../sim/scan/band.js';
export { type AzEl, fromAzEl, fromUv, type Mounting, toAzEl, toUv, type Uv } from '../sim/scan/coordinates.js';
export type { Direction } from '../sim/scan/direction.js';
export type { AngleGrid, Symmetry } from '../sim/scan/symmetry.js';
export { type DiodeBudget, type StringChoices, stringChoices } from '../sim/synthesis/diode-strings.js';
export type { DiodeString, PartChoice } from '../sim/synthesis/part-choice.js';
export type { Reserve } from '../sim/synthesis/scoring.js';
export type { Problem } from '../sim/synthesis/search.js';
export type { CircuitDesign, GeometryDesign, SearchableDesign, SearchSpace } from '../sim/synthesis/space.js';
export { type TemplateChanges, templateFrom } from '../sim/synthesis/template.js';
export type { Deviation, Tolerance } from '../sim/synthesis/tolerance.js';
export type { VariableName, VariableRange } from '../sim/synthesis/variables.js';
export { type Tuned, tune } from '../sim/tuning/tune.js';
