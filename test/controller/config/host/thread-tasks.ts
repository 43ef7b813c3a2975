import { InputError } from '../../../../sim/base/input-error.js';

export function task(input, context, report) {
  if (input === 'refuse') throw new InputError('Too far.', 'out_of_range');
  if (input === 'fail') throw new Error('broken');
  if (input === 'where') return new Error().stack;
  while (input === 'spin');
  for (let step = 0; step < input; step++) report(step);
  return input * context;
}
