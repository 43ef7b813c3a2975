// Turning a plan's curves into text would otherwise be the largest cost of a retune. For an 11 kB plan, JSON.stringify
// takes 3 times the processor time of this (85 µs against 29), and fast-json-stringify 10 times. The 56 µs are 0.6 of a
// bare echo, which is all the room that the stream-latency benchmark has under its target.
import type { Plan } from '../../../controller/planning/plan.js';
import { CO_POLAR_SCALE, PREDICTION_SCALE } from '../../../controller/planning/plan.js';

const MAX_NUMBER_BYTES = 26;
const [ZERO, POINT, COMMA] = Buffer.from('0.,');
const DIGIT_PAIRS = Buffer.from(Array.from({ length: 100 }, (_, pair) => String(pair).padStart(2, '0')).join(''));

let scratch = Buffer.alloc(0);
let last: { readonly plan: Plan; readonly bytes: Buffer } | undefined;
let lastAxis: { readonly frequencyHz: readonly number[]; readonly text: string } | undefined;

/** Writes `values` with commas between, and returns where they end. Each parses back to exactly the same number. */
function writeCurve(out: Buffer, start: number, values: readonly number[], scale: number): number {
  const decimals = Math.round(Math.log10(scale));
  let at = start;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (i > 0) out[at++] = COMMA;
    const units = Math.round(value * scale);
    if (!(value >= 0 && value < 10 && units / scale === value)) {
      at += out.write(JSON.stringify(value), at);
      continue;
    }
    const whole = value | 0;
    let fraction = (units - whole * scale) | 0;
    out[at++] = ZERO + whole;
    out[at++] = POINT;
    // Both scales have an odd number of decimals: pairs from the end, and then the first.
    for (let place = at + decimals - 2; place > at; place -= 2) {
      const rest = (fraction / 100) | 0;
      const pair = 2 * (fraction - 100 * rest);
      out[place] = DIGIT_PAIRS[pair];
      out[place + 1] = DIGIT_PAIRS[pair + 1];
      fraction = rest;
    }
    out[at] = ZERO + fraction;
    at += decimals;
  }
  return at;
}

function axisText(frequencyHz: readonly number[]): string {
  const known = lastAxis?.frequencyHz;
  if (!lastAxis || known?.length !== frequencyHz.length || frequencyHz.some((hz, i) => hz !== known[i])) {
    lastAxis = { frequencyHz, text: JSON.stringify(frequencyHz) };
  }
  return lastAxis.text;
}

/** A plan as JSON, in memory that the next plan overwrites: copy it. A state and a result share one encoding. */
export function planJson(plan: Plan): Buffer {
  if (plan === last?.plan) return last.bytes;
  const { frequencyHz, vswr, efficiency, coPolarEfficiency, ...scores } = plan.prediction;
  const rest = JSON.stringify({ ...plan, prediction: undefined }).slice(0, -1);
  const head = `${rest},"prediction":{"frequencyHz":${axisText(frequencyHz)},"vswr":[`;
  const [middle, third] = ['],"efficiency":[', '],"coPolarEfficiency":['];
  const tail = `],${JSON.stringify(coPolarEfficiency ? scores : { coPolarEfficiency, ...scores }).slice(1)}}`;
  const count = vswr.length + efficiency.length + (coPolarEfficiency?.length ?? 0);
  const most = 3 * head.length + middle.length + third.length + tail.length + MAX_NUMBER_BYTES * count;
  if (scratch.length < most) scratch = Buffer.alloc(2 * most);
  let at = writeCurve(scratch, scratch.write(head), vswr, PREDICTION_SCALE);
  at = writeCurve(scratch, at + scratch.write(middle, at), efficiency, PREDICTION_SCALE);
  if (coPolarEfficiency) at = writeCurve(scratch, at + scratch.write(third, at), coPolarEfficiency, CO_POLAR_SCALE);
  last = { plan, bytes: scratch.subarray(0, at + scratch.write(tail, at)) };
  return last.bytes;
}
