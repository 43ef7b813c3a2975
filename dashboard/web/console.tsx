import type { ComponentChildren, JSX } from 'preact';
import { useErrorBoundary } from 'preact/hooks';
import { messageOf } from '../../sim/input-error.js';
import type { StationInfo } from '../server/messages.js';
import { live } from './link/live.js';
import { useQuery } from './link/use-query.js';
import { Banners } from './status/banners.js';
import { SignIn } from './status/sign-in.js';
import { StatusBar } from './status/status-bar.js';
import { ConeMapPanel } from './steer/cone-map.js';
import { SteeringForm } from './steer/steering-form.js';
import { useStore } from './store.js';
import { Problem } from './ui/problem.js';
import { Workspace } from './workspace.js';

/** A view that fails to draw must not take the status bar and the emergency stop with it. */
function Bulkhead({ children }: { readonly children: ComponentChildren }): ComponentChildren {
  const [error] = useErrorBoundary(reportError);
  return error ? <Problem text={`This view failed: ${messageOf(error)} Reload the page.`} /> : children;
}

export function Console(): JSX.Element {
  const { link } = useStore(live);
  const { data: station, error } = useQuery<StationInfo>('station');
  if (link === 'needs-token') return <SignIn />;
  return (
    <>
      <header data-link={link}>
        <StatusBar station={station} />
        <Banners />
      </header>
      {station ? (
        <main class="layout" data-link={link}>
          <Bulkhead>
            <div class="side stack">
              <SteeringForm station={station} />
              <ConeMapPanel station={station} />
            </div>
            <Workspace station={station} />
          </Bulkhead>
        </main>
      ) : (
        <main class="centred">{error ? <Problem text={error} /> : <p class="note">Connecting…</p>}</main>
      )}
    </>
  );
}
