import { InputError, quote } from '../../../sim/base/input-error.js';
import type { Design } from '../../../sim/model/design.js';
import { commandRange } from '../../../sim/model/group.js';
import { formatPower } from '../../../sim/prediction/rf-power.js';
import type { Verification } from '../../../sim/prediction/verify.js';
import type { Symmetry } from '../../../sim/scan/symmetry.js';
import type { Table } from './table.js';

export const FULL_SCALE = 65535;

/** avr-gcc takes no object larger than this. */
const MAX_ARRAY_BYTES = 32_767;
/** For each C type: its size, its name in avr-libc's `pgm_read_` macros, and how many go on a line. */
const C_TYPES = {
  uint8_t: { bytes: 1, avrName: 'byte', perLine: 36 },
  uint16_t: { bytes: 2, avrName: 'word', perLine: 16 },
  float: { bytes: 4, avrName: 'float', perLine: 10 },
} as const;

/** C statements that take `phi_deg` from [0°, 360°] into the table's span. */
const FOLDS: Readonly<Record<Symmetry, readonly string[]>> = {
  quadrant: ['if (phi_deg > 180.0f) phi_deg = 360.0f - phi_deg;', 'if (phi_deg > 90.0f) phi_deg = 180.0f - phi_deg;'],
  'mirror-x': ['if (phi_deg > 180.0f) phi_deg = 360.0f - phi_deg;'],
  'mirror-y': ['if (phi_deg > 270.0f) phi_deg -= 360.0f;', 'if (phi_deg > 90.0f) phi_deg = 180.0f - phi_deg;'],
  none: [],
};

export interface HeaderParts {
  readonly table: Table;
  readonly design: Design;
  /** From `chooseCellRules`. */
  readonly rules: readonly number[];
  /** How the lookup by those rules performs. */
  readonly verification: Verification;
  /** Starts every name in the header. */
  readonly prefix: string;
}

function float(value: number): string {
  return `${Number.isInteger(value) ? value.toFixed(1) : value}f`;
}

/** The nearest single-precision value on the side of `inward`, so that rounding cannot widen a limit. */
function floatLimit(value: number, inward: 1 | -1): string {
  return float((Math.fround(value) - value) * inward >= 0 ? value : Math.fround(value * (1 + inward * 2 ** -23)));
}

function listed(values: readonly (string | number)[], perLine: number): string {
  const lines: string[] = [];
  for (let at = 0; at < values.length; at += perLine) lines.push(`  ${values.slice(at, at + perLine).join(', ')},`);
  return `{\n${lines.join('\n')}\n}`;
}

/** An AVR copies constants to its RAM unless they are marked, and reads those past 64 kB by a longer address. */
function flashMacros(macro: string): string {
  return `#ifdef __AVR__
#include <avr/pgmspace.h>
#define ${macro}_FLASH PROGMEM
#if FLASHEND > 0xFFFF
#define ${macro}_READ(kind, array, at) pgm_read_##kind##_far(pgm_get_far_address(array) + (uint32_t)(at) * sizeof *array)
#else
#define ${macro}_READ(kind, array, at) pgm_read_##kind(&array[at])
#endif
#else
#define ${macro}_FLASH
#define ${macro}_READ(kind, array, at) array[at]
#endif`;
}

/** Constants in flash, in as many arrays as they need, and the function `PREFIX_NAME(at)` that reads one. */
function inFlash(
  prefix: string,
  name: string,
  type: keyof typeof C_TYPES,
  values: readonly (string | number)[],
): string {
  const macro = prefix.toUpperCase();
  const { bytes, avrName, perLine } = C_TYPES[type];
  const length = Math.floor(MAX_ARRAY_BYTES / bytes);
  const [arrays, reads]: string[][] = [[], []];
  for (let from = 0; from < values.length; from += length) {
    const [array, to] = [`${prefix}_${name}_${arrays.length}`, from + length];
    arrays.push(`static const ${type} ${array}[] ${macro}_FLASH = ${listed(values.slice(from, to), perLine)};`);
    const read = `return ${macro}_READ(${avrName}, ${array}, ${from > 0 ? `at - ${from}L` : 'at'});`;
    reads.push(to < values.length ? `  if (at < ${to}L) ${read}` : `  ${read}`);
  }
  return [...arrays, `static inline ${type} ${prefix}_${name}(long at) {`, ...reads, '}'].join('\n');
}

/** Users' text, with nothing left that could end a comment or continue a line. */
function commentText(text: string): string {
  return text.replace(/[^\w .,:()+-]/g, '_');
}

function preamble({ table, verification }: HeaderParts): string {
  const { passed, worstVswr, minEfficiency, directionCount } = verification;
  const { powerDbm } = table;
  const room = powerDbm === undefined ? '' : ` It leaves the diodes room for ${formatPower(powerDbm)} at each element.`;
  return `/* Bias table for the design ${commentText(table.design)}, ${table.band.lowHz} to ${table.band.highHz} Hz. C99 or C++; link with -lm.
 * Written by tcda table export; formatVersion 1. Do not edit. Include it in one source file.
 * Predicted for this lookup at ${directionCount} angles: VSWR at most ${worstVswr.toFixed(3)}, efficiency at least ${minEfficiency.toFixed(3)}.
 * That ${passed ? 'meets' : 'MISSES'} the design's limits.${room}
 * Volts are the reverse bias across ONE diode. Bias chains, amplifier gain and slew limits are the caller's job. */`;
}

