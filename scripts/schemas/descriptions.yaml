# What an editor says of each key, as `key` or, where that is ambiguous, `parent.key`. A driver is the parent of its keys.
# Defaults, limits and choices come from the zod schemas, so they are not repeated here.
shared:
  $schema: Where an editor finds this schema. tcda ignores it.
  formatVersion: The version of the file's format.
  lowHz: The band's low end, such as 2.4GHz.
  highHz: The band's high end, such as 2.5GHz.
  thetaDeg: Angle from broadside. Negative is the opposite azimuth.
  phiDeg: Angle from the dipole axis.
  u: Direction cosine along x.
  v: Direction cosine along y.
  azimuthDeg: Azimuth, under the rig's mounting.
  elevationDeg: Angle above the horizon, under the rig's mounting.
  from: The first value.
  to: The range stops at the last step that does not pass this.
  step: From one value to the next.
  powerDbm: RF power available at each element, such as 10dBm or 100mW. The bias keeps room for its swing.

rig:
  .name: Calibrations are kept under this name. By default, the file's.
  design: A bundled design's name, or a design file relative to the rig.
  sources: The bias sources. They are written concurrently.
  channels: The bias lines. Every group of the design needs one.
  groups: Narrows the bias range of a group of the design, by its name.
  groups.minV: The lowest bias across one diode.
  groups.maxV: The highest bias across one diode.
  permitMaxVswr: The transmit permit is withheld when the predicted VSWR is higher.
  keepStop: An emergency stop stays latched across a restart, until a reset.
  autoResume: A scan that was being held resumes by itself once a lost link is back.
  port: COM3, a device path, tcp://HOST:PORT, or emulator. "tcda ports" lists the serial ones.
  baud: The serial port's rate. By default, the driver's.
  timeoutMs: Deadline for one exchange with the instrument.

  sources.name: How channels and messages refer to it.
  sources.driver: The kind of source. A script may register others.
  identity: Text that the device's identity must contain, such as its serial number. Any other device is refused.
  toleranceV: How far a read-back may lie from the level written, at the source's terminals.
  outputs: How many outputs the source has.
  firstOutput: The number of its first output.
  bootMs: How long to keep asking a board that restarts when its port opens.
  minV: The lowest level that the source gives.
  maxV: The highest level that the source gives.
  fullScaleV: The box's full scale. If given, it is checked against the box.
  polarity: If given, it is checked against the box.
  decimals: Decimals of the set value.
  acknowledge: Accepts only this reply to a set command.
  readCommand: The command that reads an output. U is known on BS units only.
  overloadCheck: Whether to ask for the overload flags.
  flagOrder: Where the first output's overload flag is.
  range: The range that the outputs must already be in. high is ±10 V and low ±2 V.
  readQuery: last asks sour:volt:last? in place of sour:volt?.
  deviceSlewVPerS: The device's own slew limit. By default it is left alone.
  maxCurrentA: Measures the currents at every check, and faults above this.
  opendacs.model: If given, it is checked against the box.
  opendacs.readBack: adc measures each output on the ADC input of the same number, which you must wire to it.
  initialize: Whether to send INITIALIZE when no output holds a level. By default, where the model needs it.
  dac: The board's DAC. If given, it is checked against the board.
  watchdogMs: How long the board bears silence before it drops the permit and ramps to the safe levels.
  scpi.model: A known supply, which fills in every other key.
  scpi.readBack: What commands.read gives. By default, measured if it is a MEAS query.
  outputMaxV: How far each output reaches, where some reach less than maxV.
  stepV: The supply's smallest step.
  lineEnd: What ends a command.
  levelWidth: With no line end, the characters in a level. 05.00 has 5.
  pauseMs: Wait after each command that has no reply.
  rtscts: Hardware flow control.
  commands: The supply's commands, in which {output} and {volts} are filled in.
  identify: Asks who is there.
  connect: Sent on connecting, such as SYST:REM. None may act on an output.
  close: Sent on closing, to free the front panel.
  select: Sent before each command about one output, such as INST:NSEL {output}.
  selected: Confirms the choice of output; false skips that.
  set: Sets a level, such as VOLT {volts}.
  read: Reads a level, such as MEAS:VOLT?.
  setPoint: A query that must give back each level that is set.
  enable: Switches an output on, once its first level is set.
  state: Asks whether an output is on; false asks nothing.
  query: Asks for the status word.
  format: Whether the status word is hexadecimal text or one raw byte.
  onBits: For each output in turn, the bit that is set while it is on.
  errors: Gives the oldest error, or 0. false needs setPoint.

  channels.name: How plans and messages refer to the line.
  group: The group of the design that the line biases.
  source: The name of its source.
  output: The source's output, as the device counts them.
  diodesInBiasChain: Diodes in DC series on the line. Count them on the board, since every limit is multiplied by this.
  amplifierGain: Volts at the array for each volt of the source. Negative for an inverting amplifier.
  amplifierOffsetV: Volts at the array when the source gives 0 V.
  gainTolerance: How far the true gain may be from amplifierGain, as a fraction such as 0.03.
  offsetToleranceV: How far the true offset may be from amplifierOffsetV.
  channels.minV: The line never goes below this, at the array.
  channels.maxV: The line never goes above this, at the array, nor above its chain's limit.
  safeV: Where a park, a stop or a fault takes the line. By default, minV.
  slewVPerS: The line's slew limit, or off. By default, the chain's length times diodeSlewVPerS.
  channels.row: The array row that the line feeds, from 1.

  timing: Rates and waits.
  diodeSlewVPerS: Slew limit across one diode, or off.
  stopSlewVPerS: A faster limit across one diode for a stop, a fault or a shutdown, or off.
  permitLeadMs: Wait between withdrawing the permit and the first set command.
  stepMs: Least time between the steps of a ramp.
  timing.settleMs: From the last write to the read-back that confirms it. Allow five times the bias network's RC time.
  heartbeatMs: Between checks of a bias at rest.
  reconnectMs: First wait before reconnecting. It doubles after each failure.
  reconnectMaxMs: Longest wait before reconnecting.

  array: The array's size, for the beam and the steering delays.
  rows: Elements along y.
  columns: Elements along x.
  pitchM: Element spacing, such as 23mm. By default, the design's.
  mounting: Where broadside points. By default, at the zenith.
  mounting.azimuthDeg: The azimuth of broadside.
  mounting.elevationDeg: The elevation of broadside.
  rollDeg: The array's turn about broadside.

  analyser: The network analyser, for calibration and tests.
  analyser.driver: The kind of analyser. files is any other, whose Touchstone files are read.
  dialect: For scpi, the command set, where the instrument's identity does not tell it.
  attachment: A divider that feeds every element, or a coupler on one embedded element.
  analyser.row: The coupler's row, from 1. By default, the middle one.
  polarisation: Which dipoles the analyser is on.
  points: Points in a sweep.
  maxHz: The top of the instrument's reach.
  calibratedBand: The band over which the instrument was calibrated, such as 1GHz:3GHz.
  testPort: The analyser's port that the array is on.
  fixture: The matched path from the analyser to the element's feed, there and back.
  lossDb: Loss that is the same at every frequency.
  cableLossDb: Loss at 1 GHz that grows as the root of frequency.
  delayS: Delay, such as 2ns.
  phaseDeg: A fixed phase.

  beamformer: What steers the beam. The bias only sets the match.
  beamformer.driver: How it is told the angle. external declares that something else steers.
  beamformer.timeoutMs: Deadline for one steering call.
  url: Where each steering request is posted.
  tokenVariable: The environment variable that holds a bearer token.
  command: A program and its arguments, in which {thetaDeg} and {phiDeg} are filled in. No shell is used.

  turntable: A positioner, for gain tests.
  turntable.driver: Hamlib's rotctld.
  turntable.port: tcp://HOST:PORT, or emulator.
  broadsideDeg: The azimuth at which the array faces the range antenna.
  turntable.phiDeg: The φ at which the array sees the range antenna once the azimuth is above broadsideDeg.
  toleranceDeg: It has arrived once it stays this near.
  turntable.settleMs: How long it must stay there.
  moveTimeoutMs: Deadline for one move.

  simulation: The simulated array, which emulators are wired to. A real bench ignores it.
  seed: One seed always gives the same array.
  simulation.settleMs: Time for the diodes to come within 0.1% of a step.
  hiddenErrors: true puts the array off its datasheets by typical amounts. A mapping changes some of those.
  capacitance: Each group's error in capacitance, as a fraction.
  parasiticF: Stray capacitance on each layer group.
  resistance: Each group's error in resistance, as a fraction.
  curveShape: A ripple on each C–V curve, as a fraction.
  rowSpread: Each row's error in capacitance, as a fraction.
  gain: The amplifiers' error in gain, as a fraction.
  offsetV: The amplifiers' error in offset.
  fixtureLossDb: Loss on top of the analyser's stated fixture.
  fixtureDelayS: Delay on top of the analyser's stated fixture.
  mismatchDb: Reflection of a connector at each end of the fixture; null for none.
  noiseDb: RMS noise on every point; null for none.
  faults: Damage that is in force from the start.
  channel: The damaged channel's name.
  fault: The kind of damage.

