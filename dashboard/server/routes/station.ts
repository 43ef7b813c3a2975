import { designCautions } from '../../../controller/config/design/cautions.js';
import { isVirtual, standsForHardware } from '../../../controller/config/rig/rig.js';
import { analyserOf } from '../../../controller/station/analyser/instrument.js';
import type { Station } from '../../../controller/station/station.js';
import { polarisationsOf } from '../../../sim/cell/parts.js';
import { cellDrawing } from '../../../sim/geometry/drawing.js';
import type { StationInfo } from '../protocol/messages.js';
import { stationInfo } from '../protocol/schemas/station.js';
import { API, type Route, route } from './route.js';

function describeStation({ rig, design, controller }: Station, version: string): StationInfo {
  const { backend, calibration } = controller.state;
  const analyser = standsForHardware(rig) ? rig.analyser : analyserOf(rig);
  const groups = design.groups.map((group) =>
    group.kind === 'varactor' ? { ...group, junction: { ...group, ratedV: group.diode.ratedV } } : group,
  );
  // Parsing drops every key that the schema does not publish.
  return stationInfo.parse({
    version,
    rig: rig.name,
    backend,
    design: {
      ...design,
      groups,
      kind: design.model.kind,
      drawingSvg: design.model.kind === 'geometry' ? cellDrawing(design) : null,
      polarisations: polarisationsOf(design),
      cautions: designCautions(design),
    },
    channels: rig.channels,
    array: rig.array,
    mounting: rig.mounting,
    calibration,
    analyser: analyser ? { ...analyser, simulated: isVirtual(analyser) } : null,
  } satisfies Record<keyof StationInfo, unknown>);
}

export function stationRoute(station: Station, version: string): Route {
  return route({
    method: 'GET',
    path: `${API}/station`,
    summary: 'The design, channels, geometry, mounting and instruments of the bench',
    access: 'viewer',
    answer: stationInfo,
    handle: () => describeStation(station, version),
  });
}
