// The commented files of a new working folder.
import { stringify } from 'yaml';
import type { BenchAnswers } from './interview.js';

/** Above the design's VSWR limit: what a test bears of a real array, and what the permit bears. */
const [TEST_MARGIN, PERMIT_MARGIN] = [0.3, 0.5];

/** Analysers that stop short of a design's band. */
const REACH_HZ: Readonly<Record<string, number>> = { litevna: 6.3e9, 'nanovna-v2': 3e9, 'nanovna-h': 2.7e9 };

/** The part of the design's band that the analyser reaches, unless that is all of it. */
function reachedBand({ design: { band }, analyser }: BenchAnswers): string | undefined {
  const reachHz = REACH_HZ[analyser?.driver ?? ''] ?? Number.POSITIVE_INFINITY;
  return reachHz < band.highHz ? `${band.lowHz / 1e6}MHz:${reachHz / 1e6}MHz` : undefined;
}

/** On one line, and quoted wherever YAML needs it. */
function inline(value: unknown): string {
  return stringify(value, { collectionStyle: 'flow', lineWidth: 0, blockQuote: false }).trim();
}

function tenths(value: number): number {
  return Number(value.toFixed(1));
}

function heading(kind: string): string {
  return `# yaml-language-server: $schema=schemas/${kind}.schema.json`;
}

/** A section, or an example of it in a comment. */
function section(key: string, value: object | undefined, example: string): string {
  return value ? `${key}: ${inline(value)}` : `# ${key}: ${example}`;
}

export function rigText(name: string, bench: BenchAnswers): string {
  const ports = bench.isReal
    ? 'Add --emulate to any command to rehearse it with no hardware.'
    : 'Its instruments are emulators. For real ones, put in their ports, from "tcda ports".';
  const reached = reachedBand(bench);
  const calibrate = bench.analyser?.driver === 'files' ? 'calibrate states sweeps' : 'calibrate';
  const hasSupply = bench.sources.some(({ driver }) => driver === 'scpi');
  return `${heading('rig')}
# The bench. ${ports}
# Check it with: tcda doctor --rig rig.yaml
formatVersion: 1
name: ${inline(name)} # calibrations are kept under this name
design: ${bench.design.name} # a bundled design, or a file from "tcda design copy"
array: ${inline(bench.array)}

# RF power at each element. The bias keeps room for its swing, so never transmit more.
powerDbm: ${bench.powerDbm}
# The transmit permit is withheld where the predicted VSWR is higher. Put in what your transmitter bears.
permitMaxVswr: ${tenths(bench.design.vswrLimit + PERMIT_MARGIN)}
# An emergency stop stays latched across a restart, until a reset.
keepStop: true

# A box whose identity does not contain "identity" is sent nothing. One that is all zeros is only a placeholder:
# "tcda doctor" refuses the real box and shows its identity, for you to put in.
sources:
${bench.sources.map((source) => `  - ${inline(source)}`).join('\n')}

# One entry for each bias line. Volts are at the array, after any amplifier, and maxV is never passed.
# Too high a diodesInBiasChain, or too low an amplifierGain, destroys diodes. Count the diodes on the board.
# Before you connect the array, meter each line with: tcda check-lines --rig rig.yaml
channels:
${bench.channels.map((channel) => `  - ${inline(channel)}`).join('\n')}

timing:
  settleMs: ${hasSupply ? 300 : 10} # allow five times the RC time of your bias network

# For calibration and tests. Only a coupler shows the match off broadside.
# Calibrate with: tcda ${calibrate} --rig rig.yaml${reached ? ` --band ${reached}` : ''}
${section('analyser', bench.analyser, '{ driver: litevna, port: /dev/ttyACM0, attachment: coupler }')}

# A real bench needs a beamformer to measure off broadside, and a turntable to measure gain.
${section('beamformer', bench.beamformer, '{ driver: prompt }')}
${section('turntable', bench.turntable, '{ driver: rotctld, port: "tcp://127.0.0.1:4533", broadsideDeg: 0 }')}

# The array behind the emulators. A real bench ignores this.
simulation:
  seed: 1
  # Slightly off its datasheets. "hiddenErrors: true" puts it as far off as a real one, for "tcda calibrate" to find.
  hiddenErrors:
    { capacitance: 0.01, parasiticF: 0.2fF, curveShape: 0.005, resistance: 0.05, rowSpread: 0.005, gain: 0.003,
      offsetV: 5mV, fixtureLossDb: 0.05, fixtureDelayS: 1ps, mismatchDb: -50, noiseDb: -50 }
  # faults: [${inline({ channel: bench.channels[0].name, fault: 'dead-channel' })}]
`;
}

/** The steps that the bench has the instruments for. */
function planSteps(bench: BenchAnswers): string[] {
  const { design, isReal, sources, analyser, beamformer, turntable } = bench;
  const edge = design.maxScanDeg;
  const canSweep = analyser !== undefined && analyser.driver !== 'files';
  const isSteered = !isReal || beamformer !== undefined;
  const reached = reachedBand(bench);
  const bands = reached ? `\n    bands: ["${reached}"] # as far as the analyser reaches` : '';
  const cone = `
    angles:
      - { thetaDeg: ${edge}, phiDeg: { from: 0, to: 90, step: 45 } }`;
  const steps: (string | false)[] = [
    canSweep && `name: Every channel reaches its diodes\n    check: channels${bands}`,
    canSweep && `name: Match at broadside\n    check: match${bands}`,
    canSweep && isSteered && analyser.attachment === 'coupler'
      ? `name: Match at the edge of the cone\n    check: match${cone}${bands}`
      : `name: The bias settles at the edge of the cone\n    check: settling${cone}`,
    canSweep &&
      isSteered &&
      turntable !== undefined &&
      `name: Gain against scan angle
    check: gain
    angles: [{ thetaDeg: { from: 0, to: ${edge}, step: ${edge / 2} }, phiDeg: 0 }]
    limits: { maxGainErrorDb: 1 }${bands}`,
    `name: A pulled cable drops the permit # on emulators only; a real bench skips it
    check: fault
    inject: ${inline({ source: sources[0].name, fault: 'unplug' })}`,
  ];
  return steps.filter((step) => step !== false);
}

export function planText(bench: BenchAnswers): string {
  return `${heading('plan')}
# A test of the bench and the array. Switch the transmitter off, then: tcda hil run plan.yaml
formatVersion: 1
name: Acceptance test
rig: rig.yaml
# These are a starting point. Calibrate a real array first, and then put in what it must meet.
limits:
  maxVswr: ${tenths(bench.design.vswrLimit + TEST_MARGIN)} # as measured
  maxPredictionError: 0.06 # the largest |ΔΓ| between reading and prediction
  minResponse: 0.5 # of the change that moving one channel should make
  maxSettleMs: ${bench.beamformer?.driver === 'prompt' ? 600_000 : 20_000} # from the request to the confirmed bias and beam
  maxDetectMs: 5000 # from a fault to the dropped permit
steps:
${planSteps(bench)
  .map((step) => `  - ${step}`)
  .join('\n')}
`;
}

export function programText({ design: { maxScanDeg: edge } }: BenchAnswers): string {
  return `${heading('program')}
# Cuts through broadside in the E- and H-planes: tcda scan run program.yaml --rig rig.yaml
formatVersion: 1
kind: raster # or conical, spiral or track
thetaDeg: { from: ${-edge}, to: ${edge}, step: ${edge / 2} } # negative θ is the opposite azimuth
phiDeg: { from: 0, to: 90, step: 90 }
dwellS: 0.5 # from one point to the next, retuning included
atEnd: park
`;
}
