import type { VnaInfo } from '../../../hal/vna.js';
import { magnitude, minus } from '../../../sim/base/complex.js';
import { type Fixture, removeFixture } from '../../../sim/calibration/fixture.js';
import type { Tap } from '../../../sim/calibration/layout.js';
import { gammaAt, type Reflection, vswrOf } from '../../../sim/calibration/reflection.js';
import { writeTouchstone } from '../../../sim/formats/touchstone/write.js';
import type { Sweep } from '../../../sim/prediction/sweep.js';
import type { Band } from '../../../sim/scan/band.js';
import type { Direction } from '../../../sim/scan/direction.js';
import type { Plan } from '../../planning/plan.js';

/** One sweep at one bias, beside what the model predicts. */
export interface Measurement extends Direction {
  readonly band: Band;
  /** At the analyser's reference plane. */
  readonly raw: Reflection;
  /** With the fixture's loss and delay removed. */
  readonly corrected: Reflection;
  /** Whose match the reading shows: the whole array's, one embedded element's, or nothing's. */
  readonly validFor: 'array' | 'element' | 'nothing';
  /** Null where the reading is valid for nothing, as are `worstVswr` and `predictionError`. */
  readonly vswr: readonly number[] | null;
  readonly worstVswr: number | null;
  /** On the same frequencies, for the polarisation that the analyser is on. */
  readonly predicted: Reflection;
  readonly predictedVswr: readonly number[];
  /** The largest |Γ corrected − Γ predicted|. */
  readonly predictionError: number | null;
  /** Says where the reading comes from and what it is valid for. Show it with the curve. */
  readonly label: string;
  readonly simulated: boolean;
  /** Name of the calibration behind the prediction. */
  readonly calibration: string | null;
}

/** What a reading has to be understood by. */
export interface Setting {
  readonly plan: Plan;
  /** The prediction on the reading's frequencies. */
  readonly model: Sweep;
  readonly tap: Tap;
  readonly fixture: Fixture;
  readonly analyser: VnaInfo;
  readonly simulated: boolean;
  /** Whether the controller's own beamformer has confirmed the plan's direction. */
  readonly steered: boolean;
  readonly calibration: string | null;
}

function validityOf({ attachment }: Tap, { thetaDeg }: Direction): Measurement['validFor'] {
  if (attachment === 'coupler') return 'element';
  return thetaDeg === 0 ? 'array' : 'nothing';
}

/** The sentence that opens a reading's label. Only a reading known to be corrected is called measured. */
export function originOf({ identity, calibratedBand }: VnaInfo, simulated: boolean): string {
  if (simulated) return `Simulated, not measured (${identity}).`;
  if (calibratedBand !== 'unknown') return `Measured with ${identity}.`;
  return `Unverified reading: ${identity} does not tell whether its calibration covers this band. State "calibratedBand" in the rig.`;
}

function labelOf({ plan, tap, fixture, analyser, simulated, steered }: Setting): string {
  const origin = originOf(analyser, simulated);
  const validFor = validityOf(tap, plan);
  if (validFor === 'nothing') {
    return `${origin} Not the array's VSWR: when scanned, the reflections cancel in the divider and the reading is falsely good.`;
  }
  const angle = `θ = ${Number(plan.thetaDeg.toFixed(2))}°, φ = ${Number(plan.phiDeg.toFixed(2))}°`;
  const condition = steered ? `, steered to ${angle}` : `, provided that all are driven and steered to ${angle}`;
  const meaning =
    validFor === 'array'
      ? "The array's match at broadside, through the divider."
      : `The active match of one embedded element${condition}.`;
  const lossless = !simulated && fixture.lossDb === 0 && fixture.cableLossDb === 0;
  return `${origin} ${meaning}${lossless ? ' No fixture loss was removed, and any that there is flatters the reading.' : ''}`;
}

export function interpret(raw: Reflection, setting: Setting): Measurement {
  const { plan, model, tap, fixture, simulated, calibration } = setting;
  const { frequencyHz } = raw;
  const corrected = removeFixture(raw, fixture);
  const predicted = { frequencyHz, re: [...model.gammaRe], im: [...model.gammaIm] };
  const validFor = validityOf(tap, plan);
  const vswr = validFor === 'nothing' ? null : vswrOf(corrected);
  const errors = frequencyHz.map((_, point) => magnitude(minus(gammaAt(corrected, point), gammaAt(predicted, point))));
  return {
    thetaDeg: plan.thetaDeg,
    phiDeg: plan.phiDeg,
    band: { lowHz: frequencyHz[0], highHz: frequencyHz[frequencyHz.length - 1] },
    raw,
    corrected,
    validFor,
    vswr,
    worstVswr: vswr && Math.max(...vswr),
    predicted,
    predictedVswr: [...model.vswr],
    predictionError: vswr && Math.max(...errors),
    label: labelOf(setting),
    simulated,
    calibration,
  };
}

export function reflectionToTouchstone({ frequencyHz, re, im }: Reflection, comments: readonly string[]): string {
  return writeTouchstone({ ports: 1, frequencyHz, sRe: re, sIm: im, referenceOhm: 50 }, comments);
}

/** The text of an `.s1p` file, with the measurement's label in its comments. */
export function measurementToTouchstone(measurement: Measurement, curve: 'raw' | 'corrected'): string {
  return reflectionToTouchstone(measurement[curve], [
    measurement.label,
    `Bias for θ = ${measurement.thetaDeg}°, φ = ${measurement.phiDeg}°.`,
    curve === 'raw' ? "At the analyser's reference plane." : "With the fixture's loss and delay removed.",
  ]);
}
