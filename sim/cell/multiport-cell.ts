import { BROADSIDE, type Direction } from '../scan/direction.js';
import type { Cell } from './cell.js';
import { type CellParts, reactanceOhm } from './parts.js';
import { blankSweep, type Sweep, vswrFromAccepted } from './response.js';
import { Slice } from './slice.js';
import type { Multiport } from './termination.js';
import { Termination } from './termination.js';

/** Keeps the impedance finite where the feed reflects exactly as an open circuit. */
const LEAST_DISTANCE2 = 1e-30;

/** A cell known only by its S-parameters, such as a full-wave model. */
export class MultiportCell implements Cell {
  private direction = BROADSIDE;
  private aimed: Termination | undefined;
  private lastSlice: Slice | undefined;

  /** @param elements Those of the multi-port, in any order. */
  constructor(
    private readonly multiportAt: (direction: Direction) => Multiport,
    readonly elements: readonly string[],
  ) {}

  aim(direction: Direction): void {
    this.direction = direction;
    this.aimed = undefined;
  }

  private get ports(): Termination {
    this.aimed ??= new Termination(this.multiportAt(this.direction), this.elements);
    return this.aimed;
  }

  /** Z = R (1 + Γ) / (1 − Γ), in ohms. */
  sweep(parts: CellParts): Sweep {
    const { ports } = this;
    const { frequencyHz, referenceOhm } = ports.network;
    const loads = this.elements.map((element) => parts[element]);
    const result = blankSweep(Float64Array.from(frequencyHz), referenceOhm);
    for (let i = 0; i < frequencyHz.length; i++) {
      const loadIm = reactanceOhm(loads[0], 2 * Math.PI * frequencyHz[i]);
      ports.close(i, loads);
      ports.drive(loads[0].resistanceOhm, loadIm);
      const feedRe = ports.sourceRe + loads[0].resistanceOhm;
      const feedIm = ports.sourceIm + loadIm;
      const availableW = feedRe * feedRe + feedIm * feedIm;
      const re = (ports.reflectedRe * feedRe + ports.reflectedIm * feedIm) / availableW;
      const im = (ports.reflectedIm * feedRe - ports.reflectedRe * feedIm) / availableW;
      const accepted = 1 - re * re - im * im;
      const scale = referenceOhm / Math.max(LEAST_DISTANCE2, (1 - re) ** 2 + im * im);
      result.gammaRe[i] = re;
      result.gammaIm[i] = im;
      result.resistanceOhm[i] = accepted * scale;
      result.reactanceOhm[i] = 2 * im * scale;
      result.vswr[i] = vswrFromAccepted(accepted);
      result.efficiency[i] = Math.max(0, ports.radiatedW / availableW);
    }
    return { ...result, crossPol: null };
  }

  /** Every wave is linear in the free part's reactance, so three drives give each power's quadratic exactly. */
  slice(parts: CellParts, points: readonly number[]): Slice {
    const { ports } = this;
    const { frequencyHz, referenceOhm } = ports.network;
    const loads = this.elements.map((element) => parts[element]);
    const { resistanceOhm, inductanceH } = loads[0];
    this.lastSlice ??= new Slice(frequencyHz.length);
    const slice = this.lastSlice;
    for (let k = 0; k < points.length; k++) {
      const omega = 2 * Math.PI * frequencyHz[points[k]];
      ports.close(points[k], loads);
      const loopOhm2 = (ports.sourceRe + resistanceOhm) ** 2;
      const stepOhm = referenceOhm + Math.abs(ports.sourceRe) + Math.abs(ports.sourceIm);
      ports.drive(resistanceOhm, -ports.sourceIm);
      const accepted = loopOhm2 - ports.reflectedW;
      const radiated = ports.radiatedW;
      ports.drive(resistanceOhm, -ports.sourceIm - stepOhm);
      const acceptedAbove = loopOhm2 + stepOhm * stepOhm - ports.reflectedW;
      const radiatedAbove = ports.radiatedW;
      ports.drive(resistanceOhm, -ports.sourceIm + stepOhm);
      const acceptedBelow = loopOhm2 + stepOhm * stepOhm - ports.reflectedW;
      const slope = omega / (2 * stepOhm);
      const bend = 1 / (2 * stepOhm * stepOhm);
      slice.centre[k] = omega * (ports.sourceIm + omega * inductanceH);
      slice.width2[k] = omega * omega * loopOhm2;
      slice.a0[k] = omega * omega * accepted;
      slice.a1[k] = (acceptedAbove - acceptedBelow) * slope;
      slice.a2[k] = (acceptedAbove + acceptedBelow - 2 * accepted) * bend;
      slice.e0[k] = omega * omega * radiated;
      slice.e1[k] = (radiatedAbove - ports.radiatedW) * slope;
      slice.e2[k] = (radiatedAbove + ports.radiatedW - 2 * radiated) * bend;
    }
    slice.count = points.length;
    return slice;
  }
}