function data({ table, design, rules, prefix }: HeaderParts): string {
  const macro = prefix.toUpperCase();
  const ranges = design.groups.map(commandRange);
  const codes = table.biasV.flatMap((volts, group) => {
    const { minV, maxV } = ranges[group];
    const share = (diodeV: number): number => Math.max(0, Math.min(1, (diodeV - minV) / (maxV - minV)));
    return volts.map((diodeV) => Math.round(share(diodeV) * FULL_SCALE));
  });
  const indices = table.groups.map(
    (name, index) => `#define ${macro}_GROUP_${name.toUpperCase().replaceAll('-', '_')} ${index}`,
  );
  return `#define ${macro}_TABLE_KEY "${table.key}"
#define ${macro}_MAX_THETA_DEG ${float(design.maxScanDeg)}
#define ${macro}_THETAS ${table.thetaDeg.length}
#define ${macro}_PHIS ${table.phiDeg.length}
#define ${macro}_GROUPS ${table.groups.length}
${indices.join('\n')}

${flashMacros(macro)}

static const float ${prefix}_min_v[] = {${ranges.map(({ minV }) => floatLimit(minV, 1)).join(', ')}};
static const float ${prefix}_max_v[] = {${ranges.map(({ maxV }) => floatLimit(maxV, -1)).join(', ')}};
static const uint8_t ${prefix}_is_switch[] = {${design.groups.map(({ kind }) => Number(kind === 'switch')).join(', ')}};
${inFlash(prefix, 'theta_deg', 'float', table.thetaDeg.map(float))}
${inFlash(prefix, 'phi_deg', 'float', table.phiDeg.map(float))}

/* By group, then theta, then phi: 0 is min_v and ${FULL_SCALE} is max_v. */
${inFlash(prefix, 'code', 'uint16_t', codes)}

/* The best bias can jump between nodes, and the mean of two good states can be a bad one. So each cell has a rule,
 * chosen with the model: 0 blends its corners, 1 takes the nearest, and 2 to 5 take corner 0 to 3. */
${inFlash(prefix, 'rule', 'uint8_t', rules)}`;
}

function functions({ table, prefix }: HeaderParts): string {
  const macro = prefix.toUpperCase();
  return `/* The interval of nodes that holds x, and how far along it x lies. */
static inline long ${prefix}_interval(float (*node)(long), long count, float x, float *share) {
  long low = 0, high = count - 1;
  while (high - low > 1) {
    long middle = (low + high) / 2;
    if (node(middle) <= x) low = middle;
    else high = middle;
  }
  *share = high == low ? 0.0f : (x - node(low)) / (node(high) - node(low));
  return low;
}

/* Fills diode_v and returns 0. Phi may be any finite angle, and a negative theta is the opposite azimuth.
 * Returns -1, and leaves diode_v as it was, if theta is outside the cone or an angle is not finite. */
static inline int ${prefix}_lookup(float theta_deg, float phi_deg, float diode_v[${macro}_GROUPS]) {
  if (!(fabsf(theta_deg) <= ${macro}_MAX_THETA_DEG) || !isfinite(phi_deg)) return -1;
  phi_deg = fmodf(fmodf(phi_deg, 360.0f) + (theta_deg < 0.0f ? 540.0f : 360.0f), 360.0f);
  ${[...FOLDS[table.symmetry], 'float t, p;'].join('\n  ')}
  const long row = ${prefix}_interval(${prefix}_theta_deg, ${macro}_THETAS, fabsf(theta_deg), &t);
  const long first = row * ${macro}_PHIS + ${prefix}_interval(${prefix}_phi_deg, ${macro}_PHIS, phi_deg, &p);
  const long next_row = ${macro}_THETAS > 1 ? ${macro}_PHIS : 0;
  const long corners[4] = {first, first + 1, first + next_row, first + next_row + 1};
  const float weights[4] = {(1.0f - t) * (1.0f - p), (1.0f - t) * p, t * (1.0f - p), t * p};
  const int rule = ${prefix}_rule(first);
  const int chosen = rule >= 2 ? rule - 2 : 2 * (t > 0.5f) + (p > 0.5f);
  for (int group = 0; group < ${macro}_GROUPS; group++) {
    const long start = (long)group * ${macro}_THETAS * ${macro}_PHIS;
    float code = (float)${prefix}_code(start + corners[chosen]);
    if (rule == 0 && !${prefix}_is_switch[group]) {
      code = 0.0f;
      for (int k = 0; k < 4; k++) code += weights[k] * (float)${prefix}_code(start + corners[k]);
    }
    const float low = ${prefix}_min_v[group], high = ${prefix}_max_v[group];
    const float volts = low + (high - low) * (code / ${FULL_SCALE}.0f);
    diode_v[group] = volts > high ? high : volts;
  }
  return 0;
}`;
}

/** Refuses what cannot be put in a header. It is quick, so it can come before the parts are worked out. */
export function checkHeaderInputs({ name, groups }: Design, prefix: string): void {
  if (!/^[a-z][a-z0-9_]{0,31}$/i.test(prefix)) {
    throw new InputError(`A prefix is a letter, then at most 31 letters, digits or "_"; got ${quote(prefix)}.`);
  }
  if (groups.length === 0)
    throw new InputError(`The design ${quote(name)} has no group, so there is no bias to look up.`);
}

/** A self-contained C header with the table and a lookup function. */
export function formatCHeader(parts: HeaderParts): string {
  const guard = `${parts.prefix.toUpperCase()}_TABLE_H`;
  const opening = `#ifndef ${guard}\n#define ${guard}\n\n#include <math.h>\n#include <stdint.h>`;
  return `${[preamble(parts), opening, data(parts), functions(parts), '#endif'].join('\n\n')}\n`;
}
