import { columns, type NumberColumn } from './columns.js';

/** q0 + q1·t + q2·t², at each chosen frequency. */
export interface Quadratics {
  readonly q0: NumberColumn;
  readonly q1: NumberColumn;
  readonly q2: NumberColumn;
}

function blankQuadratics(length: number): Quadratics {
  const [q0, q1, q2] = columns(3, length);
  return { q0, q1, q2 };
}

/** What a slice holds beyond the accepted and the radiated power. Each takes time, so it is there only on request. */
export interface SliceExtras {
  readonly charge: boolean;
  readonly coPolar: boolean;
  /** The complex Γ, which a multi-port alone can give. */
  readonly reflection?: boolean;
}

export const NO_EXTRAS: SliceExtras = { charge: false, coPolar: false };

/**
 * A cell's response to one part's elastance s = 1/C, in 1/F, with every other part held. The cell is linear, so at
 * each chosen frequency, with t = s − centre, every power is a ratio of quadratics (derived):
 *
 *     (q0 + q1·t + q2·t²) / (t² + width2)
 */
export class Slice {
  count = 0;
  /**
   * `series`: the part is in series with all the load, behind a lossless feed, so the powers have q0 alone.
   * `lossy-feed`: the same behind a feed with loss, which adds q1 and q2 to the accepted power. `general`: any network.
   * `pointwise`: a subclass that has no quadratics, and answers through `accepted`, `efficiency`, `coPolar` and `charge2`.
   */
  shape: 'series' | 'lossy-feed' | 'general' | 'pointwise' = 'general';
  /** Whether `coPolar` was asked for, and the model knows the polarisation of what it radiates. */
  hasCoPolar = false;
  readonly centre: NumberColumn;
  readonly width2: NumberColumn;
  readonly acceptedTerms: Quadratics;
  readonly radiatedTerms: Quadratics;
  private coPolarMade: Quadratics | undefined;
  private reflectionMade: readonly NumberColumn[] | undefined;
  private readonly chargesMade: Quadratics[] = [];

  constructor(private readonly mostPoints: number) {
    [this.centre, this.width2] = columns(2, mostPoints);
    this.acceptedTerms = blankQuadratics(mostPoints);
    this.radiatedTerms = blankQuadratics(mostPoints);
  }

  get coPolarTerms(): Quadratics {
    this.coPolarMade ??= blankQuadratics(this.mostPoints);
    return this.coPolarMade;
  }

  /** For Γ = (value − j·t·slope) / (width − j·t): the real and imaginary part of value, then of slope, then width. */
  get reflectionTerms(): readonly NumberColumn[] {
    this.reflectionMade ??= columns(5, this.mostPoints);
    return this.reflectionMade;
  }

  /** Adds `weight` × Γ to `sum`. */
  addReflection(k: number, elastance: number, weight: number, sum: { re: number; im: number }): void {
    const terms = this.reflectionTerms;
    const t = elastance - this.centre[k];
    const re = terms[0][k] + t * terms[3][k];
    const im = terms[1][k] - t * terms[2][k];
    const scale = weight / (t * t + this.width2[k]);
    sum.re += (re * terms[4][k] - im * t) * scale;
    sum.im += (im * terms[4][k] + re * t) * scale;
  }

  /** @param element An index into the cell's `elements`. */
  chargeTerms(element: number): Quadratics {
    while (this.chargesMade.length <= element) this.chargesMade.push(blankQuadratics(this.mostPoints));
    return this.chargesMade[element];
  }

  ratio({ q0, q1, q2 }: Quadratics, k: number, elastance: number): number {
    const t = elastance - this.centre[k];
    return (q0[k] + t * (q1[k] + t * q2[k])) / (t * t + this.width2[k]);
  }

  /** 1 − |Γ|². */
  accepted(k: number, elastance: number): number {
    return this.ratio(this.acceptedTerms, k, elastance);
  }

  efficiency(k: number, elastance: number): number {
    return this.ratio(this.radiatedTerms, k, elastance);
  }

  coPolar(k: number, elastance: number): number {
    return this.ratio(this.coPolarTerms, k, elastance);
  }

  /** The square of the peak charge on an element's capacitance, (|I| / ω)², for 1 W available at the array element. */
  charge2(element: number, k: number, elastance: number): number {
    return this.ratio(this.chargesMade[element], k, elastance);
  }

  /** The index of the frequency at which `charge2` is highest. */
  mostCharged(element: number, elastance: number): number {
    const { count, centre, width2 } = this;
    let found = 0;
    if (this.shape !== 'series') {
      for (let k = 0, most = 0; k < count; k++) {
        const charge2 = this.charge2(element, k, elastance);
        if (charge2 > most) found = k;
        most = Math.max(most, charge2);
      }
      return found;
    }
    // The tuner asks this of every slice, so fractions are compared without a division.
    const { q0 } = this.chargesMade[element];
    for (let k = 0, above = 0, below = 1; k < count; k++) {
      const loop = (elastance - centre[k]) * (elastance - centre[k]) + width2[k];
      if (q0[k] * below <= above * loop) continue;
      found = k;
      above = q0[k];
      below = loop;
    }
    return found;
  }
}
