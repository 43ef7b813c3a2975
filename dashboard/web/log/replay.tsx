import type { JSX } from 'preact';
import type { PredictedSweep, ReplayFrame, Run, StationInfo, SweepRequest } from '../../server/protocol/messages.js';
import { sweepRequest } from '../link/api.js';
import { useQuery } from '../link/use-query.js';
import { Channels } from '../match/channels.js';
import { MatchPlots } from '../match/match-plots.js';
import { MatchReadouts } from '../match/readouts.js';
import { dateText } from '../text/format.js';
import { Transport } from './transport.js';
import { usePlayback } from './use-playback.js';

interface ReplayProps {
  readonly run: Run;
  readonly station: StationInfo;
  onClose(): void;
}

/** Whether the plan before this frame is no longer in force after it. */
function endsPlan({ event, outcome }: ReplayFrame): boolean {
  return event === 'fault' || (outcome === 'ok' && ['park', 'stop', 'reset'].includes(event));
}

/** A past run. It only reads: nothing here reaches the array. */
export function Replay({ run, station: { design, channels }, onClose }: ReplayProps): JSX.Element {
  const playback = usePlayback(run.id);
  const past = playback.frames.slice(0, playback.index + 1);
  const plan = past.findLast((frame) => frame.plan || endsPlan(frame))?.plan ?? undefined;
  // The log holds a plan's bias and figures. Its curves are computed again, which takes the same design.
  const sameDesign = run.design === design.name;
  const request = plan && sameDesign ? sweepRequest(plan) : undefined;
  const curves = useQuery<PredictedSweep, SweepRequest>(request ? 'sweep' : null, request);
  const hint = sameDesign ? 'No plan was in force.' : `No curves: this run used the design ${run.design}.`;

  return (
    <section class="replay stack" aria-label="Replay">
      <div class="replay-mark">
        <b>Replay: not live</b>
        <p>
          Run of {dateText(run.startedAt)} ({run.design}, {run.backend}). The status bar and the map stay live.
        </p>
        <button type="button" onClick={onClose}>
          Close replay
        </button>
      </div>
      <Transport playback={playback} />
      <MatchReadouts design={design} figures={plan} tuning={plan?.tuning} />
      <MatchPlots
        design={design}
        request={curves.asked}
        predicted={curves.data}
        stale={!curves.current}
        hint={curves.error ?? hint}
      />
      <Channels wiring={channels} channels={past.at(-1)?.channels ?? []} />
    </section>
  );
}
