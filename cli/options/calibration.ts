import { type Command, Option } from 'commander';
import { type FitOptions, MISFIT_RANGE } from '../../controller/procedures/calibration/conclude.js';
import { printProgress } from '../terminal/output.js';
import { quantityOption } from './quantity.js';

export type FitFlags = Pick<FitOptions, 'name' | 'maxMisfit'>;

export function misfitOption(): Option {
  const meaning = 'how much of the response to bias the model may leave unexplained (default: 0.1)';
  return new Option('--max-misfit <share>', meaning).argParser(quantityOption('--max-misfit', '', ...MISFIT_RANGE));
}

export function addFitFlags(command: Command): Command {
  return command
    .option('--name <name>', 'what to call the calibration (default: from the date and time)')
    .addOption(misfitOption());
}

/** @param by The command, as the record names it. */
export function fitOptions({ name, maxMisfit }: FitFlags, by: string): FitOptions {
  return {
    name,
    maxMisfit,
    by,
    onProgress: ({ done, total, message }) => printProgress(`${done}/${total} ${message}`),
  };
}
