// The currents across a strip, as spectra in ky. Jx has the profiles T_q(2y/w) / √(1 − (2y/w)²), whose transforms are
// J_q(s) with s = ky·w/2. Jy has U_{q−1}(2y/w) · √(1 − (2y/w)²), whose transforms are J_q(s) / s.
import { besselJ } from './bessel.js';

/** Gauss–Legendre nodes on [0, 1], each with its weight. */
const GAUSS = [
  [0.0694318442029737, 0.1739274225687269],
  [0.3300094782075719, 0.3260725774312731],
  [0.6699905217924281, 0.3260725774312731],
  [0.9305681557970263, 0.1739274225687269],
];

/** One panel of the integral spans at most this ratio of wavenumbers, and this much of s while J_q(s) oscillates. */
const PANEL = { ratio: 5, s: 2.4 };

/** A wavenumber of the integral that stands for the harmonics left out, with J_q there times the root of its weight. */
export interface TailNode {
  readonly ky: number;
  readonly values: Float64Array;
}

function* panelNodes(from: number, to: number): Generator<[ky: number, width: number]> {
  for (const [share, weight] of GAUSS) {
    const ky = from * (to / from) ** share;
    yield [ky, weight * ky * Math.log(to / from)];
  }
}

/**
 * The integral from `edgeKy` outward, on both sides. Far out, a product J_p·J_q of like parity is replaced by its mean,
 * ±1 / (πs). That starts where cos 2s = 0, which cancels the leading error.
 * @param topKx The largest wavenumber along the strip that the nodes will serve.
 */
export function tailNodes(widthM: number, profiles: number, edgeKy: number, topKx: number): TailNode[] {
  const half = widthM / 2;
  const leastS = Math.max(edgeKy * half, 2 + 1.3 * profiles);
  const meanKy = ((Math.ceil((2 * leastS) / Math.PI - 0.5) + 0.5) * Math.PI) / widthM;
  const nodes: TailNode[] = [];
  const add = (ky: number, width: number): void => {
    const values = new Float64Array(profiles);
    if (ky < meanKy) besselJ(ky * half, values);
    else values.set(values.map((_, q) => (q & 2 ? -1 : 1) / Math.sqrt(Math.PI * ky * half)));
    nodes.push({ ky, values: values.map((value) => value * Math.sqrt(width / Math.PI)) });
  };
  let from = edgeKy;
  while (from < Math.max(meanKy, topKx)) {
    const to = from < meanKy ? Math.min(meanKy, from * PANEL.ratio, from + PANEL.s / half) : from * PANEL.ratio;
    for (const [ky, width] of panelNodes(from, to)) add(ky, width);
    from = to;
  }
  for (const [share, weight] of GAUSS) add(from / share, (weight * from) / share ** 2);
  return nodes;
}

/** One strip's basis functions at each node of a list of ky: first those of Jx, then those of Jy. */
export class StripSpectrum {
  readonly size: number;
  /** At `basis * nodeCount + node`. */
  readonly values: Float64Array;
  private readonly bessel: Float64Array;

  constructor(
    private readonly widthM: number,
    readonly profiles: number,
    private readonly nodeCount: number,
  ) {
    this.size = Math.max(0, 2 * profiles - 1);
    this.values = new Float64Array(this.size * nodeCount);
    this.bessel = new Float64Array(profiles);
  }

  /** 0 for a current that is even in y, and 1 for one that is odd. */
  parityOf(basis: number): number {
    return (basis < this.profiles ? basis : basis - this.profiles + 1) & 1;
  }

  setTail(node: number, { ky, values }: TailNode): void {
    this.set(node, (ky * this.widthM) / 2, values, 1);
  }

  /** @param rootWeight 1 / √pitch. */
  setHarmonic(node: number, ky: number, rootWeight: number): void {
    const s = (ky * this.widthM) / 2 || 1e-9;
    besselJ(s, this.bessel);
    this.set(node, s, this.bessel, rootWeight);
  }

  private set(node: number, s: number, bessel: Float64Array, scale: number): void {
    const { values, profiles, nodeCount } = this;
    for (let q = 0; q < profiles; q++) values[q * nodeCount + node] = bessel[q] * scale;
    for (let q = 1; q < profiles; q++) values[(profiles + q - 1) * nodeCount + node] = (bessel[q] * scale) / s;
  }
}
