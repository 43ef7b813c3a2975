import { quote } from '../../../sim/base/input-error.js';
import { formatBand } from '../../../sim/scan/band.js';
import type { BiasRequest, ScanRequest } from '../../planning/bias-target.js';
import type { Plan } from '../../planning/plan.js';
import type { ArrayState, ChannelState, Controller, ControllerEvent } from '../../station/state/array-state.js';
import { Appender, DEFAULT_LOG_LIMITS, type LogLimits } from './appender.js';
import { LOG_FORMAT_VERSION, type LogEntry, type LogHeader, type PlanSummary } from './entry.js';
import { runIdFor, runsFolder } from './parts.js';

const FLUSH_WAIT_MS = 20;

/** A run log that is being written. */
export interface RunLog {
  readonly id: string;
  /** Records something that the controller does not see, such as a takeover. */
  note(by: string | null, message: string): void;
  /** Resolves once all so far is with the operating system, or after 20 ms if the disk is slow or full. */
  flush(): Promise<void>;
  /** Stops recording and writes what is left. Never fails. */
  close(): Promise<void>;
}

/** What `openRunLog` records the run as, and how much it may keep. */
export interface RunLogOptions extends Partial<LogLimits> {
  /** What this process is doing, such as `serve`. */
  readonly command: string;
  /** Told why entries are not reaching the disk, and null once they are again. */
  onTrouble(trouble: string | null): void;
}

/** An entry whose time need not be text yet; JSON writes a `Date` in the same form. */
type Draft<Each = LogEntry> = Each extends LogEntry ? Omit<Each, 'at'> & { at: Date | string } : never;
type RequestEntry = Extract<LogEntry, { type: 'request' }>;

/** Records every request, answer, applied voltage, permit and fault of a controller under `dataDir`, from now until `close`. */
export function openRunLog(
  { controller, dataDir }: { readonly controller: Controller; readonly dataDir: string },
  { command, ...options }: RunLogOptions,
): RunLog {
  const started = new Date();
  const id = runIdFor(started);
  const { design, backend, channels, fault } = controller.state;
  const header: LogHeader = {
    type: 'run',
    formatVersion: LOG_FORMAT_VERSION,
    startedAt: started.toISOString(),
    command,
    design,
    backend,
    channels: channels.map(({ name }) => name),
  };
  const appender = new Appender({
    ...DEFAULT_LOG_LIMITS,
    ...options,
    folder: runsFolder(dataDir),
    runId: id,
    header: JSON.stringify(header),
    describeGap: (count) => JSON.stringify(noteOf(null, `${count} entries before this one were lost.`)),
  });
  const batches = new Batcher<Draft>((entry) => appender.append(JSON.stringify(entry), isVital(entry)));
  const write = (entry: Draft): void => batches.add(entry);
  const record = (event: ControllerEvent): void => write(entryOf(event, controller.state));

  // What the outputs were found holding, as after a hard kill.
  if (channels.some(({ readBackV }) => readBackV !== null)) write(appliedEntry(channels, true));
  if (fault) record({ type: 'fault', fault });
  const stopObserving = controller.observe(record);
  let last = controller.state;
  if (last.state === 'holding') write(permitEntry(last, true));
  const unsubscribe = controller.subscribe((state) => {
    const before = last;
    last = state;
    if (state.transmitPermit === before.transmitPermit && state.state !== 'holding') return;
    if (state.state === before.state && state.permitOff?.code === before.permitOff?.code) return;
    write(permitEntry(state, state.state === before.state));
  });
  return {
    id,
    note: (by, message) => write(noteOf(by, message)),
    flush: () => {
      batches.flush();
      return appender.written(FLUSH_WAIT_MS);
    },
    close: () => {
      stopObserving();
      unsubscribe();
      batches.flush();
      return appender.close();
    },
  };
}

function isVital(entry: Draft): boolean {
  if (entry.type === 'permit') return entry.alone === true;
  return entry.type === 'fault' || ('action' in entry && entry.action === 'stop');
}

