import { type AngleKey, type Mounting, toAzEl, toUv } from '../../../sim/scan/coordinates.js';
import type { Direction } from '../../../sim/scan/direction.js';
import { trimmed } from './format.js';

/** One way to give a direction. */
export interface AngleForm {
  readonly caption: string;
  readonly keys: readonly [AngleKey, AngleKey];
  readonly names: readonly [string, string];
  readonly labels: readonly [string, string];
  readonly unit: 'deg' | '';
  /** The two entries that give `direction`. */
  entries(direction: Direction, mounting: Mounting): string[];
}

export const FORMS = {
  polar: {
    caption: 'θ, φ',
    keys: ['thetaDeg', 'phiDeg'],
    names: ['θ', 'φ'],
    labels: ['θ theta (°)', 'φ phi (°)'],
    unit: 'deg',
    entries: ({ thetaDeg, phiDeg }) => [trimmed(thetaDeg, 3), trimmed(phiDeg, 3)],
  },
  cosines: {
    caption: 'u, v',
    keys: ['u', 'v'],
    names: ['u', 'v'],
    labels: ['u', 'v'],
    unit: '',
    entries(direction) {
      const { u, v } = toUv(direction);
      return [trimmed(u, 4), trimmed(v, 4)];
    },
  },
  sky: {
    caption: 'Az, El',
    keys: ['azimuthDeg', 'elevationDeg'],
    names: ['Azimuth', 'Elevation'],
    labels: ['Azimuth (°)', 'Elevation (°)'],
    unit: 'deg',
    entries(direction, mounting) {
      const { azimuthDeg, elevationDeg } = toAzEl(direction, mounting);
      return [trimmed(azimuthDeg, 2), trimmed(elevationDeg, 2)];
    },
  },
} as const satisfies Record<string, AngleForm>;

export type FormName = keyof typeof FORMS;

export const FORM_CHOICES = Object.entries(FORMS).map(([name, { caption }]) => [name as FormName, caption] as const);
