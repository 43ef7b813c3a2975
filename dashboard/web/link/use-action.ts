import { useState } from 'preact/hooks';
import { messageOf } from '../../../sim/base/input-error.js';

export interface AsyncAction {
  readonly busy: boolean;
  /** Why the last try failed. */
  readonly problem: string | undefined;
  run(task: () => unknown): Promise<void>;
}

/** Something that the operator starts and that may be refused. */
export function useAction(): AsyncAction {
  const [status, setStatus] = useState<{ busy: boolean; problem?: string }>({ busy: false });
  async function run(task: () => unknown): Promise<void> {
    setStatus({ busy: true });
    try {
      await task();
      setStatus({ busy: false });
    } catch (error) {
      setStatus({ busy: false, problem: messageOf(error) });
    }
  }
  return { busy: status.busy, problem: status.problem, run };
}
