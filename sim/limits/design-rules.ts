// The design rules of sections 6.2.1 and 7.4: what the pitch and the slabs allow that two Floquet modes cannot show.
import { formatQuantity, SPEED_OF_LIGHT_M_PER_S } from '../base/units.js';
import type { Design } from '../model/design.js';
import { refractiveIndex } from '../model/media.js';
import { type Stackup, stackupOf } from '../model/stackup.js';
import { type Direction, formatDirection, RADIANS_PER_DEGREE } from '../scan/direction.js';
import { leastWhere } from './bisection.js';
import { guidesWaveBeyond } from './surface-wave.js';

/** Where one unwanted mode first appears in a design's cone. An estimate, from the pitch and the bare slabs. */
export interface RuleCheck {
  readonly rule: 'grating-lobe' | 'common-mode' | 'surface-wave';
  /** Whether the whole band lies under `frequencyHz`. */
  readonly passed: boolean;
  /** The lowest in the cone. Null if the slabs guide no surface wave before the first grating lobe. */
  readonly frequencyHz: number | null;
  /** The scan at which that frequency is met. */
  readonly direction: Direction | null;
  /** The θ up to which the whole band is clear: 90 if all are, and null if not even broadside is. */
  readonly clearToDeg: number | null;
}

/** The lowest frequency of a mode at each θ in one plane, falling as θ rises; Infinity where there is none. */
type Onset = (thetaDeg: number) => number;

function checkOnset(rule: RuleCheck['rule'], { band, maxScanDeg }: Design, phiDeg: number, onset: Onset): RuleCheck {
  const frequencyHz = onset(maxScanDeg);
  const isInBand = (thetaDeg: number): boolean => onset(thetaDeg) <= band.highHz;
  return {
    rule,
    passed: frequencyHz > band.highHz,
    frequencyHz: frequencyHz < Infinity ? frequencyHz : null,
    direction: frequencyHz < Infinity ? { thetaDeg: maxScanDeg, phiDeg } : null,
    clearToDeg: isInBand(0) ? null : leastWhere(isInBand, 0, 90),
  };
}

/** λ = d (1 + sin θ), in either principal plane of the square lattice. */
function gratingOnset(pitchM: number): Onset {
  return (thetaDeg) => SPEED_OF_LIGHT_M_PER_S / (pitchM * (1 + Math.sin(thetaDeg * RADIANS_PER_DEGREE)));
}

/** The feed boards are half a wavelength apart in the substrate. The scan sets how hard that is driven, not where. */
function commonModeOnset(pitchM: number, { substrate }: Stackup): Onset {
  return () => SPEED_OF_LIGHT_M_PER_S / (2 * pitchM * refractiveIndex(substrate));
}

/** The array is blind where its nearest Floquet mode, at 2π/d − k sin θ, has the wavenumber of a surface wave. */
function blindnessOnset(pitchM: number, { substrate, leastDepthM, slabs }: Stackup, mode: 'TM' | 'TE'): Onset {
  const grounds = [substrate.thicknessM, leastDepthM].map((thicknessM) => [{ ...substrate, thicknessM }, ...slabs]);
  const isAllAir = grounds[0].every(({ thicknessM, eps, mu }) => thicknessM === 0 || eps * mu === 1);
  return (thetaDeg) => {
    const isBlindBy = (hz: number): boolean => {
      const free = (2 * Math.PI * hz) / SPEED_OF_LIGHT_M_PER_S;
      const along = (2 * Math.PI) / pitchM - free * Math.sin(thetaDeg * RADIANS_PER_DEGREE);
      return grounds.some((layers) => guidesWaveBeyond(layers, mode, free, along));
    };
    const lobeHz = gratingOnset(pitchM)(thetaDeg);
    return !isAllAir && isBlindBy(lobeHz) ? leastWhere(isBlindBy, 0, lobeHz) : Infinity;
  };
}

/** Dipoles along x launch a TM wave in the E-plane and a TE wave in the H-plane; the first to come counts. */
function checkSurfaceWaves(design: Design, stackup: Stackup): RuleCheck {
  const [tm, te] = (['TM', 'TE'] as const).map((mode) => blindnessOnset(design.pitchM, stackup, mode));
  const phiDeg = te(design.maxScanDeg) < tm(design.maxScanDeg) ? 90 : 0;
  return checkOnset('surface-wave', design, phiDeg, (thetaDeg) => Math.min(tm(thetaDeg), te(thetaDeg)));
}

/** Every rule that can be checked. Of an imported model only the pitch is known, so it has the first alone. */
export function checkDesignRules(design: Design): RuleCheck[] {
  const stackup = stackupOf(design);
  const lobes = checkOnset('grating-lobe', design, 0, gratingOnset(design.pitchM));
  if (!stackup) return [lobes];
  return [
    lobes,
    checkOnset('common-mode', design, 0, commonModeOnset(design.pitchM, stackup)),
    checkSurfaceWaves(design, stackup),
  ];
}

const RULE_NAMES = {
  'grating-lobe': 'Grating lobe',
  'common-mode': 'Common mode between feed boards',
  'surface-wave': 'Surface-wave blindness',
} as const;

function describeRule({ rule, passed, frequencyHz, direction, clearToDeg }: RuleCheck): string {
  if (frequencyHz === null || !direction) return `${RULE_NAMES[rule]}: none before the first grating lobe.`;
  const scan = `${rule === 'common-mode' ? 'at any scan, strongest at' : 'at'} ${formatDirection(direction)}`;
  const onset = `${RULE_NAMES[rule]}: from ${formatQuantity(frequencyHz, 'Hz')} ${scan}`;
  if (passed) return `${onset}; above the band.`;
  const clear = clearToDeg === null ? '' : ` The whole band is clear only to θ ${Math.floor(10 * clearToDeg) / 10}°.`;
  return `${onset}; FAILS.${clear}`;
}

/** The checks as indented lines under a heading, with the remedy if one fails. */
export function describeDesignRules(checks: readonly RuleCheck[]): string {
  const remedy =
    'The predicted VSWR and efficiency may not show a failed rule. A finer pitch raises every frequency here.';
  const lines = [...checks.map(describeRule), ...(checks.every(({ passed }) => passed) ? [] : [remedy])];
  return ['Design rules (estimates):', ...lines].join('\n  ');
}
