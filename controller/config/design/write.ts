import { isDeepStrictEqual } from 'node:util';
import { Document, isScalar, visit } from 'yaml';
import type { CellModel, Design } from '../../../sim/model/design.js';
import { type Group, varactorGroup } from '../../../sim/model/group.js';
import type { ScanNetwork } from '../../../sim/model/scan-network.js';
import { PARTS } from '../../../sim/model/varactor/parts.js';
import type { Varactor } from '../../../sim/model/varactor/varactor.js';
import { DESIGN_FORMAT_VERSION } from './schema.js';

/** A file points to a full-wave model's data, and does not hold it. */
export type NetworkReference = Pick<ScanNetwork, 'files' | 'symmetry' | 'feedOhm' | 'cell'>;
/** A design's model as its file gives it: in full, or by naming Touchstone files. */
export type WrittenModel = CellModel | { readonly kind: 'network'; readonly network: NetworkReference };

/** The unit written for a key, by how the key ends, and its power of ten. */
const UNITS: readonly (readonly [ending: RegExp, unit: string, power: number])[] = [
  [/Hz$/, 'GHz', 9],
  [/[a-z]F$/, 'pF', -12],
  [/[a-z]H$/, 'nH', -9],
  [/[a-z]M$/, 'mm', -3],
];

/** `1.99nH` for 1.99e-9. The decimal point is moved in the text, so that no rounding error shows. */
function withUnit(key: string, value: number): string | number {
  const match = UNITS.find(([ending]) => ending.test(key));
  if (!match || value === 0) return value;
  const [digits, exponent] = value.toExponential().split('e');
  return `${Number(`${digits}e${Number(exponent) - match[2]}`)}${match[1]}`;
}

/** The fields of `value` that differ from `defaults`. */
function changesFrom(defaults: object, value: object): object {
  return Object.fromEntries(Object.entries(value).filter(([key, field]) => field !== Reflect.get(defaults, key)));
}

function diodeEntry({ name, curve, resistanceOhm, inductanceH, ratedV }: Varactor): string | object {
  const losses = { resistanceOhm, inductanceH };
  const part = PARTS.find((known) => known.name === name);
  if (part && part.ratedV === ratedV && isDeepStrictEqual(part.curve, curve)) {
    const changes = changesFrom(part, losses);
    return Object.keys(changes).length === 0 ? name : { part: name, ...changes };
  }
  if (curve.kind === 'ideal') {
    return {
      ideal: { minF: curve.minF, maxF: curve.maxF },
      ...changesFrom({ resistanceOhm: 0, inductanceH: 0 }, losses),
    };
  }
  if (curve.kind === 'junction') return { name, ratedV, ...losses, junction: { ...curve, kind: undefined } };
  const table = curve.biasV.map((biasV, i) => [biasV, withUnit('capacitanceF', curve.capacitanceF[i])]);
  return { name, ratedV, ...losses, table };
}

function groupEntry(group: Group): object {
  const { name, minV, maxV } = group;
  if (group.kind !== 'varactor') return { name, ...changesFrom({ element: 'ground', polarisation: 'x' }, group) };
  return { name, diode: diodeEntry(group.diode), ...changesFrom(varactorGroup(name, group.diode), group), minV, maxV };
}

function networkEntry({ files, symmetry, feedOhm, cell }: NetworkReference): object {
  return { ...files, symmetry, feedOhm, cell };
}

/** The text of a design file that `loadDesign` reads back as `design`. */
export function designToYaml(design: Omit<Design, 'model'> & { model: WrittenModel }): string {
  const { name, description, madeBy, band, maxScanDeg, vswrLimit, efficiencyFloor, pitchM, model, fixed } = design;
  const document = new Document(
    {
      formatVersion: DESIGN_FORMAT_VERSION,
      ...{ name, description, madeBy, band, maxScanDeg, vswrLimit, efficiencyFloor },
      ...{ coPolarFloor: design.coPolarFloor, powerDbm: design.powerDbm, pitchM, halves: design.halves },
      ...(model.kind === 'network' ? { network: networkEntry(model.network) } : { ...model, kind: undefined }),
      groups: design.groups.map(groupEntry),
      fixed: Object.keys(fixed).length > 0 ? fixed : undefined,
    },
    { aliasDuplicateObjects: false },
  );
  visit(document, {
    Pair(_, { key, value }) {
      if (isScalar(key) && isScalar(value) && typeof value.value === 'number') {
        value.value = withUnit(String(key.value), value.value);
      }
    },
    Seq(_, list) {
      list.flow = list.items.every(isScalar);
    },
  });
  return document.toString({ lineWidth: 120, flowCollectionPadding: false });
}