design:
  .name: By default, the file's name.
  description: Shown where designs are listed.
  madeBy: The command that produced the design.
  band: Such as 1GHz:5GHz. A request may narrow it, and never widen it.
  maxScanDeg: Half-angle of the cone. A larger θ is refused.
  vswrLimit: What verification and the plots judge by. It does not affect tuning.
  efficiencyFloor: Tuning holds this efficiency before it lowers the VSWR.
  coPolarFloor: Tuning holds this co-polar efficiency too.
  halves: Whether an element's two half cells each have a steering delay, or share one port and one delay.
  pitchM: Element spacing in x and y, such as 23mm.

  circuit: The equivalent circuit of one half cell. Lengths are electrical degrees at referenceHz.
  feedOhm: The feed's resistance, against which the VSWR is given.
  cellOhm: Free-space impedance times the half cell's aspect ratio.
  referenceHz: The frequency of every electrical length.
  superstrateEps: Relative permittivity of the slab above the dipoles.
  superstrateDeg: Thickness of that slab.
  superstrateLossTangent: That slab's tan δ.
  upperSlabs: More slabs on the superstrate, from the lowest upward.
  thicknessDeg: The slab's thickness, in its own medium.
  lossTangent: The slab's tan δ.
  substrateDeg: From the dipoles to the ground plane, in the substrate's own medium.
  substrateEps: Relative permittivity of the substrate. By default it is air.
  substrateMu: Relative permeability of the substrate.
  substrateLossTangent: The substrate's dielectric tan δ.
  substrateMagneticLossTangent: The substrate's magnetic tan δ.
  substrateMode: floquet, or tem where vertical feeds guide the TM wave.
  dipoleH: The dipole's inductance, such as 2nH.
  balun: The series open stub and the shunt shorted stub.
  openOhm: Impedance of the open stub.
  openDeg: Length of the open stub.
  shortOhm: Impedance of the shorted stub.
  shortDeg: Length of the shorted stub.
  loadedStub: The stub on which a part at element "stub" sits.
  layer: A sheet of loaded wires below the dipoles.
  layer2: A second such sheet.
  depthDeg: Depth below the dipoles.
  wireH: The wires' inductance, in series with their part.
  screenDeg: Depth of a screen that is the ground plane while its switch is closed.

  geometry: The cell's dimensions, for the full-wave solver.
  heightM: From the ground plane to the dipoles.
  slab: The dielectric above the dipoles.
  thicknessM: The slab's thickness.
  eps: The slab's relative permittivity.
  dipole: The dipole's strip.
  widthM: The strip's width.
  feedGapM: The gap at the feed.
  tipGapM: The gap between the tips of neighbouring dipoles.
  depthM: Depth below the dipoles.
  offsetM: Distance along y from the dipole.
  gapM: The gap that the layer's part bridges.
  feed: Whether the vertical feed is modelled as a post.

  network: Multi-port files from a full-wave solver, one for each scan angle.
  folder: Where the files are, relative to the design.
  symmetry: The mirror images under which the cell is unchanged. It decides which φ the files must cover.
  portOhm: The impedance of the feed and varactor ports, for files that do not state it.
  ports: Each port in the files' order. By default, from their comments.
  thetaName: The solver's name for θ.
  phiName: The solver's name for φ.
  cell: Whether the files are of a half cell or a whole one.

  groups: Sets of parts, each with one bias.
  groups.name: How a rig's channels refer to the group.
  kind: A varactor, unless it says positioner or switch.
  element: Where the part sits. By default, the group's name.
  polarisation: A y group is tuned for φ − 90°.
  groups.minV: The lowest usable bias, across one diode.
  groups.maxV: The highest usable bias, across one diode.
  series: Diodes in an RF string.
  parallel: Strings side by side.
  parasiticF: Pads and bias lines, across the whole group.
  capacitanceScale: A known error of the diodes' capacitance, as a factor.
  biasGain: A known error of the bias, as a factor.
  biasOffsetV: A known error of the bias, as an offset.
  minHeightM: The ground plane's distance below the dipoles at minV.
  maxHeightM: The ground plane's distance below the dipoles at maxV.
  fixed: Parts that no bias moves, by element.
  capacitanceF: Such as 2pF.
  resistanceOhm: Series resistance.
  inductanceH: Series inductance.

  diode: A bundled part's name, from "tcda design diodes", or a mapping that describes one.
  diode.name: Labels the part.
  part: A bundled part, to be given your own resistance or inductance.
  table: Rows of reverse bias and capacitance.
  junction: C = CJO / (1 + V/VJ)^M + CP.
  cjoF: CJO, the junction's capacitance at 0 V.
  vjV: VJ, the junction potential.
  m: M, the grading coefficient.
  cpF: CP, the package's capacitance.
  junction.minV: The lowest bias at which the fit holds.
  junction.maxV: The highest bias at which the fit holds.
  csv: A C–V file, relative to the design.
  column: Picks one of the file's columns.
  spice: A SPICE file, relative to the design.
  model: Picks one of the file's cards or subcircuits.
  ideal: A lossless capacitor, for studies only.
  minF: Its least capacitance.
  maxF: Its greatest capacitance.
  ratedV: The datasheet's absolute maximum reverse voltage.

