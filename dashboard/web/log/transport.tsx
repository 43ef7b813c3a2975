import type { JSX } from 'preact';
import type { ReplayFrame } from '../../server/protocol/messages.js';
import { clockText, directionText } from '../text/format.js';
import { Problem } from '../ui/problem.js';
import type { Playback } from './use-playback.js';

/** Entries listed around the one on show. */
const LISTED = 5;

function whatText({ plan, asked, outcome, message }: ReplayFrame): string {
  const direction = plan ?? asked;
  return [direction && directionText(direction), outcome !== 'ok' && outcome, message].filter(Boolean).join(': ');
}

function FrameRow({ frame, shown }: { readonly frame: ReplayFrame; readonly shown: boolean }): JSX.Element {
  return (
    <tr aria-current={shown || undefined} data-missed={frame.outcome !== 'ok' || undefined}>
      <td>{clockText(frame.at)}</td>
      <td>{frame.event}</td>
      <td>{frame.by}</td>
      <td>{frame.transmitPermit === null ? '–' : frame.transmitPermit ? 'on' : 'off'}</td>
      <td>{whatText(frame)}</td>
    </tr>
  );
}

/** Play, step and seek, over the entries around the position. */
export function Transport({ playback }: { readonly playback: Playback }): JSX.Element {
  const { frames, index, before, playing, hasEarlier, hasLater, seek } = playback;
  const first = Math.max(0, Math.min(index - Math.floor(LISTED / 2), frames.length - LISTED));
  return (
    <div class="panel">
      <div class="row transport">
        <button type="button" class="primary" disabled={!hasLater} onClick={() => playback.setPlaying(!playing)}>
          {playing ? 'Pause' : 'Play'}
        </button>
        <button type="button" disabled={!hasEarlier} onClick={() => seek(index - 1)}>
          Previous
        </button>
        <button type="button" disabled={!hasLater} onClick={() => seek(index + 1)}>
          Next
        </button>
        <input
          type="range"
          aria-label="Position in the run"
          max={frames.length - 1}
          value={index}
          onInput={(event) => seek(event.currentTarget.valueAsNumber)}
        />
        <span class="note">
          {frames.length === 0 ? 'No entries' : `Entry ${before + index + 1} of ${before + frames.length}`}
          {playback.hasNextPage && '+'}
        </span>
      </div>
      <Problem text={playback.error} />
      <table class="frames">
        <thead>
          <tr>
            {['Time', 'Event', 'By', 'Permit', 'What'].map((heading) => (
              <th key={heading} scope="col">
                {heading}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {frames.slice(first, first + LISTED).map((frame, at) => (
            <FrameRow key={at} frame={frame} shown={first + at === index} />
          ))}
        </tbody>
      </table>
    </div>
  );
}
