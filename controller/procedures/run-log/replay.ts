import type { Direction } from '../../../sim/scan/direction.js';
import type { Action, ChannelState } from '../../station/state/array-state.js';
import type { LogEntry, PlanSummary } from './entry.js';
import { type Damage, readEntries, type StoredRun } from './reader.js';

/** One thing that happened: a request together with its answer, or an entry that stands alone. */
export interface LogFrame {
  /** For a request, when it was answered. */
  readonly at: string;
  readonly event: Action | 'applied' | 'fault' | 'note' | 'permit';
  readonly by: string | null;
  /** `ok`, `unanswered`, `damaged`, or the code of the error, the fault or the reason why the permit is off. */
  readonly outcome: string;
  readonly message: string;
  readonly elapsedMs: number | null;
  readonly asked: Direction | null;
  readonly plan: PlanSummary | null;
  /** The volts last applied at that time. */
  readonly channels: readonly ChannelState[];
  /** Once this had happened; null where the log does not say. */
  readonly transmitPermit: boolean | null;
}

type EntryOf<Type> = Extract<LogEntry, { type: Type }>;
type EventFields = Pick<LogFrame, 'event'> & Partial<LogFrame>;

const NOTHING_MORE = { by: null, outcome: 'ok', message: '', elapsedMs: null, asked: null, plan: null };

/** A run as frames, in order. Requests that were never answered, as after a hard kill, come last. */
export async function* replay(run: StoredRun): AsyncGenerator<LogFrame> {
  const open = new Map<number, EntryOf<'request'>>();
  let channels: readonly ChannelState[] = run.channels.map((name) => ({ name, commandedV: null, readBackV: null }));
  let at = run.startedAt;
  /** The end of a ramp needs no frame of its own if the answer that follows shows its volts. */
  let rampEnd: LogFrame | undefined;
  /** An answer is logged just before the permit that it brings. */
  let answer: LogFrame | undefined;
  let transmitPermit: boolean | null = null;
  const frame = (facts: EventFields): LogFrame => ({ at, ...NOTHING_MORE, channels, transmitPermit, ...facts });

  for await (const entry of readEntries(run)) {
    const isAccountedFor = entry.type === 'permit' && !entry.alone;
    if (answer) yield isAccountedFor ? withPermit(answer, entry) : answer;
    answer = undefined;
    if (entry.type === 'permit') transmitPermit = entry.on;
    else if (endsPermit(entry)) transmitPermit = false;
    if (isAccountedFor) continue;
    const showsRampEnd = entry.type === 'answer' && !entry.error && entry.action !== 'stop';
    if (rampEnd && !showsRampEnd) yield rampEnd;
    rampEnd = undefined;
    if (entry.type === 'damage') {
      yield frame({ event: 'note', outcome: 'damaged', message: `${entry.where}: this line cannot be read.` });
      continue;
    }
    at = entry.at;
    if (entry.type === 'request') open.set(entry.id, entry);
    else if (entry.type === 'applied') {
      channels = channelsOf(run, entry);
      rampEnd = frame({ event: 'applied' });
    } else if (entry.type === 'answer') {
      const { readBackV } = entry;
      if (readBackV) channels = channels.map((channel, i) => ({ ...channel, readBackV: readBackV[i] ?? null }));
      answer = frame(answered(entry, open.get(entry.id)));
      open.delete(entry.id);
    } else if (entry.type === 'permit') {
      const { code = 'ok', message = 'The transmit permit is on.' } = entry.withheld ?? {};
      yield frame({ event: 'permit', outcome: code, message });
    } else if (entry.type === 'fault') yield frame({ event: 'fault', outcome: entry.code, message: entry.message });
    else yield frame({ event: 'note', by: entry.by, message: entry.message });
  }
  if (answer) yield answer;
  if (rampEnd) yield rampEnd;
  for (const { at, action, by, asked = null, detail = '' } of open.values()) {
    yield frame({ at, event: action, by, asked, outcome: 'unanswered', message: detail });
  }
}

function endsPermit(entry: LogEntry | Damage): boolean {
  if (entry.type !== 'answer') return entry.type === 'fault';
  return !entry.error && entry.action !== 'scan' && entry.action !== 'reset';
}

/** Takes the permit with which the array came to hold. A withdrawal belongs to whatever came next. */
function withPermit(answer: LogFrame, { on, withheld }: EntryOf<'permit'>): LogFrame {
  if (answer.event !== 'scan' || !answer.plan || !(on || withheld)) return answer;
  return { ...answer, transmitPermit: on, message: [answer.message, withheld?.message].filter(Boolean).join('; ') };
}

function channelsOf(run: StoredRun, { commandedV, readBackV }: EntryOf<'applied'>): ChannelState[] {
  return run.channels.map((name, i) => ({ name, commandedV: commandedV[i] ?? null, readBackV: readBackV[i] ?? null }));
}

/** `request` is missing if its part has been rotated away. */
function answered(
  { action, elapsedMs, plan, error }: EntryOf<'answer'>,
  request: EntryOf<'request'> | undefined,
): EventFields {
  return {
    event: action,
    by: request?.by ?? null,
    outcome: error?.code ?? 'ok',
    message: error?.message ?? request?.detail ?? '',
    elapsedMs,
    asked: request?.asked ?? null,
    plan: plan ?? null,
  };
}
