import type { JSX } from 'preact';
import type { Plan } from '../../../controller/planning/plan.js';
import type { StationInfo } from '../../server/protocol/messages.js';
import { fixed, percent, trimmed } from '../text/format.js';
import { Readout } from '../ui/panel.js';

interface PlanReadoutProps {
  readonly design: StationInfo['design'];
  readonly plan: Plan | null;
}

export function CoPolarReadout({ design: { coPolarFloor }, plan }: PlanReadoutProps): JSX.Element {
  const least = plan?.prediction.minCoPolarEfficiency;
  if (least === null) return <Readout label="Least co-polar" value="–" detail="not in an imported model" />;
  const missed = least !== undefined && coPolarFloor !== undefined && least < coPolarFloor;
  const floor =
    coPolarFloor === undefined
      ? 'efficiency'
      : `${missed ? 'under the floor of' : 'floor'} ${trimmed(100 * coPolarFloor, 1)}%`;
  return (
    <Readout label="Least co-polar" value={percent(least)} unit="%" detail={`predicted · ${floor}`} missed={missed} />
  );
}

/** The one place where the page says that no RF power is allowed for. */
export function MostPowerReadout({ design: { powerDbm, groups }, plan }: PlanReadoutProps): JSX.Element | null {
  if (!groups.some(({ junction }) => junction)) return null;
  const mostDbm = plan?.rf.maxPowerDbm;
  const missed = powerDbm !== undefined && mostDbm !== undefined && (mostDbm ?? -Infinity) < powerDbm;
  const stated = powerDbm === undefined ? undefined : `${fixed(powerDbm, 1)} dBm`;
  return (
    <Readout
      label="Most RF power"
      value={mostDbm === null ? 'No room' : fixed(mostDbm && Math.floor(10 * mostDbm) / 10, 1)}
      unit={mostDbm === null ? undefined : 'dBm'}
      detail={
        stated ? `predicted · ${missed ? 'under the' : 'for'} ${stated}` : 'No RF power is allowed for: none is stated'
      }
      missed={missed}
    />
  );
}
