import { type Direction, RADIANS_PER_DEGREE } from '../direction.js';
import type { NetworkFiles } from './network.js';

type AngleNames = Pick<NetworkFiles, 'thetaName' | 'phiName'>;

/** `30`, `-7.5`, `7,5`, `7p5` or `m7p5`, and then perhaps a unit. */
const VALUE = String.raw`([-+m]?)(\d+(?:[.,p]\d+)?(?:e[-+]\d+)?)\s*(rad)?`;

/** Comments list every variable of the model, so they are read more strictly: `th` there may be a thickness. */
const STYLES = {
  name: {
    theta: 'theta|th|θ',
    phi: 'phi|ph|φ',
    before: String.raw`(?:(?<![a-z])|(?<=\ddeg))`,
    after: String.raw`[\s_='(]*`,
  },
  comments: { theta: 'theta', phi: 'phi', before: String.raw`(?<!\w)`, after: String.raw`\s*[=:][\s'"]*` },
};

function angleIn(text: string, pattern: string): number | undefined {
  const match = new RegExp(pattern, 'i').exec(text);
  if (!match) return undefined;
  const [, sign, digits, radians] = match;
  const size = Number(digits.replace(/[,p]/i, '.')) / (radians ? RADIANS_PER_DEGREE : 1);
  return /[-m]/i.test(sign) ? 0 - size : size;
}

/**
 * The scan angle in a file's name (`cell_theta30_phi22p5`), or in the variables that solvers list in comments
 * (`theta_scan = 30deg`, `{phi=45; theta=30}`).
 */
export function angleLabelled(text: string, place: keyof typeof STYLES, names: AngleNames): Direction | undefined {
  const { theta, phi, before, after } = STYLES[place];
  const find = (name: string | undefined, usual: string): number | undefined => {
    const variable = name?.replace(/\W/g, '\\$&') ?? `(?:scan_?)?(?:${usual})(?:_?(?:scan|deg))?`;
    return angleIn(text, before + variable + after + VALUE);
  };
  const thetaDeg = find(names.thetaName, theta);
  const phiDeg = find(names.phiName, phi);
  return thetaDeg === undefined || phiDeg === undefined ? undefined : { thetaDeg, phiDeg };
}
