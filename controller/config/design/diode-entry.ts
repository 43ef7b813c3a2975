import { resolve } from 'node:path';
import { z } from 'zod';
import { InputError } from '../../../sim/base/input-error.js';
import { formatQuantity } from '../../../sim/base/units.js';
import { findDiode } from '../../../sim/model/varactor/catalogue.js';
import { type CvCurve, idealCapacitor, type Varactor } from '../../../sim/model/varactor/varactor.js';
import { readCvTable, readSpiceDiode } from '../files/rf-files.js';
import { quantity } from '../files/schemas.js';
import { capacitance, inductance, resistance, strayCapacitance, voltage } from './quantities.js';

const SOURCES = ['part', 'table', 'junction', 'csv', 'spice', 'ideal'] as const;

const diodeFields = z.strictObject({
  part: z.string().optional(),
  table: z
    .array(z.tuple([voltage, capacitance]))
    .min(2)
    .max(100_000)
    .optional(),
  junction: z
    .strictObject({
      cjoF: capacitance,
      vjV: quantity('V', z.number().positive()),
      m: z.number().positive(),
      cpF: strayCapacitance.default(0),
      minV: voltage.optional(),
      maxV: voltage.optional(),
    })
    .optional(),
  csv: z.string().optional(),
  column: z.string().optional(),
  spice: z.string().optional(),
  model: z.string().optional(),
  ideal: z.strictObject({ minF: capacitance, maxF: capacitance }).optional(),
  name: z.string().max(200).optional(),
  resistanceOhm: resistance.optional(),
  inductanceH: inductance.optional(),
  ratedV: quantity('V', z.number().positive().max(1000)).optional(),
});

/** A group's `diode:` in a design file: a bundled part's name, or a mapping with one of `SOURCES`. */
export const diodeSchema = z.union([z.string(), diodeFields]);

type DiodeFields = z.output<typeof diodeFields>;

function refuseKeys(fields: DiodeFields, keys: readonly (keyof DiodeFields)[], why: string): void {
  const key = keys.find((candidate) => fields[candidate] !== undefined);
  if (key) throw new InputError(`${key} ${why}.`);
}

function tableCurve(rows: readonly (readonly [number, number])[]): CvCurve {
  const sorted = rows.toSorted(([a], [b]) => a - b);
  sorted.slice(1).forEach(([biasV, capacitanceF], i) => {
    const [lowerV, lowerF] = sorted[i];
    if (biasV === lowerV) throw new InputError(`the table gives ${biasV} V twice.`);
    if (capacitanceF > lowerF) {
      const points = `${formatQuantity(lowerF, 'F')} at ${lowerV} V to ${formatQuantity(capacitanceF, 'F')} at ${biasV} V`;
      throw new InputError(`the table rises from ${points}, but a varactor's capacitance falls with reverse bias.`);
    }
  });
  return { kind: 'table', biasV: sorted.map((row) => row[0]), capacitanceF: sorted.map((row) => row[1]) };
}

/** A user's own part. No figure that bears on loss or safety has a default. */
function ownDiode(fields: DiodeFields, known: Partial<Varactor> & Pick<Varactor, 'curve'>): Varactor {
  const { name = known.name ?? 'custom', ratedV } = fields;
  const { resistanceOhm = known.resistanceOhm, inductanceH = known.inductanceH ?? 0 } = fields;
  if (ratedV === undefined) {
    throw new InputError(
      "ratedV is missing: give the datasheet's maximum reverse voltage, which is below a model's BV.",
    );
  }
  if (resistanceOhm === undefined) {
    throw new InputError('resistanceOhm is missing: give the series resistance RS, on which efficiency depends.');
  }
  return { name, curve: known.curve, resistanceOhm, inductanceH, ratedV };
}

/** A card with no RS has not stated it: no real diode is lossless. */
function spiceDiode(fields: DiodeFields, path: string): Varactor {
  const card = readSpiceDiode(path, fields.model);
  const diode = ownDiode(fields, { ...card, resistanceOhm: card.resistanceOhm || undefined });
  if (diode.ratedV > (card.breakdownV ?? Number.POSITIVE_INFINITY)) {
    throw new InputError(
      `ratedV is ${diode.ratedV} V, but the model of ${card.name} breaks down at ${card.breakdownV} V.`,
    );
  }
  return diode;
}

/** The diode that an entry describes. Files are found from `folder`. */
export function diodeFrom(entry: z.output<typeof diodeSchema>, folder: string): Varactor {
  const fields: DiodeFields = typeof entry === 'string' ? { part: entry } : entry;
  if (SOURCES.filter((key) => fields[key] !== undefined).length !== 1) {
    throw new InputError(`a diode takes exactly one of ${SOURCES.join(', ')}.`);
  }
  const { part, table, junction, csv, spice, ideal } = fields;
  if (csv === undefined) refuseKeys(fields, ['column'], 'goes only with csv');
  if (spice === undefined) refuseKeys(fields, ['model'], 'goes only with spice');
  if (part !== undefined) {
    refuseKeys(fields, ['ratedV', 'name'], 'cannot be changed for a bundled part; give its data as table or junction');
    return findDiode(part, fields);
  }
  if (ideal) {
    refuseKeys(fields, ['ratedV', 'name'], 'has no meaning for an ideal capacitor');
    if (ideal.minF >= ideal.maxF) throw new InputError('ideal.minF must be below ideal.maxF.');
    const { resistanceOhm = 0, inductanceH = 0 } = fields;
    return { ...idealCapacitor(ideal.minF, ideal.maxF), resistanceOhm, inductanceH };
  }
  if (table) return ownDiode(fields, { curve: tableCurve(table) });
  if (junction) return ownDiode(fields, { curve: { kind: 'junction', ...junction } });
  if (csv !== undefined) {
    const { name, curve } = readCvTable(resolve(folder, csv), fields.column);
    return ownDiode(fields, { name, curve });
  }
  return spiceDiode(fields, resolve(folder, spice ?? ''));
}
