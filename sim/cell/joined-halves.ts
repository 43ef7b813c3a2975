import { SPEED_OF_LIGHT_M_PER_S } from '../base/units.js';
import { type Direction, RADIANS_PER_DEGREE } from '../scan/direction.js';
import type { Cell } from './cell.js';
import { columns, type NumberColumn } from './columns.js';
import type { CellParts } from './parts.js';
import { type Sweep, setReflection } from './response.js';
import { NO_EXTRAS, Slice, type SliceExtras } from './slice.js';

/**
 * Two half cells on one port, through a Wilkinson divider and with no delay between them. With ψ = k·sin θ·cos φ·pitch/4,
 * that drives the wanted mode by cos ψ, and by sin ψ an odd mode that turns half a cycle further from one half to the
 * next. The odd mode does not radiate into the beam, so (derived):
 *
 *     Γ = cos²ψ·Γ_wanted + sin²ψ·Γ_odd        efficiency = cos²ψ·efficiency_wanted
 *
 * The swing is the sum of the two modes' amplitudes, which bounds that of either half.
 */
export class JoinedHalves implements Cell {
  readonly elements: readonly string[];
  /** cos²ψ, by frequency. */
  private readonly wantedShare: NumberColumn;
  private readonly joined: JoinedSlice;

  /**
   * @param odd Undefined for a model that has none. Γ is then its upper bound, for an odd mode that is wholly reflected
   * in phase with the wanted one, and the odd mode's swing is taken to equal the wanted one's.
   */
  constructor(
    private readonly wanted: Cell,
    private readonly odd: Cell | undefined,
    private readonly frequencyHz: Float64Array,
    private readonly pitchM: number,
  ) {
    this.elements = wanted.elements;
    [this.wantedShare] = columns(1, frequencyHz.length);
    this.joined = new JoinedSlice(frequencyHz.length);
    this.wantedShare.fill(1);
  }

  aim(direction: Direction): void {
    const u = Math.sin(direction.thetaDeg * RADIANS_PER_DEGREE) * Math.cos(direction.phiDeg * RADIANS_PER_DEGREE);
    const radiansPerHz = (Math.PI * u * this.pitchM) / (2 * SPEED_OF_LIGHT_M_PER_S);
    for (let i = 0; i < this.frequencyHz.length; i++) {
      this.wantedShare[i] = Math.cos(radiansPerHz * this.frequencyHz[i]) ** 2;
    }
    this.wanted.aim(direction);
    this.odd?.aim(direction);
  }

  sweep(parts: CellParts, swing?: readonly NumberColumn[]): Sweep {
    const oddSwing = this.odd && swing ? columns(swing.length, this.frequencyHz.length) : swing;
    const result = this.wanted.sweep(parts, swing);
    const odd = this.odd?.sweep(parts, oddSwing);
    this.wantedShare.forEach((share, i) => {
      const [re, im] = [result.gammaRe[i], result.gammaIm[i]];
      const phase = Math.atan2(im, re);
      const [oddRe, oddIm] = odd ? [odd.gammaRe[i], odd.gammaIm[i]] : [Math.cos(phase), Math.sin(phase)];
      setReflection(result, i, share * re + (1 - share) * oddRe, share * im + (1 - share) * oddIm);
      result.efficiency[i] *= share;
      for (let element = 0; swing && oddSwing && element < swing.length; element++) {
        swing[element][i] = Math.sqrt(share) * swing[element][i] + Math.sqrt(1 - share) * oddSwing[element][i];
      }
    });
    return result;
  }

  slice(parts: CellParts, points: readonly number[], extras: SliceExtras = NO_EXTRAS): Slice {
    const { joined } = this;
    const wanted = { ...extras, reflection: true };
    joined.wanted = this.wanted.slice(parts, points, wanted);
    joined.odd = this.odd?.slice(parts, points, wanted);
    joined.count = points.length;
    joined.hasCoPolar = joined.wanted.hasCoPolar;
    for (let k = 0; k < points.length; k++) joined.wantedShare[k] = this.wantedShare[points[k]];
    return joined;
  }
}

/** The sum of two modes is no ratio of quadratics, so this slice answers point by point. */
class JoinedSlice extends Slice {
  override shape = 'pointwise' as const;
  wanted: Slice = this;
  odd: Slice | undefined;
  readonly wantedShare: NumberColumn;
  private readonly gamma = { re: 0.5, im: 0.5 };

  constructor(mostPoints: number) {
    super(0);
    [this.wantedShare] = columns(1, mostPoints);
  }

  override accepted(k: number, elastance: number): number {
    const { wanted, odd, gamma } = this;
    const share = this.wantedShare[k];
    if (!odd) return 1 - (share * Math.sqrt(Math.max(0, 1 - wanted.accepted(k, elastance))) + 1 - share) ** 2;
    gamma.re = gamma.im = 0;
    wanted.addReflection(k, elastance, share, gamma);
    odd.addReflection(k, elastance, 1 - share, gamma);
    return 1 - gamma.re * gamma.re - gamma.im * gamma.im;
  }

  override efficiency(k: number, elastance: number): number {
    return this.wantedShare[k] * this.wanted.efficiency(k, elastance);
  }

  override coPolar(k: number, elastance: number): number {
    return this.wantedShare[k] * this.wanted.coPolar(k, elastance);
  }

  override charge2(element: number, k: number, elastance: number): number {
    const { wanted, odd = wanted } = this;
    const share = this.wantedShare[k];
    const inWanted = Math.sqrt(Math.abs(share * wanted.charge2(element, k, elastance)));
    return (inWanted + Math.sqrt(Math.abs((1 - share) * odd.charge2(element, k, elastance)))) ** 2;
  }
}
