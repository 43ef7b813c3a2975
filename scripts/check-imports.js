// Fails if an import runs upward between the layers, or if `sim` reaches for I/O or a clock.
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

/** The packages that `sim` may use: they compute, and do nothing else. */
const PURE_PACKAGE = /^(mathjs|csv-parse|zod)(\/|$)/;
const IMPURE_GLOBAL =
  /\b(Date\.now|new Date|performance\.now|setTimeout|setInterval|Math\.random|process\.\w+|console\.\w+|fetch)\b(?=[.(])/;
const IMPORT = /\b(?:from|import)\s*\(?\s*['"`]([^'"`]+)['"`]/;
const COMMENT = /^\s*(\/\/|\/?\*)/;

const root = process.argv[2] ?? '.';

/**
 * @param {string} layer
 * @param {string} file
 * @param {string} line
 * @returns {string | undefined}
 */
function problemWith(layer, file, line) {
  if (COMMENT.test(line)) return undefined;
  const impure = layer === 'sim' ? IMPURE_GLOBAL.exec(line) : null;
  if (impure) return `sim may not use ${impure[1]}`;
  const target = /^\s*(import|export|\})|\bimport\(/.test(line) ? IMPORT.exec(line)?.[1] : undefined;
  if (target === undefined) return undefined;
  if (!target.startsWith('.'))
    return layer === 'sim' && !PURE_PACKAGE.test(target) ? `sim may not import ${target}` : undefined;
  const [imported] = relative(root, join(dirname(file), target)).split(sep);
  return imported === layer || LAYERS[layer].includes(imported) ? undefined : `${layer} may not import ${imported}`;
}

let checked = 0;
for (const layer of Object.keys(LAYERS).filter((name) => existsSync(join(root, name)))) {
  const names = readdirSync(join(root, layer), { recursive: true }).map(String);
  for (const file of names.filter((name) => /\.tsx?$/.test(name)).map((name) => join(root, layer, name))) {
    checked++;
    for (const [index, line] of readFileSync(file, 'utf8').split('\n').entries()) {
      const problem = problemWith(layer, file, line);
      if (!problem) continue;
      console.error(`${relative(root, file)}:${index + 1}: ${problem}`);
      process.exitCode = 1;
    }
  }
}
console.log(`Checked the imports of ${checked} files.`);
if (checked === 0) process.exitCode = 1;
