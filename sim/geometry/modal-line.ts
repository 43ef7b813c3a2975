// One Floquet mode as a transmission line along z: the ground plane, air, the wire's plane, air, the dipoles' plane, the
// slab and free space. With P = jη·I, a lossless length L has real ABCD parameters, from C = cosh γL and
// S = sinh(γL) / γ. For TE, B = kS and A = γ²S/k. For TM, B = −γ²S/(kε) and A = −kεS.
import type { Geometry } from '../model/geometry.js';

/** Past this, exp(−x) is lost in a sum with 1 at the accuracy that the solver needs. */
const DECAYED = 25;

/** C and S of one length. Where the mode decays, both are scaled by exp(−γL), so that neither overflows. */
class Section {
  c = 1;
  s = 0;
  decay = 1;

  constructor(private readonly lengthM: number) {}

  /** @param root √|γ²| */
  set(gamma2: number, root: number): void {
    const x = root * this.lengthM;
    if (gamma2 > 0) {
      this.decay = x > DECAYED ? 0 : Math.exp(-x);
      this.c = (1 + this.decay * this.decay) / 2;
      this.s = x < 1e-5 ? this.lengthM * (1 - x) : (1 - this.c) / root;
    } else {
      this.decay = 1;
      this.c = Math.cos(x);
      this.s = x === 0 ? this.lengthM : Math.sin(x) / root;
    }
  }
}

/** A mode's reactances over η between sheet currents in the two planes, and what it radiates. */
export class ModalLine {
  /** Set by `solve`. Plane 1 is the dipoles', and plane 2 the wire's. */
  x11 = 0;
  x12 = 0;
  x22 = 0;
  /** Set by `solve` for a mode that propagates: a unit current in plane i radiates √η · launch · volts_i root watts. */
  launchRe = 0;
  launchIm = 0;
  volts1 = 0;
  volts2 = 0;
  private k = 0;
  private gamma2 = 0;
  private root = 0;
  private slabGamma2 = 0;
  private readonly eps: number;
  private readonly below: Section;
  private readonly between: Section;
  private readonly slab: Section;

  constructor({ heightM, slab, layer }: Geometry) {
    const depthM = layer?.depthM ?? heightM;
    this.eps = slab.eps;
    this.below = new Section(heightM - depthM);
    this.between = new Section(depthM);
    this.slab = new Section(slab.thicknessM);
  }

  /** @param gamma2 kt² − k², which is negative for a mode that propagates in air, and must not be 0. */
  set(k: number, gamma2: number): void {
    this.k = k;
    this.gamma2 = gamma2;
    this.root = Math.sqrt(Math.abs(gamma2));
    this.slabGamma2 = gamma2 - (this.eps - 1) * k * k;
    this.below.set(gamma2, this.root);
    this.between.set(gamma2, this.root);
    this.slab.set(this.slabGamma2, Math.sqrt(Math.abs(this.slabGamma2)));
  }

  /**
   * x_ij = V_up(i) · V_down(j) / W for plane i at or above plane j. V_down is the solution that vanishes on the ground
   * plane, V_up the one that leaves the top, and W their Wronskian. This has no pole that the mode itself lacks.
   */
  solve(isTm: boolean): void {
    const { k, gamma2, root, eps, below, between, slab } = this;
    const airB = isTm ? -gamma2 / k : k;
    const airA = isTm ? -k : gamma2 / k;
    const slabB = slab.s * (isTm ? -this.slabGamma2 / (k * eps) : k);
    const slabA = slab.s * (isTm ? -k * eps : this.slabGamma2 / k);
    const down2 = airB * below.s;
    const down1 = between.c * down2 + airB * between.s * below.c;
    const downP = airA * between.s * down2 + between.c * below.c;
    // Free space loads the line with (V, P) = (−γ, k) for TM and (k, γ) for TE. Each sum is split at its factor γ.
    const upV = k * (isTm ? slabB : slab.c);
    const upP = k * (isTm ? slab.c : slabA);
    const upVByGamma = root * (isTm ? -slab.c : slabB);
    const upPByGamma = root * (isTm ? -slabA : slab.c);
    const w = upP * down1 + upV * downP;
    const wByGamma = upPByGamma * down1 + upVByGamma * downP;
    let v: number;
    let p: number;
    if (gamma2 > 0) {
      const inverse = 1 / (w + wByGamma);
      v = (upV + upVByGamma) * inverse;
      p = (upP + upPByGamma) * inverse;
    } else {
      const inverse = 1 / (w * w + wByGamma * wByGamma);
      v = (upV * w + upVByGamma * wByGamma) * inverse;
      p = (upP * w + upPByGamma * wByGamma) * inverse;
      const scale = Math.sqrt(k * root) * inverse;
      this.launchRe = scale * (isTm ? w : wByGamma);
      this.launchIm = scale * (isTm ? -wByGamma : w);
      this.volts1 = down1;
      this.volts2 = down2;
    }
    this.x11 = v * down1;
    this.x12 = v * down2 * between.decay;
    this.x22 = (between.c * v + airB * between.s * p) * down2;
  }
}
