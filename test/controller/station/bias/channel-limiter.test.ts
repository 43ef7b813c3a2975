import fc from 'fast-check';
import { expect, test } from 'vitest';
import { toleratedWindow } from '../../../../controller/config/rig/channel.js';
import { ChannelLimiter } from '../../../../controller/station/bias/channel-limiter.js';

const between = (min, max) => fc.double({ min, max, noNaN: true });
const base = {
  name: 'c',
  source: 's',
  minV: 0,
  maxV: 15,
  amplifierGain: 1,
  amplifierOffsetV: 0,
  gainTolerance: 0,
  offsetToleranceV: 0,
};

function guardOf(channel, bits = 16, round = Math.round) {
  const stepV = 40 / (2 ** bits - 1);
  const quantise = (level) => -20 + stepV * round((level + 20) / stepV + 1e-9);
  return new ChannelLimiter(channel, toleratedWindow(channel), { minV: -20, maxV: 20, stepV }, quantise);
}

test('no amplifier within its tolerances takes a rounded level past the limits', () => {
  const channels = fc.record({
    amplifierGain: fc.oneof(between(1, 8), between(-8, -1)),
    amplifierOffsetV: between(-3, 3),
    gainTolerance: between(0, 0.1),
    offsetToleranceV: between(0, 0.3),
  });
  const places = fc.oneof(fc.constantFrom(0, 1), between(0, 1));
  fc.assert(
    fc.property(
      channels,
      places,
      fc.integer({ min: 8, max: 20 }),
      fc.constantFrom(Math.round, Math.floor),
      (part, place, bits, round) => {
        const channel = { ...base, ...part };
        const { lowV, highV } = toleratedWindow(channel);
        const wish = lowV + place * (highV - lowV);
        const level = guardOf(channel, bits, round).levelFor(wish);
        for (const [gainSign, offsetSign] of [
          [1, 1],
          [1, -1],
          [-1, 1],
          [-1, -1],
        ]) {
          const gain = part.amplifierGain * (1 + gainSign * part.gainTolerance);
          const trueV = gain * level + part.amplifierOffsetV + offsetSign * part.offsetToleranceV;
          expect(trueV).toBeGreaterThan(-1e-12);
          expect(trueV).toBeLessThan(15 + 1e-12);
        }
        const codeV = (Math.abs(part.amplifierGain) * 40) / (2 ** bits - 1);
        expect(Math.abs(part.amplifierGain * level + part.amplifierOffsetV - wish)).toBeLessThanOrEqual(1.001 * codeV);
      },
    ),
    { numRuns: 2000 },
  );
});

test.each([-0.001, 15.001, Number.NaN, Infinity, undefined])('%s V is refused, not clamped', (volts) => {
  expect(() => guardOf(base).levelFor(volts)).toThrow(/takes 0 V to 15 V/);
});

test('the last check judges the code, not the wish', () => {
  // 0 V lies between two codes of this converter, and it rounds down.
  expect(() => guardOf(base, 8, Math.floor).check(0)).toThrow(/not set to -0.07/);
});

test('a voltage that the source cannot reach is refused', () => {
  expect(() => guardOf({ ...base, amplifierGain: 0.5 }).levelFor(12)).toThrow(/range of source "s"/);
});
