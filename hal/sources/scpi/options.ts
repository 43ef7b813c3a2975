import { z } from 'zod';
import { foldName } from '../../../sim/base/spelling.js';
import { positiveVolts, sharedOptions, volts } from '../../source-options.js';
import { MODEL_NAMES, MODELS, type SupplyName } from './models.js';
import { templatesSchema } from './templates.js';

export const LINE_ENDS = { lf: '\n', cr: '\r', crlf: '\r\n', none: '' } as const;

const keys = z.strictObject({
  ...sharedOptions,
  /** Supplies every other key that the rig leaves out. */
  model: z.enum(MODEL_NAMES).optional(),
  /** Required here: nothing else tells this supply from any other instrument that answers `*IDN?`. */
  identity: sharedOptions.identity.unwrap(),
  outputs: z.int().min(1).max(256),
  firstOutput: z.int().min(0).max(9999).default(1),
  minV: volts.default(0),
  maxV: volts,
  /** How far each output in turn reaches, where they differ. */
  outputMaxV: z.array(volts).optional(),
  stepV: positiveVolts.pipe(z.number().min(1e-9)).default(0.001),
  commands: templatesSchema,
  /** What `commands.read` gives. Default: `measured` if it is a MEAS query. */
  readBack: z.enum(['measured', 'setpoint']).optional(),
  /** Of commands. Replies may end in CR, LF or both; with `none` they have no end either. */
  lineEnd: z.enum(['lf', 'cr', 'crlf', 'none']).default('lf'),
  /** For a supply whose levels always have this many characters, both ways: 5 makes 5 V `05.00`. */
  levelWidth: z.int().min(1).max(20).optional(),
  /** After each command that has no reply, or with no line end after every one, for a supply that cannot buffer them. */
  pauseMs: z.number().min(0).max(1000).default(0),
  rtscts: z.boolean().default(false),
});

type Keys = z.output<typeof keys>;
type OptionProblem = readonly [path: string[], message: string];

/** The rig's keys over those of its model, which may be written with its maker, as in `Keithley 2400`. */
function overModel(given: unknown): unknown {
  if (typeof given !== 'object' || given === null || !('model' in given) || given.model === undefined) return given;
  const written = foldName(String(given.model));
  const model = MODEL_NAMES.find((name) => new RegExp(`^\\D*${foldName(name)}$`).test(written));
  // An unknown model is reported alone, without each key that it would have supplied.
  if (!model) return { ...MODELS.HMP4040.options, model: given.model };
  const { options } = MODELS[model];
  const { commands = {} } = given as { commands?: unknown };
  const merged = typeof commands === 'object' ? { ...options.commands, ...commands } : commands;
  return { ...options, ...given, model, commands: merged };
}

/** A rig may narrow a model's range, and never widen it. */
function* pastModel(options: Keys, model: SupplyName): Generator<OptionProblem> {
  const { outputs, minV = 0, maxV, outputMaxV = [] } = MODELS[model].options;
  const why = `for model ${model}`;
  if (options.firstOutput !== 1) yield [['firstOutput'], `must be 1 ${why}`];
  if (options.outputs > outputs) yield [['outputs'], `must be at most ${outputs} ${why}`];
  if (options.minV < minV) yield [['minV'], `must be at least ${minV} V ${why}`];
  if (options.maxV > maxV) yield [['maxV'], `must be at most ${maxV} V ${why}`];
  if (options.outputMaxV?.some((limitV, index) => limitV > (outputMaxV[index] ?? maxV))) {
    yield [['outputMaxV'], `must be at most ${outputMaxV.join(', ') || maxV} V ${why}`];
  }
}

function* problemsOf(options: Keys): Generator<OptionProblem> {
  const { model, minV, maxV, outputs, outputMaxV, commands, lineEnd, levelWidth } = options;
  const { state, errors } = commands;
  if (maxV <= minV) yield [['maxV'], 'must be above minV'];
  if (outputMaxV && outputMaxV.length < outputs) yield [['outputMaxV'], 'must have an entry for each output'];
  for (const key of ['set', 'read', 'setPoint'] as const) {
    if (outputs === 1 || commands.select || (commands[key]?.includes('{output}') ?? true)) continue;
    yield [['commands', key], 'must hold {output}, or follow a select'];
  }
  if (!errors && !commands.setPoint)
    yield [['commands', 'errors'], 'cannot be false without "setPoint", to confirm a level'];
  const status = state && !Array.isArray(state) ? state : undefined;
  if (status && status.onBits.length < outputs)
    yield [['commands', 'state', 'onBits'], 'must have a bit for each output'];
  if (lineEnd === 'none' && (levelWidth === undefined || state === undefined)) {
    yield [['lineEnd'], 'cannot be none without "levelWidth" and "commands.state"'];
  }
  if (model) yield* pastModel(options, model);
}

export const scpiOptions = z.preprocess(
  overModel,
  keys.superRefine((options, context) => {
    for (const [path, message] of problemsOf(options)) context.addIssue({ code: 'custom', path, message });
  }),
);

export type ScpiOptions = z.output<typeof scpiOptions>;

/** A Rohde & Schwarz / Hameg HMP4040 described by hand. */
export const HMP4040 = {
  identity: 'HMP4040',
  outputs: 4,
  maxV: 32,
  commands: { select: 'INST:NSEL {output}', set: 'VOLT {volts}', read: 'MEAS:VOLT?' },
} satisfies z.input<typeof keys>;
