import type { Geometry } from '../model/geometry.js';
import { ModalLine } from './modal-line.js';
import { StripSpectrum, tailNodes } from './profiles.js';
import type { Truncation } from './truncation.js';

/** How near a mode may come to cut-off, and to a resonance of the post's plates, as a share of k². */
const OFF_POLE = { cutOff: 1e-10, plates: 1e-5 };

/**
 * The Floquet modes that share one kx, and each unknown current's part in them. The unknowns are the wire's profiles,
 * then the dipole's, then the post's. The nodes are the dipole's tail, then the harmonics in y, then the wire's tail.
 */
export class ModeSet {
  readonly wire: StripSpectrum;
  readonly dipole: StripSpectrum;
  /** The harmonics in y are the nodes from `first` up to `end`. */
  readonly first: number;
  readonly end: number;
  readonly count: number;
  /** The TM and TE part of each unknown, at `unknown * count + node`. A post current is an equal TM sheet in plane 1. */
  readonly tm: Float64Array;
  readonly te: Float64Array;
  /** The modes' reactances by node: x11, x12 and x22. */
  readonly tmX: readonly Float64Array[];
  readonly teX: readonly Float64Array[];
  /** exp(j·ky·offset) of the wire, by node. */
  readonly wireCos: Float64Array;
  readonly wireSin: Float64Array;
  /** What the sheet leaves out of a post current's field: at the wire, by term and node, and on the post itself. */
  readonly postAtWire: Float64Array;
  readonly postOnPost: Float64Array;
  /** γ² by node. */
  readonly gamma2: Float64Array;
  readonly line: ModalLine;
  private readonly ky: Float64Array;
  private readonly kappa: Float64Array;
  private readonly kappaAtWire: Float64Array;

  constructor(
    private readonly geometry: Geometry,
    private readonly pitchM: number,
    { harmonicsY, dipoleProfiles, wireProfiles, postTerms }: Truncation,
    topKx: number,
  ) {
    const { dipole, layer, heightM } = geometry;
    const edgeKy = (2 * Math.PI * (harmonicsY + 0.5)) / pitchM;
    const dipoleTail = tailNodes(dipole.widthM, dipoleProfiles, edgeKy, topKx);
    const wireTail = layer ? tailNodes(layer.widthM, wireProfiles, edgeKy, topKx) : [];
    this.first = dipoleTail.length;
    this.end = this.first + 2 * harmonicsY + 1;
    this.count = this.end + wireTail.length;
    const column = (): Float64Array => new Float64Array(this.count);
    this.dipole = new StripSpectrum(dipole.widthM, dipoleProfiles, this.count);
    this.wire = new StripSpectrum(layer?.widthM ?? 0, wireProfiles, this.count);
    this.tm = new Float64Array((this.wire.size + this.dipole.size + postTerms) * this.count);
    this.te = new Float64Array(this.tm.length);
    this.tmX = [column(), column(), column()];
    this.teX = [column(), column(), column()];
    [this.ky, this.gamma2, this.wireCos, this.wireSin] = [column(), column(), column(), column()];
    this.postAtWire = new Float64Array(postTerms * this.count);
    this.postOnPost = new Float64Array(postTerms);
    this.kappa = this.postOnPost.map((_, term) => (term * Math.PI) / heightM);
    this.kappaAtWire = this.kappa.map((kappa) => kappa * Math.sin(kappa * (heightM - (layer?.depthM ?? 0))));
    this.line = new ModalLine(geometry);
    for (const [strip, tail, start] of [
      [this.dipole, dipoleTail, 0],
      [this.wire, wireTail, this.end],
    ] as const) {
      tail.forEach((node, index) => {
        this.ky[start + index] = node.ky;
        strip.setTail(start + index, node);
      });
    }
  }

  /** The node of the harmonic that the scan itself sets. */
  get centre(): number {
    return (this.first + this.end - 1) / 2;
  }

