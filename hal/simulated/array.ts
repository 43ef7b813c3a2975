import { plus, times } from '../../sim/base/complex.js';
import { InputError, quote } from '../../sim/base/input-error.js';
import { matchName, suggestName } from '../../sim/base/spelling.js';
import { type ArrayGeometry, apertureLimit, steeringDelays } from '../../sim/beam/pattern.js';
import type { Fixture } from '../../sim/calibration/fixture.js';
import { channelByElement, type Tap, tappedElements } from '../../sim/calibration/layout.js';
import { delayed, type Reflection, reflectionOf } from '../../sim/calibration/reflection.js';
import type { Design } from '../../sim/model/design.js';
import type { Polarisation } from '../../sim/model/group.js';
import type { Bias, GroupState, Tuning } from '../../sim/model/tuning-state.js';
import { type Sweep, sweep } from '../../sim/prediction/sweep.js';
import { BROADSIDE, type Direction } from '../../sim/scan/direction.js';
import type { Load } from '../bias-source.js';
import { BiasLine, type LineWiring } from './bias-line.js';
import { ARRAY_FAULTS, type ArrayFault, type SimulationSettings } from './settings.js';
import { drawTruth, type TrueGroup, type Truth, trueState } from './truth.js';

/** Stand for an open and a short circuit, and keep the arithmetic finite. */
const OPEN_F = 1e-18;
const SHORT_F = 1e-6;

/** A loaded rig has this shape. */
export interface SimulatedRig {
  readonly design: Design;
  readonly channels: readonly LineWiring[];
  readonly array: ArrayGeometry;
  readonly simulation: SimulationSettings;
}

/** One group's state at an element where one of its diodes has failed. */
function damaged(state: GroupState, { group }: TrueGroup, fault?: ArrayFault): GroupState {
  if (group.kind !== 'varactor' || fault === undefined || fault === 'dead-channel') return state;
  const stringF = (state.capacitanceF - group.parasiticF) / group.parallel;
  const shortedF = group.series > 1 ? (stringF * group.series) / (group.series - 1) : SHORT_F;
  const failedF = fault === 'open-diode' ? OPEN_F : shortedF;
  return { ...state, capacitanceF: state.capacitanceF - stringF + failedF };
}

/**
 * The array on the far side of the bias sources, with its own true diode values. Each element reflects as it would in
 * an infinite array of its like. Only emulators, fault injection and tests look inside it.
 */
export class SimulatedArray {
  /** Where the beamformer points. Bias does not steer. */
  direction: Direction = BROADSIDE;
  /** Where the array sees the range antenna, which a turntable changes. */
  rangeDirection: Direction = BROADSIDE;
  readonly #truth: Truth;
  readonly #lines = new Map<string, BiasLine>();
  /** Channel names, by group index and then by element. */
  readonly #feeds: readonly (string | undefined)[][];

  constructor(readonly rig: SimulatedRig) {
    const { design, channels, array, simulation } = rig;
    this.#truth = drawTruth(design.groups, channels, array.rows, simulation);
    for (const wiring of channels) {
      const error = this.#truth.amplifiers.get(wiring.name) ?? { gain: 1, offsetV: 0 };
      this.#lines.set(wiring.name, new BiasLine(wiring, error, simulation.settleMs));
    }
    this.#feeds = design.groups.map(({ name }) => channelByElement(channels, name, array));
    for (const { channel, fault } of simulation.faults) this.inject(channel, fault);
  }

