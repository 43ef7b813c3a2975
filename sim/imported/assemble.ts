import { InputError } from '../base/input-error.js';
import type { NetworkNode, ScanNetwork } from '../model/scan-network.js';
import { type Direction, wrapDeg } from '../scan/direction.js';
import { foldPhiDeg, PHI_SPAN_DEG, type Symmetry } from '../scan/symmetry.js';

/** The widest steps that are interpolated over. */
const MAX_STEP_DEG = { θ: 15, φ: 45 };

/** How far |S| may differ between two files that the stated symmetry makes equal. */
const SYMMETRY_TOLERANCE = 0.05;

const LISTED_HOLES = 12;

/** One file, at the angle that it is labelled with. */
export interface AngleFile extends Direction {
  readonly file: string;
  readonly node: NetworkNode;
}

interface FoldedFile extends AngleFile {
  /** Whether the file is at the mirror image of its place in the grid. */
  readonly mirrored: boolean;
}

/** Labels in radians or with few digits still meet on one grid. */
function rounded(angleDeg: number): number {
  return Math.round(angleDeg * 100) / 100 + 0;
}

function fold(source: AngleFile, symmetry: Symmetry): FoldedFile {
  const turnDeg = wrapDeg(rounded(source.phiDeg + (source.thetaDeg < 0 ? 180 : 0)));
  const phiDeg = rounded(foldPhiDeg(symmetry, turnDeg));
  const mirrored = rounded(wrapDeg(phiDeg)) !== rounded(turnDeg);
  return { ...source, thetaDeg: rounded(Math.abs(source.thetaDeg)), phiDeg, mirrored };
}

/** Magnitudes only: a mirror may reverse a port's polarity. */
function refuseUnlike(first: FoldedFile, second: FoldedFile, symmetry: Symmetry): void {
  const [a, b] = [first.node.s, second.node.s];
  const apart = (at: number): number => Math.abs(Math.hypot(a.re[at], a.im[at]) - Math.hypot(b.re[at], b.im[at]));
  const most = a.re.reduce((largest, _, at) => Math.max(largest, apart(at)), 0);
  if (most <= SYMMETRY_TOLERANCE) return;
  const why = first.mirrored || second.mirrored ? `mirror images under symmetry ${symmetry}` : 'for one direction';
  throw new InputError(`${first.file} and ${second.file} are ${why}, but |S| differs by ${most.toFixed(2)}.`);
}

function refuseGaps(axis: keyof typeof MAX_STEP_DEG, anglesDeg: readonly number[]): void {
  const steps = anglesDeg.slice(1).map((angleDeg, i) => rounded(angleDeg - anglesDeg[i]));
  steps.forEach((stepDeg, i) => {
    const gap = `the angle grid has a hole: no file has ${axis} between ${anglesDeg[i]}° and ${anglesDeg[i + 1]}°`;
    const besideDeg = Math.max(steps[i - 1], steps[i + 1]);
    if (stepDeg >= 2 * besideDeg) throw new InputError(`${gap}, though the steps beside it are ${besideDeg}°.`, 'hole');
    if (stepDeg > MAX_STEP_DEG[axis]) {
      throw new InputError(`${gap}. Steps in ${axis} may be ${MAX_STEP_DEG[axis]}° at most.`, 'hole');
    }
  });
}

function rising(anglesDeg: readonly number[]): number[] {
  return [...new Set(anglesDeg)].sort((a, b) => a - b);
}

/** Broadside is one direction whatever its φ, and 360° is 0°. */
function placeOf({ thetaDeg, phiDeg }: Direction): string {
  return thetaDeg === 0 ? 'θ = 0°' : `θ = ${thetaDeg}°, φ = ${phiDeg % 360}°`;
}

/** Sorts files into a whole grid from broadside to `maxScanDeg` or beyond, or says which are missing. */
export function assembleGrid(
  files: readonly AngleFile[],
  symmetry: Symmetry,
  maxScanDeg: number,
): Pick<ScanNetwork, 'thetaDeg' | 'phiDeg' | 'nodes'> {
  const folded = files.map((file) => fold(file, symmetry)).sort((a, b) => Number(a.mirrored) - Number(b.mirrored));
  const byPlace = new Map<string, FoldedFile>();
  for (const file of folded) {
    const earlier = byPlace.get(placeOf(file));
    if (earlier) refuseUnlike(earlier, file, symmetry);
    else byPlace.set(placeOf(file), file);
  }
  const thetaDeg = rising([0, ...folded.map((file) => file.thetaDeg)]);
  const scanned = folded.filter((file) => file.thetaDeg > 0);
  const phiDeg = rising([...PHI_SPAN_DEG[symmetry], ...scanned.map((file) => file.phiDeg)]);
  const places = thetaDeg.flatMap((theta) => phiDeg.map((phi) => placeOf({ thetaDeg: theta, phiDeg: phi })));

  const holes = [...new Set(places)].filter((place) => !byPlace.has(place));
  if (holes.length > 0) {
    const more = holes.length > LISTED_HOLES ? `; and ${holes.length - LISTED_HOLES} more` : '';
    throw new InputError(
      `the angle grid has a hole: no file for ${holes.slice(0, LISTED_HOLES).join('; ')}${more}.`,
      'hole',
    );
  }
  if (thetaDeg[thetaDeg.length - 1] < maxScanDeg) {
    throw new InputError(`the files reach θ = ${thetaDeg.at(-1)}°, but maxScanDeg is ${maxScanDeg}°.`, 'hole');
  }
  refuseGaps('θ', thetaDeg);
  if (scanned.length > 0) refuseGaps('φ', phiDeg);
  return { thetaDeg, phiDeg, nodes: places.flatMap((place) => byPlace.get(place)?.node ?? []) };
}
