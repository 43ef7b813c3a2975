import type { JSX } from 'preact';
import { useMemo, useRef } from 'preact/hooks';
import type { ArrayState, LiveChannel } from '../../../controller/station/state/array-state.js';
import { describeLiveChannels } from '../../../controller/station/state/array-state.js';
import type { StationInfo } from '../../server/protocol/messages.js';
import { api } from '../link/api.js';
import { canOperate, type Live, live } from '../link/live.js';
import { send } from '../link/stream.js';
import { attempt } from '../state/notice.js';
import { useStore } from '../state/store.js';
import { clockText, trimmed } from '../text/format.js';

type WiredLines = StationInfo['channels'];

/** A line this near its safe bias, as a share of its limit, is taken as parked. It allows for a reading's noise. */
const PARKED_WITHIN = 0.005;

/** Highest first, unknown volts before all. Lines of one source at the same volts are named together. */
function listLines(lines: readonly LiveChannel[]): string {
  const size = ({ lastKnownV }: LiveChannel): number => Math.abs(lastKnownV ?? Number.MAX_VALUE);
  const groups = new Map<string, string[]>();
  for (const { name, source, lastKnownV } of lines.toSorted((a, b) => size(b) - size(a))) {
    const heading = `${lastKnownV === null ? 'Volts unknown' : `Last known ${trimmed(lastKnownV, 2)} V`} on ${source}`;
    groups.set(heading, [...(groups.get(heading) ?? []), name]);
  }
  return [...groups].map(([heading, names]) => `${heading}: ${names.join(', ')}.`).join(' ');
}

/** The lines that were away from their safe bias in this state, or whose volts were not known. */
function biasedLines({ state, channels, liveChannels }: ArrayState, wiring: WiredLines): readonly LiveChannel[] {
  if (liveChannels || state === 'parked') return liveChannels ?? [];
  return wiring.flatMap(({ name, source, safeV, maxV }) => {
    const { commandedV = null, readBackV = null } = channels.find((channel) => channel.name === name) ?? {};
    const [lastKnownV = null] = [commandedV, readBackV]
      .filter((volts) => volts !== null)
      .sort((a, b) => Math.abs(b - safeV) - Math.abs(a - safeV));
    const isParked = lastKnownV !== null && Math.abs(lastKnownV - safeV) <= PARKED_WITHIN * Math.abs(maxV);
    return isParked ? [] : [{ name, source, lastKnownV }];
  });
}

/** A long list scrolls by itself, so that it cannot push the banners under it out of sight. */
function LiveLines({ lines }: { readonly lines: readonly LiveChannel[] }): JSX.Element {
  return (
    <div class="banner" data-tone="danger">
      <b>{lines.length === 1 ? '1 line' : `${lines.length} lines`} may be live</b>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it. */}
      <p role="status" class="lines" tabIndex={0}>
        {listLines(lines)}
      </p>
    </div>
  );
}

/** The last that was heard is no promise: a program or another client may have moved the bias since. */
function LostBanners({
  array,
  wiring,
}: {
  readonly array: ArrayState | null;
  readonly wiring: WiredLines;
}): JSX.Element {
  const since = useMemo(() => clockText(Date.now()), []);
  const lines = array ? biasedLines(array, wiring) : [];
  const wasSafe = array && wiring.length > 0 && lines.length === 0;
  return (
    <>
      {lines.length > 0 && <LiveLines lines={lines} />}
      <div class="banner" data-tone="warning">
        <b>No connection</b>
        <p role="alert">
          Treat every line as live. {wasSafe && 'All were last at their safe bias. '}What is shown is from before{' '}
          {since}, and the bias may have moved since. Reconnecting…
        </p>
      </div>
    </>
  );
}

function HaltBanners({ liveChannels, recovery }: ArrayState): JSX.Element {
  return (
    <>
      {liveChannels?.length ? (
        <LiveLines lines={liveChannels} />
      ) : (
        <div class="banner" data-tone="warning">
          <b>No live line</b>
          <p role="status">{describeLiveChannels([])}</p>
        </div>
      )}
      {recovery && (
        <div class="banner" data-tone="warning">
          <b>{recovery.canReset ? 'Ready to reset' : 'Not ready to reset'}</b>
          <p role="status">{recovery.message}</p>
        </div>
      )}
    </>
  );
}

/** A tracker is shut out while anyone holds control, so that is given up too. */
function resumeTracking(): Promise<void> {
  return attempt('Tracking not resumed', async () => {
    await send({ type: 'reset' });
    await api('control', { method: 'DELETE' });
  });
}

function TrackerBanner(now: Live): JSX.Element | null {
  // A job may park between its steps, and shuts the tracker out in any case.
  if (!now.control?.trackerPausedBy || now.control.job !== null) return null;
  return (
    <div class="banner" data-tone="warning">
      <b>Tracking paused</b>
      <p role="status">{now.control.trackerPausedBy} parked the array, so the rotctld tracker is not followed.</p>
      <button type="button" disabled={!canOperate(now)} onClick={resumeTracking}>
        Resume tracking
      </button>
    </div>
  );
}

/** Why the permit is off, where the state does not tell. */
function PermitBanner({ state, permitOff }: ArrayState): JSX.Element | null {
  // It stays through a retune, or the page would jump under a pointer that is dragging the beam.
  const withheld = useRef<string | undefined>(undefined);
  if (state !== 'slewing' && state !== 'settling') {
    withheld.current = state === 'holding' && permitOff?.code !== 'manual-bias' ? permitOff?.message : undefined;
  }
  if (!withheld.current) return null;
  return (
    <div class="banner" data-tone="warning">
      <b>Permit off</b>
      <p role="status">{withheld.current}</p>
    </div>
  );
}

/** First whether any line may be live, and then what it takes to go on. */
export function SafetyBanners({ wiring }: { readonly wiring: WiredLines }): JSX.Element | null {
  const now = useStore(live);
  const { link, array } = now;
  if (link === 'lost') return <LostBanners array={array} wiring={wiring} />;
  if (link !== 'live' || !array) return null;
  if (array.liveChannels) return <HaltBanners {...array} />;
  return (
    <>
      <PermitBanner {...array} />
      <TrackerBanner {...now} />
    </>
  );
}
