import type { Plan } from '../../../controller/array-state.js';
import type { ResultMessage, Snapshot } from '../messages.js';

/** A snapshot on its way to every viewer. It is serialised once, and only if some viewer is sent it. */
export class Frame {
  #bytes: Buffer | undefined;

  /** @param order Rises from frame to frame. */
  constructor(
    readonly message: Snapshot,
    readonly urgent: boolean,
    readonly order: number,
  ) {}

  get bytes(): Buffer {
    this.#bytes ??= encode(this.message);
    return this.#bytes;
  }
}

const CLOSING_BRACE = Buffer.from('}');
const planBytes = new WeakMap<Plan, Buffer>();

/** A message as JSON. A plan is most of the work, and both a state and a result carry it, so its text is shared. */
export function encode(message: Snapshot | ResultMessage): Buffer {
  if (!('plan' in message) || !message.plan) return Buffer.from(JSON.stringify(message));
  const { plan } = message;
  const bytes = planBytes.get(plan) ?? Buffer.from(JSON.stringify(plan));
  planBytes.set(plan, bytes);
  const rest = JSON.stringify({ ...message, plan: undefined });
  return Buffer.concat([Buffer.from(`${rest.slice(0, -1)},"plan":`), bytes, CLOSING_BRACE]);
}