  /** What the outputs of one source are wired to. */
  loadOf(source: string): Load {
    const own = [...this.#lines.values()].filter(({ wiring }) => wiring.source === source);
    const byOutput = new Map(own.map((line) => [line.wiring.output, line]));
    return {
      drive: (output, volts) => byOutput.get(output)?.drive(volts),
      isOverloaded: (output) => byOutput.get(output)?.isOverloaded ?? false,
    };
  }

  /** Replaces any fault that the channel has. A failed diode is at the middle one of the channel's elements. */
  inject(channel: string, fault: ArrayFault): void {
    if (!ARRAY_FAULTS.includes(fault)) {
      throw new InputError(`The array has no fault ${quote(fault)}. ${suggestName(String(fault), ARRAY_FAULTS)}`);
    }
    this.#line(channel).fault = fault;
  }

  /** Mends one channel, or with no name all of them. */
  clear(channel?: string): void {
    for (const line of channel === undefined ? this.#lines.values() : [this.#line(channel)]) line.fault = undefined;
  }

  /** The true reverse bias across each of a channel's diodes, at this moment. */
  diodeV(channel: string): number {
    return this.#line(channel).diodeV;
  }

  /** Loss and delay that the rig does not state. */
  get hiddenFixture(): Fixture {
    return this.#truth.fixture;
  }

  /** The true state of one element, at `row * columns + column`, once `bias` has been commanded and has settled. */
  tuningAt(element: number, bias: Bias): Tuning {
    return this.#tuning(element, (line) => line.settledDiodeV(bias[line.wiring.group]));
  }

  /**
   * Γ at a tap, at this moment. A divider gives Σ Γₙ · exp(−j 2ω τₙ) / N, since each reflection passes its steering
   * delay τₙ twice: off broadside they cancel, and the reading is falsely good (Doane 2013, figure 6.19).
   */
  reflection(tap: Tap, frequencyHz: ArrayLike<number>): Reflection {
    const delaysS = steeringDelays(this.rig.array, tap.attachment === 'divider' ? this.direction : BROADSIDE).flat();
    const responseOf = this.#responses(this.direction, frequencyHz, tap.polarisation);
    const echoes = tappedElements(tap, this.rig.array).map((element) => ({
      response: responseOf(element),
      delayS: 2 * delaysS[element],
    }));
    return reflectionOf(frequencyHz, (hz, point) =>
      echoes
        .map(({ response: { gammaRe, gammaIm }, delayS }) =>
          times({ re: gammaRe[point], im: gammaIm[point] }, delayed(1 / echoes.length, hz, delayS)),
        )
        .reduce(plus),
    );
  }

  /**
   * The co-polar field toward the range antenna, scaled so that its square is the realised gain:
   * √(4π A cos θ / λ²) · Σ √ηₙ · exp(−j ω (τₙ − τₙ′)) / N. Here ηₙ is the element's co-polar efficiency toward the
   * antenna, τₙ its steering delay, and τₙ′ the delay that would steer at the antenna.
   */
  farField(polarisation: Polarisation, frequencyHz: ArrayLike<number>): Reflection {
    const { array } = this.rig;
    const toward = this.rangeDirection;
    const wantedS = steeringDelays(array, toward).flat();
    const responseOf = this.#responses(toward, frequencyHz, polarisation);
    const waves = steeringDelays(array, this.direction)
      .flat()
      .map((delayS, element) => ({ response: responseOf(element), lagS: delayS - wantedS[element] }));
    return reflectionOf(frequencyHz, (hz, point) =>
      waves
        .map(({ response: { efficiency, crossPol }, lagS }) => {
          const gain = (apertureLimit(array, toward.thetaDeg, hz) * efficiency[point]) / (1 + (crossPol?.[point] ?? 0));
          return delayed(Math.sqrt(Math.max(0, gain)) / waves.length, hz, lagS);
        })
        .reduce(plus),
    );
  }

  /** Each element's response at this moment, as in an infinite array scanned to `direction`. */
  #responses(direction: Direction, frequencyHz: ArrayLike<number>, side: Polarisation): (element: number) => Sweep {
    const diodeV = new Map([...this.#lines.values()].map((line) => [line, line.diodeV]));
    const sweeps = new Map<string, Sweep>();
    return (element) => {
      const tuning = this.#tuning(element, (line) => diodeV.get(line) ?? 0);
      const key = JSON.stringify(tuning);
      const response = sweeps.get(key) ?? sweep(this.rig.design, direction, tuning, frequencyHz, side);
      sweeps.set(key, response);
      return response;
    };
  }

  #line(channel: string): BiasLine {
    const line = this.#lines.get(channel) ?? this.#lines.get(matchName(channel, [...this.#lines.keys()]) ?? '');
    if (line) return line;
    throw new InputError(`There is no channel ${quote(channel)}. ${suggestName(channel, [...this.#lines.keys()])}`);
  }

  #tuning(element: number, diodeVOf: (line: BiasLine) => number): Tuning {
    const row = Math.floor(element / this.rig.array.columns);
    const states = this.#truth.groups.map((truth, index) => {
      const feeds = this.#feeds[index];
      const line = this.#lines.get(feeds[element] ?? '');
      const state = trueState(truth, row, line ? diodeVOf(line) : 0);
      const isMiddle = (): boolean =>
        element === (feeds.indexOf(feeds[element]) + feeds.lastIndexOf(feeds[element])) >> 1;
      return [truth.group.name, line?.fault && isMiddle() ? damaged(state, truth, line.fault) : state];
    });
    return Object.fromEntries(states);
  }
}
