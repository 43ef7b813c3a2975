// What one seed stands for: a bench, and what happens to it.
import { HMP4040 } from '../../hal/scpi/options.js';
import { seededRandom, uniform } from '../../sim/random.js';

export const DIODE_LIMIT_V = 15;
export const TIMEOUT_MS = 200;
/** A late reply either comes this soon, and does no harm, or misses its deadline. */
export const HARMLESS_DELAY_MS = 15;

const LINE_FAULTS = ['unplug', 'silence', 'garbage', 'late', 'split'];
const ALL_VISIBLE = ['overload', 'reset', 'drift'];
const DIRECT = [{}];
const INVERTED = { amplifierGain: -2, amplifierOffsetV: 0.7 };
const AMPLIFIED = [
  { amplifierGain: 2 },
  INVERTED,
  { amplifierGain: 1.7, amplifierOffsetV: -0.33 },
  { amplifierGain: 40, diodesInBiasChain: 24 },
];
const SET_POINTS = { wirings: AMPLIFIED, toleranceV: 0.002, setPointOnly: true };
const opendacs = (options) => ({ driver: 'opendacs', bootMs: 600, ...options });

/**
 * `outputFaults` are those that the box can report. A box that only repeats its set points cannot report a short
 * circuit, one that cannot be read reports nothing, and a Giga that is given a set point while still clamped passes for
 * a working one. No software sees those, so they are not injected.
 * `toleranceV` is the error that the box's read-back is allowed, and so the least that it can report.
 */
const BOXES = [
  { source: { driver: 'stahl', fullScaleV: 20 }, wirings: [...DIRECT, INVERTED], toleranceV: 0.02 },
  {
    source: { driver: 'stahl', fullScaleV: 400, polarity: 'unipolar', acknowledge: 'echo', decimals: 5 },
    wirings: [{ diodesInBiasChain: 24 }, { diodesInBiasChain: 7 }],
    toleranceV: 0.4,
  },
  { source: { driver: 'qdac2', maxCurrentA: 1e-3 }, wirings: AMPLIFIED, toleranceV: 0.001, setPointOnly: true },
  { source: opendacs({ model: 'ad5764', readBack: 'adc' }), wirings: AMPLIFIED, toleranceV: 0.01 },
  { source: opendacs({ model: 'ad5764' }), wirings: AMPLIFIED, outputFaults: [], unreadable: true },
  { source: opendacs({ model: 'giga', readBack: 'adc' }), wirings: AMPLIFIED, toleranceV: 0.01 },
  { source: opendacs({ model: 'giga' }), ...SET_POINTS, outputFaults: ['reset'] },
  { source: opendacs({ model: 'dual-ad5764' }), ...SET_POINTS, outputFaults: ['reset', 'drift'] },
  { source: { driver: 'scpi', ...HMP4040 }, wirings: [...DIRECT, { diodesInBiasChain: 2 }], toleranceV: 0.032 },
];

const pick = (random, choices) => choices[Math.floor(random() * choices.length)];

function drawBoxes(random) {
  const count = pick(random, [1, 2, 2, 3]);
  let channelCount = 0;
  return Array.from({ length: count }, (_, index) => {
    const kind = pick(random, BOXES);
    const name = `box${index}`;
    const channels = Array.from({ length: pick(random, count === 1 ? [2, 3] : [1, 2]) }, (_, place) => {
      const wiring = { amplifierGain: 1, amplifierOffsetV: 0, diodesInBiasChain: 1, ...pick(random, kind.wirings) };
      const group = channelCount++ % 2 ? 'coupling' : 'layer';
      const safeV = pick(random, [0, 0, 3]) * wiring.diodesInBiasChain;
      return { name: `${group}-${channelCount}`, group, source: name, output: place + 1, safeV, ...wiring };
    });
    // What a run that was killed left on the outputs.
    const leftDiodeV = random() < 0.3 ? uniform(random, 0.5, DIODE_LIMIT_V - 0.5) : undefined;
    return { outputFaults: ALL_VISIBLE, toleranceV: 0, ...kind, name, channels, leftDiodeV };
  });
}

function drawFault(random, boxes) {
  const box = pick(random, boxes);
  const fault = pick(random, [...LINE_FAULTS, ...box.outputFaults]);
  const options = {
    output: pick(random, box.channels).output,
    volts: pick(random, [-1, 1]),
    delayMs: pick(random, [HARMLESS_DELAY_MS, TIMEOUT_MS + 20, uniform(random, TIMEOUT_MS, 6 * TIMEOUT_MS)]),
  };
  return { act: 'inject', box: box.name, fault, options };
}

function drawAction(random, boxes) {
  const direction = () => ({ thetaDeg: uniform(random, -70, 70), phiDeg: uniform(random, -360, 720) });
  const diodeV = () => pick(random, [0, DIODE_LIMIT_V, uniform(random, 0, DIODE_LIMIT_V)]);
  const badV = () => pick(random, [-0.01, -2, DIODE_LIMIT_V + 0.01, DIODE_LIMIT_V + 2, Number.NaN]);
  const badDeg = () => pick(random, [70.01, Number.NaN, Number.POSITIVE_INFINITY, null]);
  const weighted = [
    [8, () => ({ act: 'scan', request: direction() })],
    [2, () => ({ act: 'setBias', request: { bias: { layer: diodeV(), coupling: diodeV() } } })],
    [1, () => ({ act: 'setBias', request: { bias: { layer: badV(), coupling: diodeV() } }, bad: true })],
    [1, () => ({ act: 'scan', request: { ...direction(), thetaDeg: badDeg() }, bad: true })],
    [1, () => ({ act: 'park' })],
    [1, () => ({ act: 'stop' })],
    [4, () => ({ act: 'reset' })],
    [4, () => drawFault(random, boxes)],
    [5, () => ({ act: 'inject', box: pick(random, boxes).name, fault: 'clear' })],
  ];
  return pick(
    random,
    weighted.flatMap(([weight, draw]) => Array(weight).fill(draw)),
  )();
}

/** Steps fall in the same instant, inside an exchange, inside a ramp, and after everything has come to rest. */
function drawWaitMs(random) {
  const longestMs = pick(random, [0, 5, 5, 40, 40, 200, 200, 200, 600, 600, 600, 5000]);
  return Math.round(uniform(random, 0, longestMs));
}

export function drawScenario(seed: number) {
  const random = seededRandom(seed);
  const boxes = drawBoxes(random);
  const timing = {
    diodeSlewVPerS: pick(random, ['off', 100, 400]),
    stepMs: 10,
    settleMs: pick(random, [0, 10]),
    heartbeatMs: 250,
    reconnectMs: 100,
    reconnectMaxMs: 400,
  };
  const rigFile = {
    formatVersion: 1,
    design: 'wide70-start',
    sources: boxes.map(({ name, source }) => ({ name, port: 'emulator', timeoutMs: TIMEOUT_MS, ...source })),
    channels: boxes.flatMap((box) => box.channels),
    timing,
    autoResume: random() < 0.25,
  };
  const steps = Array.from({ length: 6 + Math.floor(random() * 15) }, () => ({
    waitMs: drawWaitMs(random),
    ...drawAction(random, boxes),
  }));
  return { seed, boxes, rigFile, steps };
}
