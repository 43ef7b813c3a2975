import { findRun } from '../../../../controller/procedures/run-log/reader.js';
import { replay } from '../../../../controller/procedures/run-log/replay.js';
import { openRunLog } from '../../../../controller/procedures/run-log/run-log.js';

const PLAN = {
  thetaDeg: 60,
  phiDeg: 40,
  band: { lowHz: 1e9, highHz: 5e9 },
  tuning: { layer: { diodeV: 2.25, capacitanceF: 4e-14, resistanceOhm: 39.6, inductanceH: 0 } },
  prediction: { worstVswr: 2.2, minEfficiency: 0.75 },
};

/** A run log on a controller that emits only what the test tells it to. */
export function recorder(dataDir: string, options = {}) {
  const observers = new Set<(event) => void>();
  const subscribers = new Set<(state) => void>();
  const channels = [{ name: 'layer-1', commandedV: null, readBackV: null }];
  const controller = {
    state: { design: 'wide70', backend: 'simulated', calibration: null, fault: null, channels },
    subscribe: (subscriber) => {
      subscribers.add(subscriber);
      return () => subscribers.delete(subscriber);
    },
    observe: (observer) => {
      observers.add(observer);
      return () => observers.delete(observer);
    },
  };
  const troubles = [];
  const onTrouble = (trouble) => troubles.push(trouble);
  const log = openRunLog({ controller, dataDir } as never, { command: 'test', onTrouble, ...options });
  const emit = (event) => {
    for (const observer of observers) observer(event);
  };
  const enter = (state: string, offFor?: string) => {
    const permitOff = offFor ? { code: offFor, message: `Off for ${offFor}.` } : null;
    for (const subscriber of subscribers) subscriber({ state, transmitPermit: !permitOff, permitOff });
  };
  const scan = (id: number, by = 'ada') => {
    emit({ type: 'request', id, by, action: 'scan', request: { thetaDeg: 60, phiDeg: 400 } });
    emit({ type: 'applied', channels: [{ name: 'layer-1', commandedV: id, readBackV: id + 0.5 }] });
    emit({ type: 'answer', id, action: 'scan', elapsedMs: 1.5, plan: PLAN });
  };
  return { log, emit, enter, scan, troubles };
}

export async function framesOf(dataDir: string, id?: string) {
  const frames = [];
  for await (const frame of replay(await findRun(dataDir, id))) frames.push(frame);
  return frames;
}
