import { loadDesign } from '../../../controller/config/design/load.js';
import { tuningFor } from '../../../sim/model/group.js';
import { findDiode } from '../../../sim/model/varactor/catalogue.js';

const law = (cjoPf, vjV, m, cpPf) => ({ kind: 'junction', cjoF: cjoPf * 1e-12, vjV, m, cpF: cpPf * 1e-12 });

/** The makers' SPICE models of parts that are bundled as tables. */
export const LAWS = {
  'SMV1231-079': law(1.88, 10.13, 4.999, 0.44),
  'SMV1405-079': law(2.37, 0.77, 0.5, 0.29),
  'SMV1413-079': law(8.92, 0.87, 0.5, 0.3),
  'SMV2019-079': law(2.25, 3.5, 1.4, 0.07),
  'SMV2020-079': law(3.2, 4.4, 1.45, 0),
};

export const modelled = (name) => ({ ...findDiode(name), curve: LAWS[name] });

/** A bundled design with SPICE models in place of its tables, and `changes` to its groups by name. */
export function withLaws(name, changes = {}) {
  const design = loadDesign(name);
  const groups = design.groups.map((group) => ({
    ...group,
    ...(group.diode?.curve.kind === 'table' && { diode: modelled(group.diode.name) }),
    ...changes[group.name],
  }));
  return { ...design, groups };
}

/** A request for one carrier. */
export function carrier(design, [thetaDeg, phiDeg], hz, bias, rest = {}) {
  return { thetaDeg, phiDeg, band: { lowHz: hz, highHz: hz }, tuning: tuningFor(design, bias), powerDbm: 0, ...rest };
}
