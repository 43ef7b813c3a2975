import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { formatQuantity } from '../../../sim/base/units.js';
import type { Beam, BeamRequest } from '../../../sim/beam/beam.js';
import type { StationInfo } from '../../server/protocol/messages.js';
import { sweepRequest } from '../link/api.js';
import { isScanning, live, shownPlan } from '../link/live.js';
import { useQuery } from '../link/use-query.js';
import { usePolarisation } from '../match/polarisation.js';
import { useStore } from '../state/store.js';
import { fixed, percent } from '../text/format.js';
import { Readout } from '../ui/panel.js';
import { Problem } from '../ui/problem.js';
import { BeamCutPanel, BeamMapPanel } from './beam-plots.js';
import { Delays } from './delays.js';
import { FrequencyPicker } from './frequency-picker.js';

/** In a principal plane the model's cross-polarisation is rounding error. */
const NEGLIGIBLE_DB = -60;

function crossPolText(levelDb: number | null): string {
  return levelDb !== null && levelDb < NEGLIGIBLE_DB ? `< ${fixed(NEGLIGIBLE_DB, 0)}` : fixed(levelDb, 1);
}

function BeamReadouts({ beam, stale }: { readonly beam: Beam; readonly stale: boolean }): JSX.Element {
  const hasCrossPol = beam.crossPolDb !== null;
  const onset =
    beam.gratingOnsetHz === null ? 'one element' : `they start at ${formatQuantity(beam.gratingOnsetHz, 'Hz')}`;
  return (
    <dl class="readouts" data-stale={stale || undefined}>
      <Readout
        label="Realised gain"
        value={fixed(beam.realisedGainDbi, 2)}
        unit="dBi"
        detail={`predicted · η ${percent(beam.efficiency)}%`}
      />
      <Readout label="Aperture limit" value={fixed(beam.apertureLimitDbi, 2)} unit="dBi" detail="4π A cos θ / λ²" />
      <Readout
        label="Cross-polarisation"
        value={crossPolText(beam.crossPolDb)}
        unit={hasCrossPol ? 'dB' : undefined}
        detail={hasCrossPol ? 'Ludwig 3, to co-polar' : 'not in an imported model'}
      />
      <Readout
        label="Half-power width"
        value={beam.beamwidthDeg === null ? '–' : `${fixed(beam.beamwidthDeg, 1)}°`}
        detail={`peak at θ ${fixed(beam.peakThetaDeg, 1)}°`}
      />
      <Readout
        label="Grating lobes"
        value={String(beam.gratingLobes.length || 'None')}
        detail={onset}
        missed={beam.gratingLobes.length > 0}
      />
    </dl>
  );
}

export function BeamTab({ station: { design, array: geometry } }: { readonly station: StationInfo }): JSX.Element {
  const now = useStore(live);
  const plan = shownPlan(now);
  const [polarisation, polarisationSwitch] = usePolarisation(design);
  const [chosenHz, setChosenHz] = useState<number>();
  const { lowHz, highHz } = plan?.band ?? design.band;
  const frequencyHz = chosenHz ?? (lowHz + highHz) / 2;
  const request = plan ? { ...sweepRequest(plan), frequencyHz, polarisation } : undefined;
  const { data: beam, error, current } = useQuery<Beam, BeamRequest>(request ? 'pattern' : null, request);
  const stale = !now.array?.plan || (!current && !isScanning(now));

  return (
    <>
      <div class="panel row">
        <FrequencyPicker band={design.band} frequencyHz={frequencyHz} onChange={setChosenHz} />
        {polarisationSwitch}
        <span class="note">
          {geometry.rows} rows × {geometry.columns} columns at {formatQuantity(geometry.pitchM, 'm')}, equal weights
        </span>
      </div>
      <Problem text={error} />
      {!plan && <p class="panel empty">No plan is in force. Enter a direction, or click the map.</p>}
      {plan && beam && (
        <>
          <BeamReadouts beam={beam} stale={stale} />
          {beam.warnings.length > 0 && <p class="caveat">{beam.warnings.join(' ')}</p>}
          <div class="beam-plots">
            <BeamCutPanel beam={beam} geometry={geometry} stale={stale} />
            <BeamMapPanel beam={beam} geometry={geometry} stale={stale} />
          </div>
          <Delays plan={plan} />
        </>
      )}
    </>
  );
}
