import type { JSX } from 'preact';
import type { Plan } from '../../../controller/planning/plan.js';
import { fillingPowerDbm, rootWatts } from '../../../sim/model/room.js';
import type { StationInfo } from '../../server/protocol/messages.js';
import { bandText, dbmText, fixed, trimmed } from '../text/format.js';
import { Panel } from '../ui/panel.js';

interface SwingPanelProps {
  readonly design: StationInfo['design'];
  readonly plan: Plan;
  readonly powerDbm: number | undefined;
  readonly stale: boolean;
}

interface SwingRowProps {
  readonly name: string;
  /** Across one junction, as calibration expects it. */
  readonly biasV: number;
  readonly ratedV: number;
  readonly peakVPerRootW: number;
  readonly powerDbm: number | undefined;
}

/** The share of the window that is drawn beyond each of its ends, for a swing that leaves it. */
const OVERHANG = 0.08;

function SwingRow({ name, biasV, ratedV, peakVPerRootW, powerDbm }: SwingRowProps): JSX.Element {
  const peakV = powerDbm === undefined ? 0 : peakVPerRootW * rootWatts(powerDbm);
  const [lowV, highV] = [biasV - peakV, biasV + peakV];
  const misses = [lowV < 0 && 'under 0 V', highV > ratedV && 'over the rating'].filter(Boolean);
  const mostDbm = fillingPowerDbm(Math.min(biasV, ratedV - biasV), peakVPerRootW);
  const along = (volts: number): number =>
    100 * Math.max(0, Math.min(1, (volts / ratedV + OVERHANG) / (1 + 2 * OVERHANG)));
  const span = (fromV: number, toV: number): { left: string; width: string } => ({
    left: `${along(fromV)}%`,
    width: `${along(toV) - along(fromV)}%`,
  });
  return (
    <li data-missed={misses.length > 0 || undefined}>
      <b>{name}</b>
      <div class="swing-gauge graphic" aria-hidden="true">
        <i class="window" style={span(0, ratedV)} />
        <i class="swing" style={span(lowV, highV)} />
        <i class="bias" style={{ left: `${along(biasV)}%` }} />
        <span style={{ left: `${along(0)}%` }}>0 V</span>
        <span style={{ left: `${along(ratedV)}%` }}>{trimmed(ratedV, 1)} V</span>
      </div>
      <p>
        <b>
          {fixed(biasV, 2)} V{powerDbm !== undefined && ` ± ${fixed(peakV, peakV < 0.1 ? 3 : 2)} V`}
          {misses.length > 0 && `, ${misses.join(' and ')}`}
        </b>
        <span class="note">{mostDbm > -Infinity ? `room for ${dbmText(mostDbm)}` : 'no room at any power'}</span>
      </p>
    </li>
  );
}

/** Each varactor group's bias and RF swing, inside the window from 0 V to its diode's rating. */
export function SwingPanel({ design, plan, powerDbm, stale }: SwingPanelProps): JSX.Element {
  return (
    <Panel title="Swing across one diode" note={`predicted peak, worst in ${bandText(plan.band)}`} stale={stale}>
      <ul class="swings">
        {design.groups.map(
          ({ name, junction }) =>
            junction && (
              <SwingRow
                key={name}
                name={name}
                biasV={junction.biasGain * plan.tuning[name].diodeV + junction.biasOffsetV}
                ratedV={junction.ratedV}
                peakVPerRootW={plan.rf.peakVPerRootW[name]}
                powerDbm={powerDbm}
              />
            ),
        )}
      </ul>
    </Panel>
  );
}
