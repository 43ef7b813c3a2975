import type { CellParts } from '../cell/parts.js';
import type { Slice } from '../cell/slice.js';
import type { BiasError, Design } from '../model/design.js';
import { commandRange, groupCapacitance, type VaractorGroup } from '../model/group.js';
import { biasErrorOf, roomV, rootWatts } from '../model/room.js';
import type { Intervals } from './intervals.js';

const SEGMENTS = 128;
const INDEX_STEPS = 512;
/** The share of the room that a solved edge leaves, so that rounding cannot put it outside. */
const EDGE_MARGIN = 1e-6;
const MOST_EDGE_STEPS = 20;

/**
 * The most swing that a group can take, in volts across its whole capacitance for 1 W, against its elastance. It is
 * linear between nodes, and never above the truth. A table spares the search the inversion of a C–V curve.
 */
class RoomCurve {
  readonly elastance: number[] = [];
  readonly limit: number[] = [];
  /** For even steps of elastance, the segment in which each starts: the search looks one up for every slice. */
  private readonly firstSegment: number[] = [];
  private readonly stepsPerElastance: number;

  constructor(group: VaractorGroup, error: BiasError | undefined, powerDbm: number) {
    const { minV, maxV } = commandRange(group);
    const stepV = (maxV - minV) / SEGMENTS;
    const elastanceAt = (node: number): number => 1 / groupCapacitance(group, minV + node * stepV);
    for (let node = 0; node <= SEGMENTS; node++) this.elastance.push(elastanceAt(node));
    const bows = this.elastance.slice(1).map((high, node) => {
      const low = this.elastance[node];
      return high > low ? Math.abs((elastanceAt(node + 0.5) - low) / (high - low) - 0.5) : 1;
    });
    const scale = ((1 - EDGE_MARGIN) * group.series) / rootWatts(powerDbm);
    for (let node = 0; node <= SEGMENTS; node++) {
      const bowV = 2 * group.biasGain * stepV * Math.max(bows[node - 1] ?? 0, bows[node] ?? 0);
      this.limit.push(scale * (roomV(group, minV + node * stepV, error) - bowV));
    }
    this.stepsPerElastance = INDEX_STEPS / (this.elastance[SEGMENTS] - this.elastance[0]);
    for (let step = 0, segment = 0; step <= INDEX_STEPS; step++) {
      segment = this.segmentFrom(segment, this.elastance[0] + step / this.stepsPerElastance);
      this.firstSegment.push(segment);
    }
  }

  private segmentFrom(first: number, elastance: number): number {
    let segment = first;
    while (segment < SEGMENTS - 1 && this.elastance[segment + 1] < elastance) segment++;
    return segment;
  }

  segmentOf(elastance: number): number {
    const step = ((elastance - this.elastance[0]) * this.stepsPerElastance) | 0;
    return this.segmentFrom(this.firstSegment[Math.max(0, Math.min(INDEX_STEPS, step))], elastance);
  }

  at(elastance: number): number {
    const node = this.segmentOf(elastance);
    const span = this.elastance[node + 1] - this.elastance[node];
    const share = span > 0 ? (elastance - this.elastance[node]) / span : 0;
    return this.limit[node] + share * (this.limit[node + 1] - this.limit[node]);
  }
}

/** A group's place in the cell, with its state in the slice at hand. */
interface Limited {
  readonly element: number;
  readonly name: string;
  readonly curve: RoomCurve;
  elastance: number;
  /** `curve` at `elastance`. */
  limit: number;
}

/** Keeps one polarisation's diodes inside their room at the design's power. */
export class SwingLimits {
  private readonly groups: Limited[];
  /** The group whose elastance a slice varies. */
  private readonly free: Limited | undefined;
  /** Set by `worstLoad`: the frequency at which the free group is furthest past its room, or −1. */
  private tightest = -1;
  /** Set by `worstLoad`: the same for the other groups alone. */
  heldLoad = 0.5;

  constructor(design: Design, powerDbm: number, groups: readonly VaractorGroup[], elements: readonly string[]) {
    this.groups = groups.map((group) => ({
      element: elements.indexOf(group.element),
      name: group.element,
      curve: new RoomCurve(group, biasErrorOf(design, group), powerDbm),
      elastance: 0.5,
      limit: 0.5,
    }));
    this.free = this.groups.find(({ element }) => element === 0);
  }

