import type { Prediction } from '../../controller/planning/plan.js';
import { formatPower, formatRoom, type RfPower, SMALL_SIGNAL_CAUTION } from '../../sim/prediction/rf-power.js';

type Figures = Pick<Prediction, 'worstVswr' | 'minEfficiency' | 'minCoPolarEfficiency'>;

/** The worst figures of a band, and then the RF power that the bias allows if it is on any diode. */
export function describeFigures({ worstVswr, minEfficiency, minCoPolarEfficiency }: Figures, rf: RfPower): string[] {
  const coPolar =
    minCoPolarEfficiency === null
      ? ' in both polarisations (an imported model has no co-polar figure)'
      : `, co-polar ${minCoPolarEfficiency.toFixed(3)}`;
  const figures = `Predicted: worst VSWR ${worstVswr.toFixed(3)}, least efficiency ${minEfficiency.toFixed(3)}${coPolar}`;
  if (Object.keys(rf.peakVPerRootW).length === 0) return [figures];
  const stated = rf.powerDbm === null ? 'none is stated' : `${formatPower(rf.powerDbm)} is stated`;
  return [
    figures,
    `RF power at each element: ${stated}, and this bias leaves ${formatRoom(rf.maxPowerDbm)}`,
    ...(rf.powerDbm === null ? [] : [SMALL_SIGNAL_CAUTION]),
  ];
}