plan:
  .name: Heads the reports.
  rig: The rig file, relative to the plan. --rig replaces it.
  .limits: Limits for every step.
  steps.limits: Limits for this step, over the plan's.
  maxVswr: For match, the highest measured VSWR.
  maxPredictionError: For match, the largest |ΔΓ| between reading and prediction.
  maxSettleMs: For match and settling, from the request to the confirmed bias and beam.
  maxDetectMs: For fault, from the fault to the dropped permit.
  minResponse: For channels, the change in Γ as a fraction of the predicted change.
  maxScanLossDb: For gain, how far the retuned gain may fall below broadside.
  minRetuneGainDb: For gain, the worst scan loss frozen, less the worst retuned.
  maxGainErrorDb: For gain, the largest difference from the prediction.
  steps: The checks, in order.
  steps.name: Names the step in the reports.
  check: What the step does.
  angles: Directions, each as θ and φ, u and v, or azimuth and elevation. Any number may be a range.
  bands: Parts of the design's band to tune for, such as 2.4GHz:2.5GHz.
  inject: A fault for the step, on a simulated or emulated rig.
  source: The source that has the fault.
  channel: The channel that has the fault.
  fault: The kind of fault.
  output: The output, for overload and drift.
  volts: How far it drifts.
  delayMs: How late the replies are.

program:
  kind: The path that the beam follows.
  name: Shown in progress reports. By default, the file's name.
  band: Tune for this band alone, such as 2.4GHz:2.5GHz.
  atEnd: Whether the last point is held, or the array parked.
  repeat: Passes through the pattern.
  whenBehind: Visit every point to catch up, or skip to the latest that is due.
  outsideCone: omit leaves out the points outside the design's cone.
  radiusDeg: Angle from the centre.
  points: Points in one pass.
  turns: Turns of the spiral.
  file: The track's file, relative to the program.
  csv: The track's text itself.
  latitudeDeg: Degrees north.
  longitudeDeg: Degrees east.
  heightM: Above the WGS 84 ellipsoid.
