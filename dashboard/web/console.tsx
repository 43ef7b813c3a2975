import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { StationInfo } from '../server/protocol/messages.js';
import { type Live, live } from './link/live.js';
import { useQuery } from './link/use-query.js';
import { useStore } from './state/store.js';
import { Banners } from './status/banners.js';
import { SignIn } from './status/sign-in.js';
import { StatusBar } from './status/status-bar.js';
import { ConeMapPanel } from './steer/cone-map.js';
import { SteeringForm } from './steer/steering-form.js';
import { ErrorBoundary, Problem } from './ui/problem.js';
import { Workspace } from './workspace.js';

/**
 * A sticky header keeps to the page, and a pinch or a phone's keyboard leaves only a part of that on the screen. This
 * one keeps its size and its place on the screen, so that the emergency stop does.
 */
function Header({ link, station }: { readonly link: Live['link']; readonly station?: StationInfo }): JSX.Element {
  const header = useRef<HTMLElement>(null);
  useLayoutEffect(() => {
    const screen = visualViewport;
    if (!screen) return;
    const follow = (): void =>
      header.current?.style.setProperty(
        'transform',
        `translate(${screen.offsetLeft}px, ${screen.offsetTop}px) scale(${Math.min(1, 1 / screen.scale)})`,
      );
    const listening = new AbortController();
    for (const type of ['resize', 'scroll']) screen.addEventListener(type, follow, { signal: listening.signal });
    follow();
    return () => listening.abort();
  }, []);
  return (
    <header ref={header} data-link={link}>
      <StatusBar station={station} />
      <Banners station={station} />
    </header>
  );
}

export function Console(): JSX.Element {
  const { link } = useStore(live);
  const { data: station, error } = useQuery<StationInfo>('station');
  if (link === 'needs-token') return <SignIn />;
  return (
    <>
      <Header link={link} station={station} />
      {station ? (
        <main class="layout" data-link={link} key={`${station.rig} ${station.design.name}`}>
          <div class="side stack">
            <ErrorBoundary>
              <SteeringForm station={station} />
            </ErrorBoundary>
            <ErrorBoundary>
              <ConeMapPanel station={station} />
            </ErrorBoundary>
          </div>
          <Workspace station={station} />
        </main>
      ) : (
        <main class="centred">{error ? <Problem text={error} /> : <p class="note">Connecting…</p>}</main>
      )}
    </>
  );
}
