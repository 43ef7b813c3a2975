import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { PermitWatch } from '../../../dashboard/client/permit.js';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

function given() {
  const changes = [];
  const permit = new PermitWatch((on) => changes.push(on));
  permit.hear({ type: 'state', transmitPermit: true, permitLifetimeMs: 800 } as never);
  return { permit, changes };
}

it('lasts for its lifetime after the last heartbeat, whatever else is heard and whatever the system clock does', () => {
  const { permit, changes } = given();
  vi.advanceTimersByTime(700);
  permit.hear({ type: 'heartbeat' });
  vi.setSystemTime(Date.now() + 60_000);
  vi.advanceTimersByTime(799);
  permit.hear({ type: 'alarms', alarms: [] });
  expect([permit.transmitPermit, changes]).toEqual([true, [true]]);
  vi.advanceTimersByTime(1);
  expect([permit.transmitPermit, changes]).toEqual([false, [true, false]]);
});

it('is not brought back by a heartbeat once it is withdrawn, or the stream has closed', () => {
  const [withdrawn, closed] = [given(), given()];
  withdrawn.permit.hear({ type: 'state', transmitPermit: false } as never);
  closed.permit.drop();
  for (const { permit, changes } of [withdrawn, closed]) {
    permit.hear({ type: 'heartbeat' });
    expect(changes).toEqual([true, false]);
  }
  expect(vi.getTimerCount()).toBe(0);
});
