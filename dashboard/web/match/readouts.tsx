import type { JSX } from 'preact';
import type { GroupState, Tuning } from '../../../sim/tuning-state.js';
import { formatQuantity } from '../../../sim/units.js';
import type { StationInfo } from '../../server/messages.js';
import { fixed, percent, trimmed } from '../format.js';
import { Readout } from '../ui/readout.js';

interface Props {
  readonly design: StationInfo['design'];
  readonly figures: { readonly worstVswr: number; readonly minEfficiency: number } | undefined;
  readonly tuning: Tuning | undefined;
  readonly stale?: boolean;
}

function groupDetail({ heightM, closed, capacitanceF }: GroupState): string {
  if (heightM !== undefined) return `ground plane at ${formatQuantity(heightM, 'm')}`;
  if (closed !== undefined) return closed ? 'switch closed' : 'switch open';
  return `the group is ${formatQuantity(capacitanceF, 'F')}`;
}

/** The headline figures of a plan, and the bias of each group. */
export function MatchReadouts({ design, figures, tuning, stale }: Props): JSX.Element {
  const overLimit = figures && figures.worstVswr > design.vswrLimit;
  const underFloor = figures && figures.minEfficiency < design.efficiencyFloor;
  return (
    <dl class="readouts" data-stale={stale || undefined}>
      <Readout
        label="Worst VSWR"
        value={fixed(figures?.worstVswr, 2)}
        detail={`predicted · ${overLimit ? 'over the limit of' : 'limit'} ${design.vswrLimit}`}
        missed={overLimit}
      />
      <Readout
        label="Least efficiency"
        value={percent(figures?.minEfficiency)}
        unit="%"
        detail={`predicted · ${underFloor ? 'under the floor of' : 'floor'} ${trimmed(100 * design.efficiencyFloor, 1)}%`}
        missed={underFloor}
      />
      {(tuning ? Object.keys(tuning) : design.groups.map(({ name }) => name)).map((name) => (
        <Readout
          key={name}
          label={`Bias: ${name}`}
          value={fixed(tuning?.[name].diodeV, 2)}
          unit={design.groups.some((group) => group.name === name && group.kind === 'varactor') ? 'V/diode' : 'V'}
          detail={tuning ? groupDetail(tuning[name]) : 'no plan'}
        />
      ))}
    </dl>
  );
}
