import { z } from 'zod';
import { ZENITH_MOUNTING } from '../../../sim/scan/coordinates.js';
import { quantity } from '../files/schemas.js';

/** The rig file's `mounting`. Whatever is left out is as for an array that faces the zenith. */
export const mountingSchema = z
  .strictObject({
    azimuthDeg: quantity('deg').default(ZENITH_MOUNTING.azimuthDeg),
    elevationDeg: quantity('deg', z.number().min(-90).max(90)).default(ZENITH_MOUNTING.elevationDeg),
    rollDeg: quantity('deg').default(ZENITH_MOUNTING.rollDeg),
  })
  .default(ZENITH_MOUNTING);
