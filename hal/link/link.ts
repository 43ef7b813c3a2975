import { DeviceError, type DeviceFailure } from '../device-error.js';
import { Connection } from './connection.js';
import type { LinkSettings } from './transport.js';
import { Wire } from './wire.js';

/** After these, the next bytes could answer anything, so the connection is never used again. */
const OUT_OF_STEP: readonly DeviceFailure[] = ['timeout', 'garbled'];

/** Work that has the wire to itself. */
export type QueuedExchange<Result> = (wire: Wire) => Promise<Result>;

/** An instrument's port across any number of connections. Jobs run one at a time, in order. */
export class Link {
  #connection?: Connection;
  #queue: Promise<unknown> = Promise.resolve();

  constructor(private readonly settings: LinkSettings) {}

  /**
   * Ends any earlier connection, opens the port anew and runs `identify`. If that fails, the port is closed again.
   * @param onLost Called at most once, if the connection ends after this has resolved and other than by `close`.
   */
  async connect<Result>(
    identify: QueuedExchange<Result>,
    onLost: (error: DeviceError) => void,
    signal?: AbortSignal,
  ): Promise<Result> {
    let identified = false;
    const released = this.close();
    const connection = new Connection(this.settings, (error) => identified && onLost(error));
    this.#connection = connection;
    this.#queue = released;
    return this.run(async (wire) => {
      try {
        await connection.open();
        const result = await identify(wire);
        signal?.throwIfAborted();
        identified = true;
        return result;
      } catch (error) {
        await connection.close();
        throw error;
      }
    }, signal);
  }

  /** Queues `job` on the present connection; it never runs on a later one. */
  run<Result>(job: QueuedExchange<Result>, signal?: AbortSignal): Promise<Result> {
    const connection = this.#connection;
    if (!connection) return Promise.reject(new DeviceError('disconnected', `${this.settings.port} is not open.`));
    const result = this.#queue.then(() => runOn(connection, job, signal));
    this.#queue = result.catch(() => {});
    return result;
  }

  /** Fails whatever is queued, and resolves once the port is free. Never fails itself. */
  async close(): Promise<void> {
    await Promise.all([this.#connection?.close(), this.#queue]);
  }
}

async function runOn<Result>(
  connection: Connection,
  job: QueuedExchange<Result>,
  signal?: AbortSignal,
): Promise<Result> {
  signal?.throwIfAborted();
  connection.throwIfEnded();
  connection.listening = true;
  try {
    const result = await job(new Wire(connection, signal));
    signal?.throwIfAborted();
    return result;
  } catch (error) {
    if (error instanceof DeviceError && OUT_OF_STEP.includes(error.code)) connection.fail(error);
    throw error;
  } finally {
    connection.listening = false;
  }
}