function noteOf(by: string | null, message: string): Draft {
  return { type: 'note', at: new Date(), by, message };
}

function permitEntry({ state, transmitPermit, permitOff }: ArrayState, alone: boolean): Draft {
  const withheld = (state === 'holding' && permitOff) || undefined;
  return { type: 'permit', at: new Date(), on: transmitPermit, withheld, alone: alone || undefined };
}

function appliedEntry(channels: readonly ChannelState[], isReadBack: boolean): Draft {
  return {
    type: 'applied',
    at: new Date(),
    commandedV: channels.map(({ commandedV }) => commandedV),
    readBackV: isReadBack ? channels.map(({ readBackV }) => readBackV) : [],
  };
}

function entryOf(event: ControllerEvent, { state, calibration }: ArrayState): Draft {
  const at = new Date();
  switch (event.type) {
    case 'request':
      return { type: 'request', at, id: event.id, by: event.by, action: event.action, ...describe(event.request) };
    case 'answer': {
      const { id, action, elapsedMs, error } = event;
      const plan = event.plan && summarise(event.plan, calibration);
      const readBackV = action === 'stop' ? undefined : event.channels?.map(({ readBackV }) => readBackV);
      return { type: 'answer', at, id, action, elapsedMs: Math.round(elapsedMs * 1000) / 1000, plan, readBackV, error };
    }
    case 'applied':
      // As a ramp ends, the last reading is from before it. The answer brings the one that confirms it.
      return appliedEntry(event.channels, state !== 'slewing');
    case 'fault':
      return { type: 'fault', ...event.fault };
  }
}

/** A request is logged before it is checked, so it may hold anything; the answer says what was wrong with it. */
function describe(request: ScanRequest | BiasRequest | undefined): Pick<RequestEntry, 'asked' | 'detail'> {
  if (typeof request !== 'object' || request === null) return {};
  if ('bias' in request) {
    const levels = Object.entries({ ...request.bias, ...request.channels });
    return { detail: levels.map(([name, diodeV]) => `${name} ${quote(diodeV)} V`).join(', ') };
  }
  const { thetaDeg, phiDeg, band } = request;
  const asked = Number.isFinite(thetaDeg) && Number.isFinite(phiDeg) ? { thetaDeg, phiDeg } : undefined;
  if (band === undefined) return { asked };
  const isNumeric = typeof band === 'object' && Number.isFinite(band?.lowHz) && Number.isFinite(band.highHz);
  return { asked, detail: `band ${isNumeric ? formatBand(band) : quote(band)}` };
}

function summarise({ thetaDeg, phiDeg, band, tuning, prediction, rf }: Plan, calibration: string | null): PlanSummary {
  const { worstVswr, minEfficiency, minCoPolarEfficiency } = prediction;
  return { thetaDeg, phiDeg, band, tuning, worstVswr, minEfficiency, calibration, minCoPolarEfficiency, rf };
}

/** The least time between two batches. */
const SPACING_MS = 20;
/** Bounds a batch when a script never lets the event loop turn. */
const MAX_ITEMS = 512;

/** Hands items on in order, after the work in hand has been answered; in a flood, at most 20 ms later. */
class Batcher<Item> {
  #items: Item[] = [];
  #nextMs = 0;
  #isScheduled = false;

  constructor(private readonly take: (item: Item) => void) {}

  add(item: Item): void {
    if (this.#items.push(item) >= MAX_ITEMS) this.flush();
    if (this.#isScheduled) return;
    this.#isScheduled = true;
    const waitMs = this.#nextMs - performance.now();
    if (waitMs > 0) setTimeout(this.#onTime, waitMs);
    else setImmediate(this.#onTime);
  }

  flush(): void {
    const items = this.#items;
    this.#items = [];
    for (const item of items) this.take(item);
  }

  readonly #onTime = (): void => {
    this.#isScheduled = false;
    this.#nextMs = performance.now() + SPACING_MS;
    this.flush();
  };
}