  /** Sets the scan's wavenumber across the strips, in rad/m. The tails are too far out to move with it. */
  aim(scanKy: number): void {
    const { layer } = this.geometry;
    const rootWeight = 1 / Math.sqrt(this.pitchM);
    for (let node = this.first; node < this.end; node++) {
      const ky = scanKy + (2 * Math.PI * (node - this.centre)) / this.pitchM;
      this.ky[node] = ky;
      this.dipole.setHarmonic(node, ky, rootWeight);
      if (!layer) continue;
      this.wire.setHarmonic(node, ky, rootWeight);
      this.wireCos[node] = Math.cos(ky * layer.offsetM);
      this.wireSin[node] = Math.sin(ky * layer.offsetM);
    }
  }

  /** Solves every mode's line, for the free-space wavenumber `k` and this `kx`. (kx, ky) must not be (0, 0). */
  fill(k: number, kx: number): void {
    const { line, wire, dipole, first, end } = this;
    const [tm11, tm12, tm22] = this.tmX;
    const [te11, te12, te22] = this.teX;
    this.postOnPost.fill(0);
    for (let node = 0; node < this.count; node++) {
      const ky = this.ky[node];
      const kt = Math.sqrt(kx * kx + ky * ky);
      const gamma2 = this.offPole(k, kt * kt - k * k);
      this.gamma2[node] = gamma2;
      line.set(k, gamma2);
      line.solve(true);
      tm11[node] = line.x11;
      tm12[node] = line.x12;
      tm22[node] = line.x22;
      line.solve(false);
      te11[node] = line.x11;
      te12[node] = line.x12;
      te22[node] = line.x22;
      if (node >= first) this.project(wire, 0, node, kx / kt, ky / kt);
      if (node >= end) continue;
      this.project(dipole, wire.size, node, kx / kt, ky / kt);
      this.projectPost(node, k, gamma2);
    }
  }

  /** The post's terms have poles at γ = jκ that cancel in their sum. This keeps the rounding in that sum small. */
  private offPole(k: number, gamma2: number): number {
    if (gamma2 > OFF_POLE.cutOff * k * k) return gamma2;
    if (gamma2 > -OFF_POLE.cutOff * k * k) return -OFF_POLE.cutOff * k * k;
    for (let term = 1; term < this.kappa.length; term++) {
      const pole = -(this.kappa[term] ** 2);
      if (Math.abs(gamma2 - pole) < OFF_POLE.plates * k * k) return pole + OFF_POLE.plates * k * k;
    }
    return gamma2;
  }

  private project(strip: StripSpectrum, firstUnknown: number, node: number, cos: number, sin: number): void {
    const { tm, te, count } = this;
    for (let basis = 0; basis < strip.size; basis++) {
      const value = strip.values[basis * count + node];
      const at = (firstUnknown + basis) * count + node;
      tm[at] = value * (basis < strip.profiles ? cos : sin);
      te[at] = value * (basis < strip.profiles ? -sin : cos);
    }
  }

  /** A current cos κz with the dipole's first profile F acts as the sheet (−1)^p·kt·F / Δ, where Δ = −γ² − κ². */
  private projectPost(node: number, k: number, gamma2: number): void {
    const { kappa, count } = this;
    const profile = this.dipole.values[node];
    const kt = Math.sqrt(Math.max(0, gamma2 + k * k));
    const firstAt = (this.wire.size + this.dipole.size) * count + node;
    const plates = (profile * this.geometry.heightM) / k;
    for (let term = 0; term < kappa.length; term++) {
      const kappa2 = kappa[term] * kappa[term];
      const overDelta = -profile / (gamma2 + kappa2);
      this.tm[firstAt + term * count] = term & 1 ? -kt * overDelta : kt * overDelta;
      this.postAtWire[term * count + node] = (-kt * overDelta * this.kappaAtWire[term]) / k;
      this.postOnPost[term] -= plates * (k * k - kappa2) * overDelta * (term > 0 ? 0.5 : 1);
    }
  }
}
