import { delaysEachHalf } from '../../../sim/beam/half-delay.js';
import { scanCautions } from '../../../sim/limits/blindness.js';
import { placeDesign } from '../../../sim/limits/design-placement.js';
import { checkDesignRules, type RuleCheck } from '../../../sim/limits/design-rules.js';
import { type FanoIntegral, principalFanoIntegrals } from '../../../sim/limits/fano-integral.js';
import type { Placement } from '../../../sim/limits/placement.js';
import type { Circuit } from '../../../sim/model/circuit.js';
import type { Design } from '../../../sim/model/design.js';
import type { Geometry } from '../../../sim/model/geometry.js';
import { commandRange, type Group, groupState } from '../../../sim/model/group.js';
import type { ScanNetwork } from '../../../sim/model/scan-network.js';
import type { GroupState } from '../../../sim/model/tuning-state.js';
import { designCautions } from './cautions.js';

/** An imported set of Touchstone files, without its data. */
export type NetworkSummary = Omit<ScanNetwork, 'nodes' | 'frequencyHz' | 'cautions'> & {
  readonly frequencyCount: number;
};

/** A design as `design show` gives it: its model at the top level, and what follows from its values. */
export interface DesignSummary extends Omit<Design, 'model' | 'groups' | 'powerDbm'> {
  readonly powerDbm: number | null;
  /** Whether the predictions assume a steering delay for each half of an element. */
  readonly delaysEachHalf: boolean;
  readonly circuit: Circuit | null;
  readonly network: NetworkSummary | null;
  readonly geometry: Geometry | null;
  /** `reach` is the state at either end of the usable bias. */
  readonly groups: readonly (Group & { readonly reach: readonly [GroupState, GroupState] })[];
  readonly heightM: number | null;
  readonly placement: Placement | null;
  /** At broadside and at the edge of the cone in both planes. Empty for an imported model. */
  readonly fanoIntegrals: readonly FanoIntegral[];
  readonly rules: readonly RuleCheck[];
  readonly cautions: readonly string[];
}

function summariseNetwork({ nodes: _, cautions: __, frequencyHz, ...rest }: ScanNetwork): NetworkSummary {
  return { ...rest, frequencyCount: frequencyHz.length };
}

export function summariseDesign(design: Design): DesignSummary {
  const { model, groups, ...rest } = design;
  const circuit = model.kind === 'circuit' ? model.circuit : null;
  const placement = placeDesign(design) ?? null;
  return {
    ...rest,
    powerDbm: design.powerDbm ?? null,
    delaysEachHalf: delaysEachHalf(design),
    circuit,
    network: model.kind === 'network' ? summariseNetwork(model.network) : null,
    geometry: model.kind === 'geometry' ? model.geometry : null,
    groups: groups.map((group) => {
      const { minV, maxV } = commandRange(group);
      return { ...group, reach: [groupState(group, minV), groupState(group, maxV)] };
    }),
    heightM: placement?.heightM ?? null,
    placement,
    fanoIntegrals: principalFanoIntegrals(design),
    rules: checkDesignRules(design),
    cautions: [...designCautions(design), ...scanCautions(design)],
  };
}
