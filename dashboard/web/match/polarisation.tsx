import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Polarisation } from '../../../sim/model/group.js';
import type { StationInfo } from '../../server/protocol/messages.js';
import { Choice } from '../ui/form.js';

/** The polarisation on show, and the switch for it if the design has two. */
export function usePolarisation({ polarisations }: StationInfo['design']): [Polarisation, JSX.Element | false] {
  const [chosen, setChosen] = useState(polarisations[0]);
  const value = polarisations.includes(chosen) ? chosen : polarisations[0];
  const options = polarisations.map((axis) => [axis, `${axis} pol`] as const);
  return [
    value,
    options.length > 1 && <Choice label="Polarisation" value={value} options={options} onChange={setChosen} />,
  ];
}
