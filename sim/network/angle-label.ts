import { type Direction, RADIANS_PER_DEGREE } from '../direction.js';
import type { NetworkFiles } from './network.js';

type AngleNames = Pick<NetworkFiles, 'thetaName' | 'phiName'>;

/** `30`, `-7.5`, `7,5`, `7p5` or `m7p5`, and then perhaps a unit. */
const VALUE = String.raw`[\s_=:'"(]*([-+m]?)(\d+(?:[.,p]\d+)?(?:e[-+]\d+)?)\s*(rad)?`;

function patternFor(name: string | undefined, usual: string): RegExp {
  const variable = name?.replace(/\W/g, '\\$&') ?? `(?:scan_?)?(?:${usual})(?:_?(?:scan|deg))?`;
  return new RegExp(`(?:(?<![a-z])|(?<=\\ddeg))${variable}${VALUE}`, 'i');
}

function angleIn(text: string, pattern: RegExp): number | undefined {
  const match = pattern.exec(text);
  if (!match) return undefined;
  const [, sign, digits, radians] = match;
  const size = Number(digits.replace(/[,p]/i, '.')) / (radians ? RADIANS_PER_DEGREE : 1);
  return /[-m]/i.test(sign) ? 0 - size : size;
}

/**
 * The scan angle in a file's name (`cell_theta30_phi22p5`), or in the variables that solvers list in comments
 * (`theta_scan = 30deg`, `{phi=45; theta=30}`).
 */
export function angleLabelled(text: string, { thetaName, phiName }: AngleNames): Direction | undefined {
  const thetaDeg = angleIn(text, patternFor(thetaName, 'theta|th|θ'));
  const phiDeg = angleIn(text, patternFor(phiName, 'phi|ph|φ'));
  return thetaDeg === undefined || phiDeg === undefined ? undefined : { thetaDeg, phiDeg };
}
