import { type Random, seededRandom, uniform } from '../../sim/base/random.js';
import type { Fixture } from '../../sim/calibration/fixture.js';
import type { PlacedChannel } from '../../sim/calibration/layout.js';
import { type Group, groupState, type VaractorGroup } from '../../sim/model/group.js';
import type { GroupState } from '../../sim/model/tuning-state.js';
import type { SimulationSettings } from './settings.js';

/** Amplifiers of one design err alike: a channel lies within this share of the error's size from its group's. */
const CHANNEL_SCATTER = 0.15;

/** One group as it really is. */
export interface TrueGroup {
  readonly group: Group;
  readonly ripple: number;
  readonly rowScales: readonly number[];
}

export interface AmplifierError {
  /** True gain over the rig's. */
  readonly gain: number;
  readonly offsetV: number;
}

/** What the controller never sees. */
export interface Truth {
  readonly groups: readonly TrueGroup[];
  /** By channel name. */
  readonly amplifiers: ReadonlyMap<string, AmplifierError>;
  /** On top of what the rig states. */
  readonly fixture: Fixture;
}

function within(random: Random, size: number): number {
  return uniform(random, -size, size);
}

function drawGroup(random: Random, group: Group, rows: number, { hiddenErrors }: SimulationSettings): TrueGroup {
  const rowScales = Array.from({ length: rows }, () => 1 + within(random, hiddenErrors.rowSpread));
  const ripple = within(random, hiddenErrors.curveShape);
  if (group.kind !== 'varactor') return { group, ripple, rowScales };
  const strayF = group.element.startsWith('layer') ? hiddenErrors.parasiticF : 0;
  const resistanceOhm = group.diode.resistanceOhm * (1 + within(random, hiddenErrors.resistance));
  const real: VaractorGroup = {
    ...group,
    capacitanceScale: group.capacitanceScale * (1 + within(random, hiddenErrors.capacitance)),
    parasiticF: group.parasiticF + uniform(random, 0, strayF),
    diode: { ...group.diode, resistanceOhm },
  };
  return { group: real, ripple, rowScales };
}

/** Draws a group's error now, and gives a function that draws each channel's near it, never past `size`. */
function alike(random: Random, size: number): () => number {
  const shared = within(random, size);
  return () => Math.max(-size, Math.min(size, shared + within(random, CHANNEL_SCATTER * size)));
}

export function drawTruth(
  groups: readonly Group[],
  channels: readonly PlacedChannel[],
  rows: number,
  settings: SimulationSettings,
): Truth {
  const random = seededRandom(settings.seed);
  const { gain, offsetV, fixtureLossDb, fixtureDelayS } = settings.hiddenErrors;
  const trueGroups = groups.map((group) => drawGroup(random, group, rows, settings));
  const fixture = {
    lossDb: uniform(random, 0, fixtureLossDb / 2),
    cableLossDb: uniform(random, 0, fixtureLossDb / 2),
    delayS: uniform(random, 0, fixtureDelayS),
    phaseDeg: 0,
  };
  const amplifiers = groups.flatMap(({ name }) => {
    const [drawGain, drawOffsetV] = [alike(random, gain), alike(random, offsetV)];
    return channels
      .filter(({ group }) => group === name)
      .map((channel) => [channel.name, { gain: 1 + drawGain(), offsetV: drawOffsetV() }] as const);
  });
  return { groups: trueGroups, amplifiers: new Map(amplifiers), fixture };
}

/** What a group in one row presents at a true diode voltage. C is scaled by 1 + ripple · sin(2π √(V / V_rated)). */
export function trueState({ group, ripple, rowScales }: TrueGroup, row: number, diodeV: number): GroupState {
  if (group.kind !== 'varactor') return groupState(group, diodeV);
  const shape = 1 + ripple * Math.sin(2 * Math.PI * Math.sqrt(Math.max(0, diodeV) / group.diode.ratedV));
  return groupState({ ...group, capacitanceScale: group.capacitanceScale * rowScales[row] * shape }, diodeV);
}
