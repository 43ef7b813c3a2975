import type { Reflection } from '../../sim/calibration/reflection.js';
import type { Band } from '../../sim/scan/band.js';
import { checkReach, type SweptParameter, type Vna, type VnaInfo, type VnaSettings } from '../vna.js';
import { Link } from './link.js';
import type { Wire } from './wire.js';

/** USB analysers ignore it. */
const DEFAULT_BAUD = 115_200;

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
      return link.run((wire) => dialogue.sweep(wire, band, points, parameter), signal);
    };
  return {
    connect: async (signal) => (await open(signal)).info,
    sweep: sweeper('reflection'),
    sweepTransmission: sweeper('transmission'),
    async close() {
      await session?.then((dialogue) => link.run((wire) => dialogue.release(wire))).catch(() => {});
      forget();
      await link.close();
    },
  };
}
