import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { Hub } from '../../../dashboard/server/stream/hub.js';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

function setUp(viewers = 1, checkPermit = () => {}) {
  const hub = new Hub(checkPermit);
  let seq = 0;
  const publish = (state: string, plan = null) =>
    hub.publishState({ seq: seq++, state, transmitPermit: state === 'holding', plan } as never);
  publish('parked');
  const outlets = Array.from({ length: viewers }, () => {
    const socket = {
      bufferedAmount: 0,
      sent: [],
      send: (bytes) => socket.sent.push(bytes),
      terminate: vi.fn(),
      got: (type = 'state') => socket.sent.map((bytes) => JSON.parse(bytes)).filter((message) => message.type === type),
    };
    hub.join(socket);
    return socket;
  });
  const retune = (count: number) => {
    for (let i = 0; i < count; i++) {
      publish('slewing');
      publish('holding', { thetaDeg: i, prediction: { frequencyHz: [], vswr: [], efficiency: [], worstVswr: 1 } });
      vi.advanceTimersByTime(5);
    }
  };
  return { hub, outlets, publish, retune };
}

it('sends a lone viewer every state at 200 retunes a second', () => {
  const { outlets, retune } = setUp();
  retune(400);
  expect(outlets[0].got()).toHaveLength(801);
});

it('thins the frames of a crowd, serialises each once, and ends on the latest', () => {
  const { outlets, retune } = setUp(50);
  retune(1000);
  vi.advanceTimersByTime(50);
  const seqs = outlets[0].got().map(({ seq }) => seq);
  expect(seqs.length).toBeLessThan(400);
  expect(seqs).toEqual([...new Set(seqs)].sort((a, b) => a - b));
  expect(outlets[0].got().at(-1)).toMatchObject({ seq: 2000, plan: { thetaDeg: 999 } });
  expect(outlets[49].sent.at(-1)).toBe(outlets[0].sent.at(-1));
});

it('skips for a stalled viewer all but a withdrawn permit, a fault, an alarm and the latest state', () => {
  const { hub, outlets, publish, retune } = setUp();
  const [socket] = outlets;
  retune(1);
  socket.bufferedAmount = 1e6;
  retune(100);
  publish('fault');
  hub.publish({ type: 'alarms', alarms: [{ id: 1 }] as never }, true);
  hub.publish({ type: 'alarms', alarms: [] });
  retune(100);
  socket.bufferedAmount = 0;
  vi.advanceTimersByTime(50);
  expect(socket.got().slice(3)).toMatchObject([{ state: 'slewing' }, { state: 'fault' }, { plan: { thetaDeg: 99 } }]);
  expect(socket.got('alarms').map(({ alarms }) => alarms.length)).toEqual([1, 0]);
});

it('drops a viewer rather than buffer without bound', () => {
  const { outlets, publish } = setUp();
  outlets[0].bufferedAmount = 5e6;
  publish('stopped');
  vi.advanceTimersByTime(1);
  expect(outlets[0].terminate).toHaveBeenCalled();
});

it('has withdrawn the permit from every viewer, slow ones too, before it returns', () => {
  const { outlets, publish, retune } = setUp(3);
  retune(1);
  outlets[1].bufferedAmount = 1e6;
  publish('slewing');
  for (const socket of outlets) expect(socket.got().at(-1)).toMatchObject({ seq: 3, transmitPermit: false });
  vi.advanceTimersByTime(100);
  expect(outlets[0].got().map(({ seq }) => seq)).toEqual([0, 1, 2, 3]);
});

it.each(['queued', 'held back', 'a greeting', 'a heartbeat'])('repeats no permit after a freeze: %s', (way) => {
  let wasFrozen = false;
  const { hub, outlets, publish } = setUp(1, () => {
    if (!wasFrozen) return;
    wasFrozen = false;
    publish('settling');
  });
  const [socket] = outlets;
  socket.bufferedAmount = way === 'held back' ? 1 : 0;
  publish('holding');
  if (way !== 'queued') vi.advanceTimersByTime(499);
  socket.sent.length = socket.bufferedAmount = 0;
  wasFrozen = true;
  if (way === 'a greeting') hub.join(socket);
  vi.advanceTimersByTime(600);
  expect(socket.got().filter(({ transmitPermit }) => transmitPermit)).toEqual([]);
  // A heartbeat renews nothing for a viewer that was never told of the permit.
  const first = way === 'a heartbeat' ? JSON.parse(socket.sent[0]) : socket.got()[0];
  expect(first).toMatchObject({ state: 'settling' });
  expect(socket.got('heartbeat')).not.toEqual([]);
});
