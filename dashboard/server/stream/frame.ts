import type { ResultMessage, Snapshot } from '../protocol/messages.js';
import { planJson } from './plan-json.js';

const CLOSING_BRACE = Buffer.from('}');

/** A snapshot on its way to every viewer. It is serialised once, and only if some viewer is sent it. */
export class StreamFrame {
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

/** A message as JSON. */
export function encode(message: Snapshot | ResultMessage): Buffer {
  if (!('plan' in message) || !message.plan) return Buffer.from(JSON.stringify(message));
  const rest = JSON.stringify({ ...message, plan: undefined });
  return Buffer.concat([Buffer.from(`${rest.slice(0, -1)},"plan":`), planJson(message.plan), CLOSING_BRACE]);
}
