import type { Reflection } from '../../sim/calibration/reflection.js';
import type { Band } from '../../sim/scan/band.js';
import { checkReach, type SweptParameter, type Vna, type VnaInfo, type VnaSettings } from '../vna.js';
import { Link } from './link.js';
import type { Wire } from './wire.js';

/** USB analysers ignore it. */
const DEFAULT_BAUD = 115_200;
/** How long `close` tries to reach an instrument whose connection was lost. */
const RECONNECT_MS = 5000;

/** How to talk to one identified analyser, for as long as the connection lasts. */
export interface VnaDialogue {
  readonly info: VnaInfo;
  /** The band and the points are within reach. */
  sweep(wire: Wire, band: Band, points: number, parameter: SweptParameter): Promise<Reflection>;
  /** Lets the instrument run by itself again. */
  release(wire: Wire): Promise<void>;
}

/** A `Vna` on a serial or TCP port. `identify` supplies the bytes; order, reach and loss are handled here. */
export function linkedVna(settings: VnaSettings, identify: (wire: Wire) => Promise<VnaDialogue>): Vna {
  const link = new Link({ ...settings, baud: settings.baud ?? DEFAULT_BAUD, dtr: true });
  let session: Promise<VnaDialogue> | undefined;
  /** Whether a sweep has begun since the instrument was last handed back. */
  let isTakenOver = false;
  const forget = (): void => {
    session = undefined;
  };
  const open = (signal?: AbortSignal): Promise<VnaDialogue> => {
    session = link.connect(identify, forget, signal);
    session.catch(forget);
    return session;
  };
  const sweeper =
    (parameter: SweptParameter): Vna['sweep'] =>
    async (band, points, signal) => {
      const dialogue = await (session ?? open(signal));
      checkReach(dialogue.info, band, points);
      isTakenOver = true;
      return link.run((wire) => dialogue.sweep(wire, band, points, parameter), signal);
    };
  const release = async (dialogue: VnaDialogue): Promise<void> => {
    await link.run((wire) => dialogue.release(wire));
    isTakenOver = false;
  };
  return {
    connect: async (signal) => (await open(signal)).info,
    sweep: sweeper('reflection'),
    sweepTransmission: sweeper('transmission'),
    async close() {
      await session?.then(release).catch(() => {});
      // A timeout ends the connection, and leaves the instrument waiting for our trigger.
      if (isTakenOver && !session) {
        const giveUp = setTimeout(() => link.close(), RECONNECT_MS);
        await open()
          .then(release)
          .catch(() => {});
        clearTimeout(giveUp);
      }
      isTakenOver = false;
      forget();
      await link.close();
    },
  };
}
