import type { BiasSource, SourceInfo, SourceSettings } from '../bias-source.js';
import { DeviceError } from '../device-error.js';
import { DEFAULT_TIMEOUT_MS } from '../link/wire.js';

/** Time for a port to open and a board to boot, on top of the exchanges. */
const CONNECT_MS = 45_000;
/** Exchanges that one output may take: select it, confirm that, set it, and ask for errors. */
const EXCHANGES_AN_OUTPUT = 4;

function checkInfo(info: SourceInfo): SourceInfo {
  const wrong = [
    !(info.minV < info.maxV && Number.isFinite(info.maxV - info.minV)) && 'minV and maxV',
    !(info.stepV > 0) && 'stepV',
    !(info.toleranceV >= 0 && Number.isFinite(info.toleranceV)) && 'toleranceV',
    !Array.isArray(info.outputs) && 'outputs',
    !['measured', 'setpoint', 'acknowledged'].includes(info.readBack) && 'readBack',
  ].filter(Boolean);
  if (wrong.length > 0) throw new Error(`The driver's connect() gave no usable ${wrong.join(', ')}.`);
  return info;
}

/** Holds a source from a script's own driver to the interface: one that hangs must not leave the permit standing. */
export function withDeadlines(source: BiasSource, { timeoutMs = DEFAULT_TIMEOUT_MS }: SourceSettings): BiasSource {
  const budgetMs = (outputCount: number): number => EXCHANGES_AN_OUTPUT * Math.max(1, outputCount) * timeoutMs;
  /** The call's signal aborts at the deadline too, so that a driver that wakes later sends nothing more. */
  const within = async <Result>(
    name: string,
    limitMs: number,
    call: (signal: AbortSignal) => Promise<Result>,
    signal?: AbortSignal,
  ): Promise<Result> => {
    signal?.throwIfAborted();
    const own = new AbortController();
    const passOn = (): void => own.abort(signal?.reason);
    signal?.addEventListener('abort', passOn);
    let timer: NodeJS.Timeout | undefined;
    const deadline = new Promise<never>((_, reject) => {
      timer = setTimeout(() => {
        const error = new DeviceError('timeout', `The driver's ${name}() did not end within ${limitMs} ms.`);
        reject(error);
        own.abort(error);
      }, limitMs);
    });
    try {
      return await Promise.race([call(own.signal), deadline]);
    } finally {
      clearTimeout(timer);
      signal?.removeEventListener('abort', passOn);
    }
  };
  const { failsafe } = source;
  return {
    failsafe: failsafe && {
      get mayPermit() {
        return failsafe.mayPermit;
      },
      setLimits: (limits) => failsafe.setLimits(limits),
      renew: (isPermitted) => within('renew', budgetMs(1), () => failsafe.renew(isPermitted)),
    },
    connect: (onLost, signal) =>
      within('connect', CONNECT_MS + budgetMs(1), (own) => source.connect(onLost, own), signal).then(checkInfo),
    quantise: (volts) => source.quantise(volts),
    write: (levels, signal, watchful) =>
      within('write', budgetMs(levels.size), (own) => source.write(levels, own, watchful), signal),
    read: (outputs, signal) => within('read', budgetMs(outputs.length), (own) => source.read(outputs, own), signal),
    check: (signal) => within('check', budgetMs(1), (own) => source.check(own), signal),
    close: () => within('close', budgetMs(1), () => source.close()).catch(() => undefined),
  };
}
