import type { ArrayState, Controller } from '../../controller/station/state/array-state.js';
import { describeLiveChannels } from '../../controller/station/state/array-state.js';

/** How long a ramp may go on changing the list of live lines before it is printed again. */
const QUIET_MS = 500;

/** What a terminal must say of a state, live lines first. A permit that is off for a retune or a park is no news. */
function noticeOf({ state, permitOff, liveChannels, fault }: ArrayState): string | null {
  const reason = permitOff && `The transmit permit is off. ${permitOff.message}`;
  if (liveChannels) return [describeLiveChannels(liveChannels), fault?.message, reason].filter(Boolean).join(' ');
  return state === 'holding' && permitOff?.code !== 'manual-bias' ? reason : null;
}

/** Gives a function that takes each state, and prints a stop, a fault or a withheld permit once. */
export function safetyPrinter(print: (line: string) => void): (state: ArrayState) => void {
  let shown: { kind: string; text: string } | undefined;
  let timer: NodeJS.Timeout | undefined;
  return (current) => {
    clearTimeout(timer);
    const text = noticeOf(current);
    if (text === null) {
      if (shown && current.transmitPermit) print('The transmit permit is on.');
      if (current.transmitPermit || current.state === 'parked') shown = undefined;
      return;
    }
    if (text === shown?.text) return;
    const kind = `${current.permitOff?.code} ${current.fault?.message} ${current.liveChannels?.length === 0}`;
    const show = (): void => {
      shown = { kind, text };
      print(text);
    };
    if (kind !== shown?.kind) show();
    else timer = setTimeout(show, QUIET_MS).unref();
  };
}

/** Closing a station passes through `stopped` too, which is no news unless it goes wrong. */
export function printSafetyNotices(controller: Controller, print: (line: string) => void): void {
  const take = safetyPrinter(print);
  take(controller.state);
  let wasStopped = controller.state.state === 'stopped';
  controller.observe((event) => {
    if (event.type === 'request' && event.action === 'stop') wasStopped = true;
  });
  controller.subscribe((current) => {
    if (current.state === 'parked') wasStopped = false;
    if (current.state !== 'stopped' || current.fault || wasStopped) take(current);
  });
}
