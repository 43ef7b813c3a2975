import { closeBeforeExit } from '../../controller/station/shutdown.js';
import { printProgress } from '../terminal/output.js';

/** Waits for a job on a server, then gives up control. A signal aborts the job and parks the server's array instead. */
export async function awaitServerJob<Started>(
  server: { abortAndPark(job: Started): Promise<void>; release(): Promise<unknown> },
  starting: Promise<Started>,
  following: Promise<void>,
): Promise<void> {
  let parking: Promise<void> | undefined;
  const forgetSignals = closeBeforeExit(
    async () => {
      parking = starting.then((job) => server.abortAndPark(job));
      await parking;
      await following;
    },
    { report: printProgress },
  );
  try {
    await following;
    if (!parking) await server.release();
  } finally {
    forgetSignals();
  }
}
