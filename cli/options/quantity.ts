import { Option } from 'commander';
import { InputError, quote } from '../../sim/base/input-error.js';
import { POWER_RANGE_DBM, parseQuantity, type Unit } from '../../sim/base/units.js';

/** A parser for an option's value that refuses anything outside `min` to `max`. */
export function quantityOption(flag: string, unit: Unit, min: number, max: number): (given: string) => number {
  return (given) => {
    const value = parseQuantity(given, unit, flag);
    if (value >= min && value <= max) return value;
    const hint = unit === 'm' ? ' A bare number is in metres; write 47mm for millimetres.' : '';
    throw new InputError(
      `${flag} must be from ${min} to ${max}${unit && ` ${unit}`}; got ${quote(given)}.${hint}`,
      'out_of_range',
    );
  };
}

/** `--power`, in dBm. */
export function powerOption(): Option {
  const description = 'RF power at each element that the bias must keep room for, such as 10dBm or 100mW';
  return new Option('--power <level>', description).argParser(quantityOption('--power', 'dBm', ...POWER_RANGE_DBM));
}

/** `quantityOption` for a whole number. */
export function countOption(flag: string, min: number, max: number): (given: string) => number {
  return (given) => {
    const value = quantityOption(flag, '', min, max)(given);
    if (!Number.isInteger(value)) throw new InputError(`${flag} must be a whole number; got ${quote(given)}.`);
    return value;
  };
}
