import { InputError } from '../base/input-error.js';
import type { Touchstone } from '../formats/touchstone/network.js';
import type { NetworkFiles } from '../model/scan-network.js';
import { type Direction, RADIANS_PER_DEGREE, wrapDeg } from '../scan/direction.js';

type AngleNames = Pick<NetworkFiles, 'thetaName' | 'phiName'>;
type LabelSource = 'name' | 'comments';

/** `30`, `-7.5`, `7,5`, `7p5` or `m7p5`, and then perhaps a unit, but not that of a length. */
const VALUE = String.raw`([-+m]?)(\d+(?:[.,p]\d+)?(?:e[-+]\d+)?)(?![.,p]?\d|\s*(?:[mucn]m|mil|in)(?![a-z]))\s*(rad)?`;

/** What stands before a variable, and between it and its value. */
const SYNTAX = {
  name: { before: String.raw`(?:(?<![a-z])|(?<=\ddeg))`, after: String.raw`[\s_='(]*` },
  comments: { before: String.raw`(?<!\w)`, after: String.raw`\s*[=:][\s'"]*` },
};

const SHORT_WORDS = { theta: 'th|θ', phi: 'ph|φ' };

/** How far a file's name, which may be rounded, can lie from the angle in its comments. */
const ROUNDING_DEG = 0.5;

/**
 * The variables that may hold an angle, likeliest first. Comments list every variable of the model, so they are read
 * more strictly: `th` there may be a thickness.
 */
function variablesFor(word: keyof typeof SHORT_WORDS, stated: string | undefined, place: LabelSource): string[] {
  const { before } = SYNTAX[place];
  const own = stated === undefined ? [] : [before + stated.replace(/\W/g, '\\$&')];
  const usual = [`scan_?${word}(?:_?deg)?`, `${word}_?scan(?:_?deg)?`, `${word}(?:_?deg)?`];
  if (place === 'name') return [...own, ...usual, `${before}(?:${SHORT_WORDS[word]})`];
  return stated === undefined ? usual.map((variable) => before + variable) : own;
}

function angleIn(text: string, variable: string, place: LabelSource): number[] {
  const match = new RegExp(variable + SYNTAX[place].after + VALUE, 'i').exec(text);
  if (!match) return [];
  const [, sign, digits, radians] = match;
  const size = Number(digits.replace(/[,p]/i, '.')) / (radians ? RADIANS_PER_DEGREE : 1);
  return [/[-m]/i.test(sign) ? 0 - size : size];
}

/**
 * The scan angle in a file's name (`cell_theta30_phi22p5`), or in the variables that solvers list in comments
 * (`theta_scan = 30deg`, `{phi=45; theta=30}`).
 */
export function angleLabelled(text: string, place: LabelSource, names: AngleNames): Direction | undefined {
  const [thetaDeg] = variablesFor('theta', names.thetaName, place).flatMap((each) => angleIn(text, each, place));
  const [phiDeg] = variablesFor('phi', names.phiName, place).flatMap((each) => angleIn(text, each, place));
  return thetaDeg === undefined || phiDeg === undefined ? undefined : { thetaDeg, phiDeg };
}

/** File names without `theta-30_phi-45`'s hyphens: where both variables have one in every name, it is no minus sign. */
export function withoutSeparators(fileNames: readonly string[], names: AngleNames): readonly string[] {
  const variables = [...variablesFor('theta', names.thetaName, 'name'), ...variablesFor('phi', names.phiName, 'name')];
  const separator = new RegExp(String.raw`(${variables.join('|')})-(?=-?\d)`, 'gi');
  const isHyphenated = fileNames.every((name) => (name.match(separator)?.length ?? 0) >= 2);
  return isHyphenated ? fileNames.map((name) => name.replace(separator, '$1_')) : fileNames;
}

function agree(a: Direction, b: Direction): boolean {
  const turnDeg = wrapDeg(a.phiDeg - b.phiDeg);
  const isOnePlane = b.thetaDeg === 0 || Math.min(turnDeg, 360 - turnDeg) <= ROUNDING_DEG;
  return isOnePlane && Math.abs(a.thetaDeg - b.thetaDeg) <= ROUNDING_DEG;
}

function inWords({ thetaDeg, phiDeg }: Direction): string {
  return `θ = ${Number(thetaDeg.toFixed(2))}°, φ = ${Number(phiDeg.toFixed(2))}°`;
}

/**
 * The scan angle of a file called `name`. A script that renames its exports can write one variation under every
 * name, so a name must agree with what the solver put in the comments.
 */
export function scanAngleOf({ file, comments, ports }: Touchstone, name: string, names: AngleNames): Direction {
  const named = angleLabelled(name, 'name', names);
  const commented = angleLabelled(comments.join('\n'), 'comments', names);
  const direction = commented ?? named;
  const advice = "give the solver's scan variables as thetaName and phiName";
  if (!direction) {
    const example = `theta30_phi45.s${ports}p`;
    throw new InputError(
      `${file} has no scan angle in its name or its comments. Name it like ${example}, or ${advice}.`,
    );
  }
  if (named && !agree(named, direction)) {
    throw new InputError(
      `${file} is named for ${inWords(named)}, but its comments say ${inWords(direction)}. Export it again, or ${advice}.`,
    );
  }
  if (Math.abs(direction.thetaDeg) > 90) {
    throw new InputError(`${file} is labelled θ = ${direction.thetaDeg}°, but θ is measured from broadside.`);
  }
  return direction;
}
