import { z } from 'zod';
import { positiveVolts, sharedOptions, volts } from '../../source-options.js';
import { templatesSchema } from './templates.js';

export const LINE_ENDS = { lf: '\n', cr: '\r', crlf: '\r\n' } as const;

export const scpiOptions = z
  .strictObject({
    ...sharedOptions,
    /** Required here: nothing else tells this supply from any other instrument that answers `*IDN?`. */
    identity: sharedOptions.identity.unwrap(),
    outputs: z.int().min(1).max(256),
    firstOutput: z.int().min(0).max(9999).default(1),
    minV: volts.default(0),
    maxV: volts,
    stepV: positiveVolts.pipe(z.number().min(1e-9)).default(0.001),
    commands: templatesSchema,
    /** What `commands.read` gives. Default: `measured` if it is a MEAS query. */
    readBack: z.enum(['measured', 'setpoint']).optional(),
    /** Of commands. Replies may end in LF or CRLF. */
    lineEnd: z.enum(['lf', 'cr', 'crlf']).default('lf'),
    /** After each command that has no reply, for a supply that cannot buffer them. */
    pauseMs: z.number().min(0).max(1000).default(0),
    rtscts: z.boolean().default(false),
  })
  .superRefine(({ minV, maxV, outputs, commands }, context) => {
    if (maxV <= minV) context.addIssue({ code: 'custom', path: ['maxV'], message: 'must be above minV' });
    for (const key of ['set', 'read'] as const) {
      if (outputs === 1 || commands.select || (commands[key]?.includes('{output}') ?? true)) continue;
      context.addIssue({ code: 'custom', path: ['commands', key], message: 'must hold {output}, or follow a select' });
    }
  });

export type ScpiOptions = z.output<typeof scpiOptions>;

/** A Rohde & Schwarz / Hameg HMP4040, which is what the emulator serves. */
export const HMP4040 = {
  identity: 'HMP4040',
  outputs: 4,
  maxV: 32,
  commands: { select: 'INST:NSEL {output}', set: 'VOLT {volts}', read: 'MEAS:VOLT?' },
} satisfies z.input<typeof scpiOptions>;
