// What one seed stands for: a bench, and what happens to it.
import { HMP4040 } from '../../hal/sources/scpi/options.js';
import { seededRandom, uniform } from '../../sim/base/random.js';

export const DIODE_LIMIT_V = 15;
export const TIMEOUT_MS = 200;
/** A late reply either comes this soon, and does no harm, or misses its deadline. */
export const HARMLESS_DELAY_MS = 15;

const CABLE_FAULTS = ['unplug', 'silence', 'garbage', 'late', 'split', 'repeat'];
const OUTPUT_FAULTS = ['overload', 'reset', 'drift', 'misread', 'noise', 'unreadable', 'refuse', 'stuck', 'slow'];
const WITH_SWITCH = [...OUTPUT_FAULTS, 'off'];
const DIRECT = [{}];
const INVERTED = { amplifierGain: -2, amplifierOffsetV: 0.7 };
const AMPLIFIED = [
  { amplifierGain: 2 },
  INVERTED,
  { amplifierGain: 1.7, amplifierOffsetV: -0.33 },
  { amplifierGain: 40, diodesInBiasChain: 24 },
];
const UNUSED = { output: 1, diodesInBiasChain: 1, amplifierGain: 1, amplifierOffsetV: 0 };
const SET_POINTS = { wirings: AMPLIFIED, toleranceV: 0.002 };
const opendacs = (options) => ({ driver: 'opendacs', bootMs: 600, ...options });

const ENABLE = ['OUTP:SEL 1', 'OUTP:GEN 1'];
const supply = (commands) => ({
  source: { driver: 'scpi', ...HMP4040, commands: { ...HMP4040.commands, ...commands } },
  wirings: [...DIRECT, { diodesInBiasChain: 2 }],
  toleranceV: 0.032,
  outputFaults: WITH_SWITCH,
});

/** `toleranceV` is the error that the box's read-back is allowed, and so the least that it can report. */
const BOXES = [
  { source: { driver: 'stahl', fullScaleV: 20 }, wirings: [...DIRECT, INVERTED], toleranceV: 0.02 },
  {
    source: { driver: 'stahl', fullScaleV: 400, polarity: 'unipolar', acknowledge: 'echo', decimals: 5 },
    wirings: [{ diodesInBiasChain: 24 }, { diodesInBiasChain: 7 }],
    toleranceV: 0.4,
  },
  { source: { driver: 'qdac2', maxCurrentA: 1e-3 }, wirings: AMPLIFIED, toleranceV: 0.001 },
  { source: opendacs({ model: 'ad5764', readBack: 'adc' }), wirings: AMPLIFIED, toleranceV: 0.01 },
  { source: opendacs({ model: 'ad5764' }), wirings: AMPLIFIED, cannotBeRead: true },
  {
    source: opendacs({ model: 'giga', readBack: 'adc' }),
    wirings: AMPLIFIED,
    toleranceV: 0.01,
    outputFaults: WITH_SWITCH,
  },
  { source: opendacs({ model: 'giga' }), ...SET_POINTS, outputFaults: WITH_SWITCH },
  { source: opendacs({ model: 'dual-ad5764' }), ...SET_POINTS },
  supply({ enable: ENABLE }),
  // Its set point reads right with the output off, and the judge takes that for no excuse.
  { ...supply({ enable: ENABLE, read: 'VOLT?' }), outputFaults: ['off', 'reset'], reportsItsSwitches: true },
];

/** Seeds from here on draw a bench with a bias board, and its host may die. */
export const FIRST_BOARD_SEED = 1_000_001;
const BOARD_FAULTS = ['reset', 'reset', 'interlock', 'interlock', 'misread', 'unreadable'];
const board = (dac, wirings) => ({
  source: { driver: 'bias-board', dac, bootMs: 0 },
  wirings,
  toleranceV: 0.0002,
  outputFaults: BOARD_FAULTS,
});
const BOARDS = [
  board('ad5370', AMPLIFIED),
  board(
    'ltc2688',
    AMPLIFIED.filter((wiring) => wiring !== INVERTED),
  ),
];

/** What each kind of box is told to call itself. An OpenDACs box has no serial number. */
const SERIAL_NUMBERS = {
  stahl: (n) => `HV10${n}`,
  qdac2: (n) => `10${n}`,
  scpi: (n) => `HMP4040,10${n}`,
  'bias-board': (n) => `b0a${n}`,
};

const pick = (random, choices) => choices[Math.floor(random() * choices.length)];

