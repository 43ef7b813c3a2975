/** The azimuths that a turntable takes. */
export interface TurntableInfo {
  readonly minDeg: number;
  readonly maxDeg: number;
}

/** One axis that turns the array. Calls end within a deadline and fail with a `DeviceError`. */
export interface Turntable {
  /** Opens the port and reads the limits. Nothing moves. */
  connect(signal?: AbortSignal): Promise<TurntableInfo>;
  azimuthDeg(signal?: AbortSignal): Promise<number>;
  /** Resolves with the azimuth read once it is at rest there. On an abort or a failure, it is stopped first. */
  turnTo(azimuthDeg: number, signal?: AbortSignal): Promise<number>;
  /** Never fails. */
  close(): Promise<void>;
}

/** The angle between two azimuths, from 0° to 180°. */
export function apartDeg(aDeg: number, bDeg: number): number {
  const turns = (aDeg - bDeg) / 360;
  return 360 * Math.abs(turns - Math.round(turns));
}
