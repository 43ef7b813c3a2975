import type { ComponentChildren, JSX } from 'preact';
import { formatQuantity } from '../../../sim/base/units.js';
import type { GroupState, Tuning } from '../../../sim/model/tuning-state.js';
import type { StationInfo } from '../../server/protocol/messages.js';
import { fixed, percent, trimmed } from '../text/format.js';
import { Readout } from '../ui/panel.js';

interface ReadoutsProps {
  readonly design: StationInfo['design'];
  readonly figures: { readonly worstVswr: number; readonly minEfficiency: number } | undefined;
  readonly tuning: Tuning | undefined;
  readonly stale?: boolean;
  /** Further figures, which stand after the efficiency. */
  readonly children?: ComponentChildren;
}

type GroupInfo = StationInfo['design']['groups'][number];

function groupDetail({ diodeV, heightM, closed, capacitanceF }: GroupState, group: GroupInfo | undefined): string {
  if (heightM !== undefined) return `ground plane at ${formatQuantity(heightM, 'm')}`;
  if (closed !== undefined) return closed ? 'switch closed' : 'switch open';
  const atLimit = group && Math.min(diodeV - group.minV, group.maxV - diodeV) < 0.001 * (group.maxV - group.minV);
  return `group ${formatQuantity(capacitanceF, 'F')}${atLimit ? ', at limit' : ''}`;
}

/** The headline figures of a plan, and the bias of each group. */
export function MatchReadouts({ design, figures, tuning, stale, children }: ReadoutsProps): JSX.Element {
  const groupOf = (name: string): GroupInfo | undefined => design.groups.find((group) => group.name === name);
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
      {children}
      {(tuning ? Object.keys(tuning) : design.groups.map(({ name }) => name)).map((name) => (
        <Readout
          key={name}
          label={`Bias: ${name}`}
          value={fixed(tuning?.[name].diodeV, 2)}
          unit={groupOf(name)?.kind === 'varactor' ? 'V/diode' : 'V'}
          detail={tuning ? groupDetail(tuning[name], groupOf(name)) : 'no plan'}
        />
      ))}
    </dl>
  );
}