/** A board comes first. Beside two other boxes, it gives only its pins. */
function drawBoxes(random, hasBoard) {
  const count = pick(random, [1, 2, 2, 3]);
  let channelCount = 0;
  return Array.from({ length: count }, (_, index) => {
    const isBoard = hasBoard && index === 0;
    const kind = pick(random, isBoard ? BOARDS : BOXES);
    const name = `box${index}`;
    const length = isBoard && count === 3 ? 0 : pick(random, count === 1 ? [2, 3] : [1, 2]);
    const channels = Array.from({ length }, (_, place) => {
      const wiring = { amplifierGain: 1, amplifierOffsetV: 0, diodesInBiasChain: 1, ...pick(random, kind.wirings) };
      const group = channelCount++ % 2 ? 'coupling' : 'layer';
      const safeV = pick(random, [0, 0, 3]) * wiring.diodesInBiasChain;
      return { name: `${group}-${channelCount}`, group, source: name, output: place + 1, safeV, ...wiring };
    });
    // What a run that was killed left on the outputs.
    const leftDiodeV = random() < 0.3 && !isBoard ? uniform(random, 0.5, DIODE_LIMIT_V - 0.5) : undefined;
    const identity = SERIAL_NUMBERS[kind.source.driver]?.(index);
    return { outputFaults: OUTPUT_FAULTS, toleranceV: 0, ...kind, name, identity, channels, leftDiodeV };
  });
}

function drawFault(random, boxes) {
  const box = pick(random, boxes);
  const fault = pick(random, [...CABLE_FAULTS, ...box.outputFaults]);
  const { output, diodesInBiasChain, amplifierGain, amplifierOffsetV } = pick(random, box.channels) ?? UNUSED;
  const levelOf = (diodeV) => (diodeV * diodesInBiasChain - amplifierOffsetV) / amplifierGain;
  const perDiodeV = diodesInBiasChain / Math.abs(amplifierGain);
  const options = {
    late: () => ({
      delayMs: pick(random, [HARMLESS_DELAY_MS, TIMEOUT_MS + 20, uniform(random, TIMEOUT_MS, 6 * TIMEOUT_MS)]),
    }),
    drift: () => ({ volts: pick(random, [-1, 1]) }),
    misread: () => ({
      volts: pick(random, [0, levelOf(uniform(random, 0, DIODE_LIMIT_V)), levelOf(DIODE_LIMIT_V + 2), 9999]),
      count: pick(random, [1, 1, 2, 1e9]),
    }),
    noise: () => ({ volts: pick(random, [2 * box.toleranceV || 0.01, perDiodeV]) }),
    unreadable: () => ({ reply: pick(random, ['error', 'garbage', 'none']) }),
    // One supply feeds all the converters of an OpenDACs box.
    off: () => (box.source.driver === 'opendacs' ? { output: undefined } : {}),
    slow: () => ({ voltsPerS: perDiodeV * pick(random, [10, 50]) }),
  };
  return { act: 'inject', box: box.name, fault, options: { output, ...options[fault]?.() } };
}

/** Faults of the computer, and of whoever plugs the cables in. */
function drawBenchFault(random, boxes) {
  const [a, b] = [pick(random, boxes), pick(random, boxes)];
  const canBeToldApart = a !== b && (a.identity || b.identity);
  return pick(random, [
    { act: 'stall', ms: pick(random, [150, 800, 1500, 20_000]) },
    { act: 'sleep', ms: 3_600_000 },
    { act: 'clock-step', ms: pick(random, [-3_600_000, 3_600_000]) },
    ...(canBeToldApart ? Array(3).fill({ act: 'swap', boxes: [a.name, b.name] }) : []),
  ]);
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
    [1, () => drawBenchFault(random, boxes)],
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

/** The host dies: in whatever state it was, or in or after a scan on a mended bench. */
function drawDeath(random, boxes) {
  const scan = [
    ...boxes.map(({ name }) => ({ waitMs: 0, act: 'inject', box: name, fault: 'clear' })),
    { waitMs: 1000, act: 'reset' },
    { waitMs: 1000, act: 'scan', request: { thetaDeg: uniform(random, -70, 70), phiDeg: 40 } },
  ];
  return [...pick(random, [[], scan, scan]), { waitMs: drawWaitMs(random), act: 'die' }];
}

export function drawScenario(seed: number) {
  const random = seededRandom(seed);
  const hasBoard = seed >= FIRST_BOARD_SEED;
  const boxes = drawBoxes(random, hasBoard);
  const timing = {
    diodeSlewVPerS: pick(random, ['off', 100, 400]),
    ...pick(random, [{}, {}, {}, { stopSlewVPerS: 800 }]),
    permitLeadMs: pick(random, [0, 0, 30]),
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
    ...pick(random, [{}, {}, {}, { permitMaxVswr: 2.2 }]),
    autoResume: random() < 0.25,
  };
  const steps = Array.from({ length: 6 + Math.floor(random() * 15) }, () => ({
    waitMs: drawWaitMs(random),
    ...drawAction(random, boxes),
  }));
  if (hasBoard && random() < 0.6) steps.push(...drawDeath(random, boxes));
  return { seed, boxes, rigFile, steps };
}
