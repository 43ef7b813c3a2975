import { z } from 'zod';

const PLACEHOLDER = /\{(output|volts)\}/g;
/** Headers that set a level or switch an output on the supplies we know of, and the common commands. */
const ACTS_ON_OUTPUT = /volt|curr|outp|appl|\*/i;
/** Those, and the other ways to set up an output's source. */
const SETS_UP_OUTPUT = new RegExp(`${ACTS_ON_OUTPUT.source}|sour|rcl|^:?(?:out|op|v)`, 'i');

export function headerOf(template: string): string {
  return template.split(' ')[0];
}

/** One command and no more: no line end or `;` can start a second, and only numbers are ever filled in. */
const command = z
  .string()
  .trim()
  .min(1)
  .max(200)
  .refine((text) => /^[ -~]*$/.test(text), 'must be printable ASCII on one line')
  .refine((text) => !text.includes(';'), 'must be one command, without ";"')
  .refine((text) => !/[{}]/.test(text.replace(PLACEHOLDER, '')), 'must have no placeholder but {output} and {volts}');

const silent = command.refine((text) => !text.includes('?'), 'must not be a query');
const withoutLevel = (text: string): boolean => !text.includes('{volts}');
const query = command
  .refine((text) => headerOf(text).endsWith('?'), 'must be a query, whose first word ends in "?"')
  .refine(withoutLevel, 'must not hold {volts}');
const boxQuery = query.refine((text) => !text.includes('{output}'), 'must not hold {output}');

const setUp = silent
  .refine((text) => !/[{}]/.test(text), 'must hold no placeholder')
  .refine((text) => !SETS_UP_OUTPUT.test(headerOf(text)), 'must not act on an output; put it in "enable"');

/** A status word that has a bit for each output, in hexadecimal text or as one raw byte. */
const statusQuery = z.strictObject({
  query,
  format: z.enum(['hex', 'byte']),
  /** For each output in turn, the bit that is set while it is on. Bit 0 is the lowest. */
  onBits: z.array(z.int().min(0).max(30)).min(1),
});

/** Says whether an output is on: a query that gives 1 or ON, or a bit of a status word. */
export type StateQuery = string | z.output<typeof statusQuery>;

export function queryText(state: StateQuery): string {
  return typeof state === 'string' ? state : state.query;
}

/** Connecting and reading use only queries, `connect` and `select`, so that neither can move an output. */
export const templatesSchema = z.strictObject({
  identify: boxQuery.default('*IDN?'),
  /** Sent once on each connection, such as `SYST:REM`. */
  connect: z.array(setUp).max(8).default([]),
  /** Sent on closing, to free the front panel. */
  close: setUp.optional(),
  /** Sent before each command that is about one output. */
  select: silent
    .refine((text) => text.includes('{output}') && withoutLevel(text), 'must hold {output}, and not {volts}')
    .refine((text) => !ACTS_ON_OUTPUT.test(headerOf(text)), 'must only choose an output')
    .optional(),
  /** Gives the selected output's number, last in its reply. Default: the query form of `select`. */
  selected: z.union([boxQuery, z.literal(false)]).optional(),
  set: silent.refine((text) => text.split('{volts}').length === 2, 'must hold {volts} once'),
  read: query.optional(),
  /** Asked after each `set`, to confirm it where the error query cannot. */
  setPoint: query.optional(),
  /** Sent once a connection for each output, after its first level has been taken. */
  enable: z.array(silent.refine(withoutLevel, 'must not hold {volts}')).max(8).default([]),
  /** Queries that all give 1 or ON for an output that is on. Default: the likely ones that the supply answers. */
  state: z
    .preprocess(
      (given) => (typeof given === 'string' ? [given] : given),
      z.union([z.array(query).min(1).max(4), statusQuery, z.literal(false)]),
    )
    .optional(),
  /** Gives the oldest error, or 0. */
  errors: z.union([boxQuery, z.literal(false)]).default('SYST:ERR?'),
});

export type Templates = z.output<typeof templatesSchema>;

/** The query that confirms a `select`, unless it is switched off. */
export function selectedQuery({ select = '', selected }: Templates): string | false {
  return selected ?? `${headerOf(select)}?`;
}

/** Plain decimals only: not every supply reads an exponent. A level given as text is already in its form. */
export function fill(template: string, output: number, volts: number | string = 0): string {
  const level = typeof volts === 'string' ? volts : volts.toFixed(9).replace(/\.?0+$/, '');
  return template.replace(PLACEHOLDER, (_, name) => (name === 'output' ? String(output) : level));
}
