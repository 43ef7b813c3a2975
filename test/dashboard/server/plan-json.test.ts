import fc from 'fast-check';
import { expect, it } from 'vitest';
import { encode } from '../../../dashboard/server/stream/frame.js';

const anyNumber = fc.oneof(
  fc.double(),
  fc.integer({ min: 0, max: 2 ** 31 - 1 }).map((units) => units / 1e9),
  fc.nat(12_000).map((units) => units / 1000),
);
const curve = fc.array(anyNumber, { maxLength: 30 });
const plan = fc.record({
  thetaDeg: anyNumber,
  warnings: fc.array(fc.string({ unit: 'binary' })),
  prediction: fc.record({
    frequencyHz: curve,
    vswr: curve,
    efficiency: curve,
    coPolarEfficiency: fc.option(curve),
    worstVswr: anyNumber,
  }),
});

it('encodes messages that parse exactly as those of JSON.stringify do, and stay so after later ones', () => {
  fc.assert(
    fc.property(fc.array(plan, { maxLength: 3 }), (plans) => {
      const messages = plans.flatMap((plan) => [1, 'two'].map((id) => ({ type: 'result', id, ok: true, plan })));
      const parsed = messages.map((message) => encode(message as never)).map((bytes) => JSON.parse(String(bytes)));
      expect(parsed).toEqual(JSON.parse(JSON.stringify(messages)));
    }),
    { seed: 1 },
  );
});
