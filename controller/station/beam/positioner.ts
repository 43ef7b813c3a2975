import type { WireTrace } from '../../../hal/bias-source.js';
import { DeviceError } from '../../../hal/device-error.js';
import type { SimulatedArray } from '../../../hal/simulated/array.js';
import { apartDeg } from '../../../hal/turntable.js';
import { InputError } from '../../../sim/base/input-error.js';
import { checkDirection, type Direction, formatDirection, wrapDeg } from '../../../sim/scan/direction.js';
import { type Rig, standsForHardware } from '../../config/rig/rig.js';
import type { TurntableSettings } from '../../config/rig/turntable-settings.js';
import type { ArrayState, Controller } from '../state/array-state.js';
import { Refusal } from '../state/refusal.js';
import { createTurntable } from './rig-turntable.js';

/** A direction this near a plane, in φ, lies in it. */
const IN_PLANE_DEG = 0.01;

/** A rig's turntable, open. Directions are those in which the array sees the range antenna. */
export interface Positioner {
  /** Refuses, with an `InputError`, a direction past the turntable's limits. */
  checkReach(direction: Direction): void;
  /** Resolves once it is at rest. An abort, an emergency stop or a fault of the array stops the turntable. */
  turnTo(direction: Direction, signal?: AbortSignal): Promise<void>;
  /** Fails if the turntable is no longer there. */
  confirm(direction: Direction, signal?: AbortSignal): Promise<void>;
  close(): Promise<void>;
}

/** θ in the plane of `phiDeg`, negative on its far side; undefined for a direction outside that plane. */
function signedThetaDeg(direction: Direction, phiDeg: number): number | undefined {
  if (direction.thetaDeg === 0 || apartDeg(direction.phiDeg, phiDeg) < IN_PLANE_DEG) return direction.thetaDeg;
  return apartDeg(direction.phiDeg, phiDeg + 180) < IN_PLANE_DEG ? -direction.thetaDeg : undefined;
}

function azimuthFor({ broadsideDeg, phiDeg }: TurntableSettings, direction: Direction): number {
  const thetaDeg = signedThetaDeg(direction, phiDeg);
  if (thetaDeg !== undefined) return broadsideDeg + thetaDeg;
  const plane = `φ ${wrapDeg(phiDeg)}° and ${wrapDeg(phiDeg + 180)}°`;
  const remedy = 'For another plane, remount the array and change the turntable\'s "phiDeg".';
  throw new InputError(
    `the turntable cuts through ${plane}, and cannot reach ${formatDirection(direction)}. ${remedy}`,
  );
}

/** Refuses a direction to which the rig has no means of turning the array. The simulated array turns to any. */
export function requireTurnable(rig: Rig, direction: Direction): void {
  if (rig.turntable) azimuthFor(rig.turntable, direction);
  else if (standsForHardware(rig)) {
    const example = 'turntable: { driver: rotctld, port: "tcp://127.0.0.1:4533" }';
    throw new InputError(`the rig has no turntable. Add one, such as: ${example}`);
  }
}

function simulatedPositioner(array: SimulatedArray): Positioner {
  return {
    checkReach: () => {},
    async turnTo(direction) {
      array.rangeDirection = direction;
    },
    confirm: async () => {},
    close: async () => {},
  };
}

/** Runs `work` with a signal that aborts with `signal`, and also when the array is stopped or has a fault. */
async function whileRunning<Result>(
  controller: Controller,
  work: (signal: AbortSignal) => Promise<Result>,
  signal?: AbortSignal,
): Promise<Result> {
  signal?.throwIfAborted();
  const halted = new AbortController();
  const passOn = (): void => halted.abort(signal?.reason);
  const look = ({ state, fault }: ArrayState): void => {
    if (state === 'stopped') halted.abort(new Refusal('stopped', 'The array was stopped.'));
    if (state === 'fault') halted.abort(new Refusal('fault', fault?.message ?? 'The array has a fault.'));
  };
  signal?.addEventListener('abort', passOn);
  const unsubscribe = controller.subscribe(look);
  look(controller.state);
  try {
    return await work(halted.signal);
  } finally {
    unsubscribe();
    signal?.removeEventListener('abort', passOn);
  }
}

function blameTurntable(error: unknown): never {
  throw error instanceof DeviceError ? new DeviceError(error.code, `Turntable: ${error.message}`) : error;
}

/** Connects to the rig's turntable. A simulated array follows the azimuth that it reports. */
export async function openPositioner(
  { rig, controller, array }: { rig: Rig; controller: Controller; array?: SimulatedArray },
  options: { readonly trace?: WireTrace; readonly signal?: AbortSignal } = {},
): Promise<Positioner> {
  const settings = rig.turntable;
  if (!settings && array) return simulatedPositioner(array);
  if (!settings) throw new InputError(`${rig.where([])}: the rig has no turntable.`);
  const table = await createTurntable(settings, options.trace);
  const { minDeg, maxDeg } = await table.connect(options.signal).catch(blameTurntable);
  /** Never wrapped by 360°, which would wind the cables round. */
  const reachable = (direction: Direction): number => {
    const azimuthDeg = azimuthFor(settings, direction);
    if (azimuthDeg >= minDeg && azimuthDeg <= maxDeg) return azimuthDeg;
    const need = `${formatDirection(direction)} needs an azimuth of ${azimuthDeg}°`;
    const message = `${need}, but the turntable goes from ${minDeg}° to ${maxDeg}°`;
    throw new InputError(`${rig.where(['turntable'])}: ${message}. Check "broadsideDeg".`, 'out_of_range');
  };
  return {
    checkReach: reachable,
    async turnTo(direction, signal) {
      const turn = (until: AbortSignal): Promise<number> => table.turnTo(reachable(direction), until);
      const azimuthDeg = await whileRunning(controller, turn, signal).catch(blameTurntable);
      const thetaDeg = wrapDeg(azimuthDeg - settings.broadsideDeg + 180) - 180;
      if (array) array.rangeDirection = checkDirection({ thetaDeg, phiDeg: settings.phiDeg }, 180);
    },
    async confirm(direction, signal) {
      const [wantedDeg, azimuthDeg] = [reachable(direction), await table.azimuthDeg(signal).catch(blameTurntable)];
      if (apartDeg(azimuthDeg, wantedDeg) <= settings.toleranceDeg) return;
      throw new DeviceError('rejected', `The turntable went from ${wantedDeg}° to ${azimuthDeg}° during the sweep.`);
    },
    close: () => table.close(),
  };
}
