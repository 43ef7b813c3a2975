import { createHash, type Hash } from 'node:crypto';
import type { Design } from '../../../sim/model/design.js';

function feed(hash: Hash, value: unknown): void {
  if (value instanceof Float64Array || (Array.isArray(value) && value.every(Number.isFinite))) {
    const numbers = new Float64Array(value);
    // JSON writes −0 as 0.
    for (let at = numbers.indexOf(0); at >= 0; at = numbers.indexOf(0, at + 1)) numbers[at] = 0;
    hash.update(`[${numbers.length}]`).update(numbers);
  } else if (typeof value === 'object' && value !== null) {
    const entries = Object.entries(value).filter(([, field]) => field !== undefined);
    hash.update(`{${entries.length}}`);
    for (const [key, field] of entries.sort(([a], [b]) => (a < b ? -1 : 1))) {
      feed(hash.update(JSON.stringify(key)), field);
    }
  } else {
    hash.update(`${JSON.stringify(value)},`);
  }
}

/** SHA-256 of plain data. Key order does not count, and a trip through JSON does not change it. */
export function digest(value: object): string {
  const hash = createHash('sha256');
  feed(hash, value);
  return hash.digest('hex');
}

/** A model's small-signal values, without where its files are or what is said of them. */
export function modelValues({ model, pitchM }: Design): object {
  if (model.kind === 'geometry') return { ...model.geometry, pitchM };
  return model.kind === 'circuit'
    ? model.circuit
    : { ...model.network, files: undefined, cautions: undefined, cell: undefined };
}