  /** Takes note of the parts that a slice holds still. */
  hold(parts: CellParts): void {
    for (const group of this.groups) if (group !== this.free) place(group, 1 / parts[group.name].capacitanceF);
  }

  /** The highest swing over its room among the groups at one frequency, squared: 1 or less where all have room. */
  load(slice: Slice, k: number, elastance: number): number {
    const { groups, free } = this;
    if (free) place(free, elastance);
    let worst = 0;
    for (let i = 0; i < groups.length; i++) {
      worst = Math.max(worst, loadOf(groups[i], slice.charge2(groups[i].element, k, elastance)));
    }
    return worst;
  }

  /** The highest `load` over all frequencies. */
  worstLoad(slice: Slice, elastance: number): number {
    const { groups, free } = this;
    if (free) place(free, elastance);
    let worst = 0;
    this.tightest = -1;
    this.heldLoad = 0;
    for (let i = 0; i < groups.length; i++) {
      const { element } = groups[i];
      const k = slice.mostCharged(element, elastance);
      const load = loadOf(groups[i], slice.charge2(element, k, elastance));
      if (groups[i] !== free) this.heldLoad = Math.max(this.heldLoad, load);
      else if (load > 1) this.tightest = k;
      if (load > worst) worst = load;
    }
    return worst;
  }

  /** Keeps the elastances at which the held groups have room. Their limits are fixed, so these are level sets. */
  keepHeld(slice: Slice, allowed: Intervals): void {
    for (const group of this.groups) {
      if (group === this.free) continue;
      if (group.limit <= 0) allowed.count = 0;
      const level = (1 - EDGE_MARGIN) * (group.limit / group.elastance) ** 2;
      allowed.keep(slice, slice.chargeTerms(group.element), level, -1);
    }
  }

  /**
   * After `worstLoad` at `elastance`: removes the stretch round it in which the free group has no room at its worst
   * frequency. That group's room moves with its bias, so the edges are found by steps along its curve.
   */
  removeAround(slice: Slice, elastance: number, allowed: Intervals): void {
    if (!this.free || this.tightest < 0) return;
    const { curve } = this.free;
    const below = curve.segmentOf(elastance);
    allowed.remove(this.edge(slice, curve, elastance, below, -1), this.edge(slice, curve, elastance, below + 1, 1));
  }

  private edge(slice: Slice, curve: RoomCurve, from: number, firstNode: number, step: number): number {
    const k = this.tightest;
    let outside = from;
    for (let node = firstNode; node >= 0 && node <= SEGMENTS; node += step) {
      const inside = curve.elastance[node];
      const limit = curve.limit[node];
      if (limit > 0 && limit * limit > inside * inside * slice.charge2(0, k, inside)) {
        return crossing(slice, k, curve, inside, outside);
      }
      outside = inside;
    }
    return step * Number.POSITIVE_INFINITY;
  }
}

function place(group: Limited, elastance: number): void {
  if (elastance === group.elastance) return;
  group.elastance = elastance;
  group.limit = group.curve.at(elastance);
}

function loadOf({ elastance, limit }: Limited, charge2: number): number {
  return limit > 0 ? (charge2 * elastance * elastance) / (limit * limit) : Number.POSITIVE_INFINITY;
}

/** False position between an elastance with room and one without. The answer has room. */
function crossing(slice: Slice, k: number, curve: RoomCurve, inside: number, outside: number): number {
  const spareAt = (elastance: number): number =>
    curve.at(elastance) - elastance * Math.sqrt(slice.charge2(0, k, elastance));
  const aim = 10 * EDGE_MARGIN * curve.at(inside);
  let insideSpare = spareAt(inside);
  let outsideSpare = spareAt(outside);
  for (let step = 0; step < MOST_EDGE_STEPS && insideSpare > 2 * aim; step++) {
    const tried = inside + ((outside - inside) * (insideSpare - aim)) / (insideSpare - outsideSpare);
    const spare = spareAt(tried);
    if (spare > 0) {
      inside = tried;
      insideSpare = spare;
    } else {
      outside = tried;
      outsideSpare = spare;
    }
  }
  return inside;
}
