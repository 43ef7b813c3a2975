import { readFileSync } from 'node:fs';
import { parse } from 'yaml';
import { z } from 'zod';
import { bundledDesignNames } from '../../controller/config/design/locate.js';
import { designSchema } from '../../controller/config/design/schema.js';
import { rigSchema } from '../../controller/config/rig/schema.js';
import { planFileSchema } from '../../controller/procedures/hil/plan.js';
import { programFileSchema } from '../../controller/procedures/programs/schema.js';
import { beamformerNames, findBeamformer } from '../../hal/beamformers/drivers.js';
import { driverNames, findDriver } from '../../hal/sources/drivers.js';
import { MODEL_NAMES } from '../../hal/sources/scpi/models.js';
import { asTyped, inAnyCase, type JsonSchema, partsOf } from './as-typed.js';

type Descriptions = Record<string, string>;

const DESCRIPTIONS: Record<string, Descriptions> = parse(
  readFileSync(new URL('descriptions.yaml', import.meta.url), 'utf8'),
);

function keysOf(schema: JsonSchema): Record<string, JsonSchema> {
  if (!schema.properties) throw new Error(`A mapping was expected: ${JSON.stringify(schema)}`);
  return schema.properties;
}

/** A pattern for `name` with one letter added, dropped or changed, or two swapped. */
function slipsOf(name: string): string[] {
  return [...name, ''].flatMap((letter, at) => {
    const [before, next = '', after] = [name.slice(0, at), name[at + 1], name.slice(at + 2)];
    return [`${before}.${name.slice(at)}`, `${before}.?${next}${after}`, before + next + letter + after];
  });
}

/** A script may register any other name, so only one that is a slip for a built-in name is refused. */
function driverName(names: readonly string[]): JsonSchema {
  const slip = { pattern: `^(${[...new Set(names.flatMap(slipsOf))].join('|')})$` };
  return { type: 'string', anyOf: [{ enum: [...names] }, { pattern: `^${inAnyCase(names)}$` }, { not: slip }] };
}

/** A `model` supplies the keys that are otherwise required, and may be written with its maker. */
function allowModels(supply: JsonSchema): void {
  const keys = keysOf(supply);
  const numbers = MODEL_NAMES.map(Number).filter(Number.isFinite);
  keys.model = {
    anyOf: [{ enum: [...MODEL_NAMES, ...numbers] }, { type: 'string', pattern: `^\\D*${inAnyCase(MODEL_NAMES)}$` }],
  };
  keysOf(keys.commands).state.anyOf?.push({ type: 'string' });
  supply.if = { required: ['model'] };
  supply.else = { required: supply.required, properties: { commands: { required: keys.commands.required } } };
  delete supply.required;
  delete keys.commands.required;
}

/** Gives an entry the keys of the driver that it names, and no others. */
function addDrivers(entry: JsonSchema, drivers: ReadonlyMap<string, z.ZodType | undefined>): void {
  const shared = keysOf(entry);
  shared.driver = driverName([...drivers.keys()]);
  entry.allOf = [...drivers].map(([name, options]) => {
    const own = asTyped(options ?? z.strictObject({}));
    if (name === 'scpi') allowModels(own);
    const properties = { ...Object.fromEntries(Object.keys(shared).map((key) => [key, true])), ...own.properties };
    const isNamed = { required: ['driver'], properties: { driver: { pattern: `^${inAnyCase([name])}$` } } };
    // biome-ignore lint/suspicious/noThenProperty: it is JSON Schema's keyword.
    return { if: isNamed, then: { ...own, title: name, properties } };
  });
}

async function rigWithDrivers(): Promise<JsonSchema> {
  const rig = asTyped(rigSchema);
  const { sources, beamformer, design } = keysOf(rig);
  const sourceKeys = driverNames().map(async (name) => [name, (await findDriver(name)).options] as const);
  const beamformerKeys = beamformerNames().map(
    async (name) => [name, (await findBeamformer(name)).maker.options] as const,
  );
  addDrivers(sources.items as JsonSchema, new Map(await Promise.all(sourceKeys)));
  addDrivers(beamformer, new Map(await Promise.all(beamformerKeys)));
  design.examples = bundledDesignNames();
  return rig;
}

/** A key's own `describe` comes first. Then `parent.key`, where a driver's name counts as the parent, and then `key`. */
function describe(schema: JsonSchema, texts: Descriptions, parent = ''): void {
  for (const [part, key] of partsOf(schema)) {
    if (typeof part !== 'object') continue;
    if (key !== undefined) part.description ??= texts[`${parent}.${key}`] ?? texts[key];
    describe(part, texts, key ?? (typeof part.title === 'string' ? part.title : parent));
  }
}

function finish(kind: string, title: string, schema: JsonSchema): JsonSchema {
  for (const mapping of schema.anyOf ?? [schema]) keysOf(mapping).$schema = { type: 'string' };
  describe(schema, { ...DESCRIPTIONS.shared, ...DESCRIPTIONS[kind] });
  return { $schema: 'http://json-schema.org/draft-07/schema#', title: `tcda-controller ${title}`, ...schema };
}

/** By kind of file. */
export async function fileSchemas(): Promise<Record<string, JsonSchema>> {
  return {
    rig: finish('rig', 'rig', await rigWithDrivers()),
    design: finish('design', 'design', asTyped(designSchema)),
    plan: finish('plan', 'test plan', asTyped(planFileSchema)),
    program: finish('program', 'scan program', asTyped(programFileSchema)),
  };
}
