import { describe, expect, it } from 'vitest';
import { BiasOutput } from '../../../../controller/station/bias/bias-output.js';
import { ChannelLimiter } from '../../../../controller/station/bias/channel-limiter.js';

const INFO = { minV: -20, maxV: 20, stepV: 0.25, toleranceV: 0.5, readBack: 'measured' };
const CHANNEL = { name: 'line', source: 'hv', amplifierGain: 1, amplifierOffsetV: 0, safeV: 3 };

/** A line that is safe at 3 V, after these levels were taken. */
function outputAt(levelV?: number, round = Math.round) {
  const output = new BiasOutput(CHANNEL);
  const quantise = (volts) => round(volts * 4) / 4;
  output.setLimits(new ChannelLimiter(CHANNEL, { lowV: 0, highV: 15 }, INFO, quantise), INFO);
  if (levelV !== undefined) {
    output.sending(levelV);
    output.took(levelV);
    output.observe(levelV);
  }
  return output;
}

describe('a step', () => {
  it.each([
    [10, 0, 1, 9],
    [10, 15, 1, 11],
    [10, 9, 1, 9],
    [10, 0, 1.2, 9],
    [10, 15, 1.2, 11],
  ])('from %d V toward %d V, of at most %d V, goes to %d V', (fromV, targetV, maxStep, expectedV) => {
    expect(outputAt(fromV).stepToward(targetV, maxStep)).toBe(expectedV);
  });

  it('reaches the next code on a device that truncates', () => {
    const truncate = (codes) => Math.ceil(codes - 1.1);
    expect(outputAt(10, truncate).stepToward(15, 0.25)).toBe(10.25);
  });

  it.each([
    [12, 0, 1, 10],
    [12, 0, 3, 9],
    [12, 15, 3, 13],
    [8, 15, 3, 11],
    [8, 0, 3, 7],
  ])(
    'after a write from 10 V to %d V was cut short suits both, toward %d V by %d V',
    (sentV, targetV, maxStep, expectedV) => {
      const output = outputAt(10);
      output.sending(sentV);
      expect(output.stepToward(targetV, maxStep)).toBe(expectedV);
    },
  );

  it.each([
    [12, 10, 7],
    [12, 12, 9],
    [10.25, 10, 7.25],
  ])('after a write from 10 V to %d V and a reading of %d V goes to %d V', (sentV, readV, expectedV) => {
    const output = outputAt(10);
    output.sending(sentV);
    expect([output.observe(readV), output.stepToward(3, 3)]).toEqual([true, expectedV]);
  });

  it('from nowhere known goes to the safe bias, until that has been taken', () => {
    const output = outputAt();
    expect([output.stepToward(15, 1), output.stepToward(15, Number.POSITIVE_INFINITY)]).toEqual([3, 15]);
    output.sending(3);
    expect(output.stepToward(15, 1)).toBe(3);
    output.took(3);
    expect(output.stepToward(15, 1)).toBe(4);
  });
});

it.each([
  [10, [7, 7, 7], 6],
  [10, [14, 14, 14], 9],
  [10, [0, 0, 0], 3],
  [10, [5, 8], 4],
  [10, [5, 5, 5, 5, 8, 8, 8], 7],
  [10, [7, 99], 9],
  [10, [7, 7, 99], 6],
  [undefined, [0.75, 8, 4.5], 1.75],
  [undefined, [21, 21, 21], 15],
  [undefined, [23, 23, 23], 3],
])('a park from %d V, after readings of %j, first goes to %d V', (levelV, readings, expectedV) => {
  const output = outputAt(levelV);
  for (const reading of readings) output.observe(reading);
  output.weighEvidence();
  expect([output.stepToward(3, 1), output.isInDoubt]).toEqual([expectedV, false]);
});

it('a line that was out of sight and cannot be read is not ramped from its old level', () => {
  const [unread, read, written] = [outputAt(10), outputAt(10), outputAt(10)];
  for (const output of [unread, read, written]) output.lostSight();
  read.observe(10);
  written.took(10);
  for (const output of [unread, read, written]) output.cannotBeRead();
  expect([unread, read, written].map((output) => output.stepToward(15, 1))).toEqual([3, 11, 11]);
});

describe('a line counts as live', () => {
  it('until the safe bias has been both written and read', () => {
    const output = outputAt();
    expect(output.live).toEqual({ name: 'line', source: 'hv', lastKnownV: null });
    output.assumeParked();
    output.observe(3);
    expect(output.live.lastKnownV).toBe(3);
    expect(outputAt(3).live).toBeUndefined();
  });

  it('after a wrong reading, until two have been right', () => {
    const output = outputAt(3);
    expect([0, 99, 3, 3].map((reading) => [output.observe(reading), output.live?.lastKnownV])).toEqual([
      [false, 0],
      [false, 0],
      [true, 3],
      [true, undefined],
    ]);
  });

  it('at whichever of its level and its reading is further from the safe bias', () => {
    const output = outputAt(4);
    expect([0, 2.25].map((reading) => !output.observe(reading) && output.live.lastKnownV)).toEqual([0, 4]);
  });
});
