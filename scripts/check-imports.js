// Fails if an import runs upward between layers or floors, if two folders import each other at any depth, or if `sim`
// reaches for I/O or a clock. Type imports count. Fails too if two files declare a type of the same name.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';

/** @type {Record<string, string[]>} The layers that each one may import, beside itself. */
const LAYERS = {
  cli: ['dashboard', 'controller', 'hal', 'sim'],
  dashboard: ['controller', 'sim'],
  controller: ['hal', 'sim'],
  hal: ['sim'],
  sim: [],
};

/** The files that stand directly in a folder count as one more folder beside its sub-folders. */
const OWN_FILES = '*.ts';

/** @type {Record<string, string[][]>} From the top. A folder may import those on its own floor or below. */
const FLOORS = {
  controller: [['procedures'], ['station'], ['planning'], ['config']],
  hal: [['sources', 'analysers', 'beamformers', 'turntables'], ['simulated', 'emulation', 'link'], [OWN_FILES]],
  sim: [
    ['synthesis', 'calibration', 'limits', 'beam', 'distortion', 'tuning'],
    ['prediction'],
    ['circuit', 'imported', 'geometry'],
    ['cell'],
    ['model', 'formats', 'scan', 'base'],
  ],
};

/** The packages that `sim` may use: they compute, and do nothing else. */
const PURE_PACKAGE = /^(mathjs|csv-parse|zod)(\/|$)/;
const IMPURE_GLOBAL =
  /\b(Date\.now|new Date|performance\.now|setTimeout|setInterval|Math\.random|process\.\w+|console\.\w+|fetch)\b(?=[.(])/;
const IMPORT = /\b(?:from|import)\s*\(?\s*['"`]([^'"`]+)['"`]/;
const TYPE = /^(?:export )?(?:abstract )?(?:interface|type|class|enum) (\w+)/;
const COMMENT = /^\s*(\/\/|\/?\*)/;

const root = process.argv[2] ?? '.';

/** @type {Map<string, Map<string, string>>} For each folder, the neighbours that it imports, and one place that does. */
const imports = new Map();

/** @param {string} path @returns {string[]} Its folders from the root down, and then `OWN_FILES`. */
const placeOf = (path) => [...relative(root, dirname(path)).split(sep), OWN_FILES];

/** @param {string[]} place */
const floorOf = ([layer, folder]) => FLOORS[layer]?.findIndex((floor) => floor.includes(folder));

/** @param {string} problem */
function fail(problem) {
  console.error(problem);
  process.exitCode = 1;
}

/**
 * @param {string} file
 * @param {string} line
 * @param {string} where
 * @returns {string | undefined}
 */
function problemWith(file, line, where) {
  const from = placeOf(file);
  const [layer] = from;
  if (COMMENT.test(line)) return undefined;
  const impure = layer === 'sim' ? IMPURE_GLOBAL.exec(line) : null;
  if (impure) return `sim may not use ${impure[1]}`;
  const target = /^\s*(import|export|\})|\bimport\(/.test(line) ? IMPORT.exec(line)?.[1] : undefined;
  if (target === undefined) return undefined;
  if (!target.startsWith('.'))
    return layer === 'sim' && !PURE_PACKAGE.test(target) ? `sim may not import ${target}` : undefined;
  const to = placeOf(join(dirname(file), target));
  const depth = from.findIndex((folder, i) => folder !== to[i]);
  if (depth < 0) return undefined;
  if (depth === 0) return LAYERS[layer].includes(to[0]) ? undefined : `${layer} may not import ${to[0]}`;
  const [importer, imported] = [from, to].map((place) => place.slice(0, depth + 1).join('/'));
  if (floorOf(to) < floorOf(from)) return `${importer} may not import ${imported}, which is above it`;
  imports.set(importer, (imports.get(importer) ?? new Map()).set(imported, where));
  return undefined;
}

/** @param {string[]} trail Folders, each of which imports the next. @param {Set<string>} done */
function findCircles(trail, done) {
  const folder = trail[trail.length - 1];
  const start = trail.indexOf(folder);
  if (start < trail.length - 1) {
    const circle = trail.slice(start);
    const places = circle.slice(1).map((next, i) => imports.get(circle[i])?.get(next));
    fail(`Folders import each other: ${circle.join(' → ')} (${places.join(', ')})`);
  } else if (!done.has(folder)) {
    for (const next of imports.get(folder)?.keys() ?? []) findCircles([...trail, next], done);
    done.add(folder);
  }
}

/** @type {Map<string, string>} Where each type name is declared. */
const types = new Map();
let checked = 0;
for (const layer of Object.keys(LAYERS).filter((name) => existsSync(join(root, name)))) {
  const names = readdirSync(join(root, layer), { recursive: true }).map(String);
  for (const file of names.filter((name) => /\.tsx?$/.test(name)).map((name) => join(root, layer, name))) {
    checked++;
    if (floorOf(placeOf(file)) === -1) fail(`${relative(root, file)}: it is on no floor of ${layer}`);
    for (const [index, line] of readFileSync(file, 'utf8').split('\n').entries()) {
      const where = `${relative(root, file)}:${index + 1}`;
      const problem = problemWith(file, line, where);
      if (problem) fail(`${where}: ${problem}`);
      const type = TYPE.exec(line)?.[1];
      if (type && types.has(type)) fail(`${where}: the name ${type} is taken by ${types.get(type)}`);
      else if (type) types.set(type, where);
    }
  }
}
const done = new Set();
for (const folder of imports.keys()) findCircles([folder], done);
console.log(`Checked the imports of ${checked} files.`);
if (checked === 0) process.exitCode = 1;
