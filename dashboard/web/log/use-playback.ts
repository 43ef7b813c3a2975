import { useEffect, useState } from 'preact/hooks';
import type { ReplayFrame, ReplayPage } from '../../server/protocol/messages.js';
import { useQuery } from '../link/use-query.js';

export interface Playback {
  /** One page of the run. */
  readonly frames: readonly ReplayFrame[];
  readonly index: number;
  /** Frames on the pages before this one. */
  readonly before: number;
  readonly playing: boolean;
  readonly error: string | undefined;
  readonly hasEarlier: boolean;
  readonly hasLater: boolean;
  readonly hasNextPage: boolean;
  setPlaying(playing: boolean): void;
  /** An index just off either end turns the page. */
  seek(index: number): void;
}

const PAGE_FRAMES = 1000;
/** Frames keep their own pace between these bounds, so that a burst can be seen and an idle hour is skipped. */
const FRAME_MS = { least: 40, most: 1000 };

/** A position in a run, which is read a page at a time. */
export function usePlayback(runId: string): Playback {
  const [{ offsets, wanted }, setPlace] = useState({ offsets: [0], wanted: 0 });
  const [playing, setPlaying] = useState(false);
  const path = `runs/${encodeURIComponent(runId)}/frames?offset=${offsets.at(-1)}&limit=${PAGE_FRAMES}`;
  const { data, error, current } = useQuery<ReplayPage>(path);
  const frames = data?.frames ?? [];
  const next = data?.next ?? null;
  const index = Math.min(wanted, frames.length - 1);
  const hasEarlier = index > 0 || offsets.length > 1;
  const hasLater = index < frames.length - 1 || next !== null;

  function seek(to: number): void {
    if (!current) return;
    if (to >= frames.length && next !== null) setPlace({ offsets: [...offsets, next], wanted: 0 });
    else if (to < 0 && offsets.length > 1) setPlace({ offsets: offsets.slice(0, -1), wanted: PAGE_FRAMES });
    else setPlace({ offsets, wanted: Math.max(0, to) });
  }

  useEffect(() => {
    if (!playing || !current) return undefined;
    if (!hasLater) return setPlaying(false);
    const gapMs = Date.parse(frames[index + 1]?.at) - Date.parse(frames[index]?.at) || 0;
    const timer = setTimeout(() => seek(index + 1), Math.max(FRAME_MS.least, Math.min(FRAME_MS.most, gapMs)));
    return () => clearTimeout(timer);
  }, [playing, current, index, data]);

  const before = (offsets.length - 1) * PAGE_FRAMES;
  return { frames, index, before, playing, error, hasEarlier, hasLater, hasNextPage: next !== null, setPlaying, seek };
}
