import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { ApiClient } from '../../../dashboard/client/api-client.js';
import { StreamClient } from '../../../dashboard/client/stream-client.js';

const HOLDING = { type: 'state', transmitPermit: true, permitLifetimeMs: 1000 };

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

async function connecting(role: string | null = 'operator') {
  const sockets = [];
  class FakeSocket extends EventTarget {
    send = vi.fn();
    close = vi.fn();
    constructor() {
      super();
      sockets.push(this);
    }
    say(message) {
      this.dispatchEvent(new MessageEvent('message', { data: JSON.stringify(message) }));
    }
  }
  const api = new ApiClient({ url: '127.0.0.1' });
  api.request = async () => ({ json: async () => ({ name: 'test', role }) });
  const permits = [];
  const stream = new StreamClient(api, { WebSocket: FakeSocket, onPermit: (permit) => permits.push(permit) });
  const attempt = stream.connect();
  await vi.advanceTimersByTimeAsync(0);
  return { stream, sockets, permits, attempt };
}

it('drops the permit of a silent server, reconnects, and repeats no command', async () => {
  const { stream, sockets, permits } = await connecting();
  sockets[0].say(HOLDING);
  const answer = stream.send({ type: 'park' }).catch(({ code }) => code);
  await vi.advanceTimersByTimeAsync(999);
  expect(permits).toEqual([true]);
  await vi.advanceTimersByTimeAsync(1);
  expect(permits).toEqual([true, false]);

  await vi.advanceTimersByTimeAsync(5000);
  expect(await answer).toBe('unreachable');
  sockets[0].say(HOLDING);
  sockets[1].say({ type: 'heartbeat' });
  expect([stream.status, stream.transmitPermit]).toEqual(['lost', false]);
  sockets[1].say(HOLDING);
  expect([stream.status, stream.transmitPermit]).toEqual(['live', true]);
  expect(sockets[1].send).not.toHaveBeenCalled();

  stream.close();
  expect(permits.at(-1)).toBe(false);
  expect(vi.getTimerCount()).toBe(0);
});

it('stops trying when it lacks a token', async () => {
  const { attempt, sockets } = await connecting(null);
  expect(await attempt).toBe('needs-token');
  expect([sockets.length, vi.getTimerCount()]).toEqual([0, 0]);
});
