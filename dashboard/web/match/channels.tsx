import type { JSX } from 'preact';
import type { ChannelState } from '../../../controller/station/state/array-state.js';
import type { StationInfo } from '../../server/protocol/messages.js';
import { fixed, trimmed } from '../text/format.js';
import { Panel } from '../ui/panel.js';

type Wiring = StationInfo['channels'][number];

interface ChannelsProps {
  readonly wiring: readonly Wiring[];
  readonly channels: readonly ChannelState[];
}

/** Rows in one table; the tables sit side by side and wrap. */
const ROWS = 4;

function ChannelRow({ channel, wired }: { readonly channel: ChannelState; readonly wired?: Wiring }): JSX.Element {
  const { name, commandedV, readBackV } = channel;
  const along = (volts: number, { minV, maxV }: Wiring): string =>
    `${100 * Math.max(0, Math.min(1, (volts - minV) / (maxV - minV)))}%`;
  // Half a per cent is left for the noise of a read-back that sits on its limit.
  const marginV = wired ? 0.005 * (wired.maxV - wired.minV) : 0;
  const outside = wired && readBackV !== null && (readBackV < wired.minV - marginV || readBackV > wired.maxV + marginV);
  const decimals = (wired?.maxV ?? 0) < 100 ? 3 : 2;
  return (
    <tr data-missed={outside || undefined}>
      <th scope="row" title={wired ? `${name}: group ${wired.group}, ${wired.source} output ${wired.output}` : name}>
        {name}
      </th>
      <td>
        {wired && (
          <div class="range">
            <span>{trimmed(wired.minV, 1)}</span>
            <div class="gauge graphic">
              {readBackV !== null && <i class="read" style={{ width: along(readBackV, wired) }} />}
              {commandedV !== null && <i class="set" style={{ left: along(commandedV, wired) }} />}
            </div>
            <span>{trimmed(wired.maxV, 1)}</span>
          </div>
        )}
      </td>
      <td>{fixed(commandedV, decimals)}</td>
      <td>
        {outside && <abbr title="Outside its limits">! </abbr>}
        {fixed(readBackV, decimals)}
      </td>
    </tr>
  );
}

/** Commanded and read-back volts of every channel, group by group, on a gauge that spans its limits. */
export function Channels({ wiring, channels }: ChannelsProps): JSX.Element | null {
  if (channels.length === 0) return null;
  const longestName = Math.max(...channels.map(({ name }) => name.length));
  const byName = new Map(wiring.map((wired) => [wired.name, wired]));
  const groups = wiring.map(({ group }) => group);
  const rank = ({ name }: ChannelState): number => groups.indexOf(byName.get(name)?.group ?? '');
  const sorted = channels.toSorted((a, b) => rank(a) - rank(b));
  const tables = Array.from({ length: Math.ceil(sorted.length / ROWS) }, (_, at) =>
    sorted.slice(at * ROWS, (at + 1) * ROWS),
  );
  return (
    <Panel title="Channels" note="volts at the array: tick as set, bar as read back">
      <div class="channels" style={{ '--name': `${Math.max(7, Math.min(24, longestName))}ch` }}>
        {tables.map((rows) => (
          <table key={rows[0].name}>
            <thead>
              <tr>
                <th scope="col">Channel</th>
                <th scope="col">Limits</th>
                <th scope="col">Set</th>
                <th scope="col">Read</th>
              </tr>
            </thead>
            <tbody>
              {rows.map((channel) => (
                <ChannelRow key={channel.name} channel={channel} wired={byName.get(channel.name)} />
              ))}
            </tbody>
          </table>
        ))}
      </div>
    </Panel>
  );
}
