import type { JSX } from 'preact';
import type { StationInfo } from '../server/protocol/messages.js';
import { live } from './link/live.js';
import { useQuery } from './link/use-query.js';
import { useStore } from './state/store.js';
import { Banners } from './status/banners.js';
import { SignIn } from './status/sign-in.js';
import { StatusBar } from './status/status-bar.js';
import { ConeMapPanel } from './steer/cone-map.js';
import { SteeringForm } from './steer/steering-form.js';
import { ErrorBoundary, Problem } from './ui/problem.js';
import { Workspace } from './workspace.js';

export function Console(): JSX.Element {
  const { link } = useStore(live);
  const { data: station, error } = useQuery<StationInfo>('station');
  if (link === 'needs-token') return <SignIn />;
  return (
    <>
      <header data-link={link}>
        <StatusBar station={station} />
        <Banners station={station} />
      </header>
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
