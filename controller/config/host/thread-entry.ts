// The first module of every worker thread. It loads the module of its `ThreadPool`, and runs the export that each task names.
import { types } from 'node:util';
import { type MessagePort, workerData } from 'node:worker_threads';
import { InputError, messageOf } from '../../../sim/base/input-error.js';

export interface ThreadSetup {
  readonly module: string;
  readonly context: unknown;
}

export interface ThreadTask {
  readonly name: string;
  readonly input: unknown;
  readonly progressPort?: MessagePort;
}

/** An error that is copied between threads loses its class and its code, so an `InputError` travels as a refusal. */
export type ThreadReply = { readonly result: unknown } | { readonly refusal: Pick<InputError, 'message' | 'code'> };

/** Tinypool's own data come first. */
const { module, context }: ThreadSetup = workerData[1];

// Loading starts before the first task comes. If it fails, that task is told.
const loading = import(module);
loading.catch(() => undefined);

export default async function runTask({ name, input, progressPort }: ThreadTask): Promise<ThreadReply> {
  try {
    const compute = (await loading)[name];
    return { result: await compute(input, context, (progress: unknown) => progressPort?.postMessage(progress)) };
  } catch (error) {
    if (error instanceof InputError) return { refusal: { message: error.message, code: error.code } };
    throw types.isNativeError(error) ? error : new Error(messageOf(error));
  }
}
