// A periodic method of moments in the spectral domain. Time is exp(+jωt), phasors are RMS, and currents repeat from
// cell to cell as exp(−j·kx·x − j·ky·y).
import { type ComplexMatrix, kronReduce, zeroMatrix } from '../base/complex-matrix.js';
import { blend, chebyshevNodes, lagrangeStencil } from '../base/stencil.js';
import { FREE_SPACE_OHM, SPEED_OF_LIGHT_M_PER_S } from '../base/units.js';
import type { Geometry } from '../model/geometry.js';
import { type Direction, RADIANS_PER_DEGREE } from '../scan/direction.js';
import { Harmonic, RADIATED_WAVES } from './harmonic.js';
import { ModeSet } from './mode-set.js';
import { type HarmonicIndex, OuterHarmonics } from './outer-harmonics.js';
import { Terminals } from './terminals.js';
import { chooseTruncation, type Truncation } from './truncation.js';

/** Stands for sin 0°, so that the main beam has a plane of incidence at broadside too. */
const LEAST_SINE = 1e-7;

const RADIANS_PER_METRE_HZ = (2 * Math.PI) / SPEED_OF_LIGHT_M_PER_S;

/** Shares of the top wavenumber. A harmonic is interpolated among them if it would be guided only this far above it. */
const K_NODES = chebyshevNodes(5);
const GUIDED_MARGIN = 1.7;

/** An infinite array of half cells, and how it is driven. */
export interface Lattice {
  readonly geometry: Geometry;
  readonly pitchM: number;
  /** Adds half a turn from one half cell to the next along x. Nothing then counts as the main beam. */
  readonly isOddMode?: boolean;
}

/** Solves one lattice in any direction with cos φ ≥ 0, at any frequency up to `topHz`. */
export class MomentSolver {
  /** The feed, the tip gap and, with a layer, the layer's gap. */
  readonly ports: number;
  /** The numbers that `solve` writes. */
  readonly size: number;
  private readonly terminals: Terminals;
  private readonly harmonic: Harmonic;
  private readonly topK: number;
  /** The harmonics that may be guided or radiated, and are solved at every point; then the rest of the inner ones. */
  private readonly guided: readonly HarmonicIndex[];
  private readonly inner: readonly HarmonicIndex[];
  private readonly scan = { thetaDeg: Number.NaN, phiDeg: Number.NaN, sinTheta: 0.5, cosPhi: 0.5, sinPhi: 0.5 };
  /** In the direction of `scan`: the sum of all but the guided harmonics at each of `K_NODES`, and at one k. */
  private readonly decaying: Float64Array;
  private readonly decayingSum: Float64Array;
  private readonly outer: OuterHarmonics;
  /** Columns: the terminals, then a current into each gap. Rows: the terminals, each gap's volts, the radiated waves. */
  private readonly system: ComplexMatrix;

  constructor(
    private readonly lattice: Lattice,
    topHz: number,
    truncation: Truncation = chooseTruncation(lattice.geometry, lattice.pitchM, topHz * RADIANS_PER_METRE_HZ),
  ) {
    const { geometry, pitchM, isOddMode } = lattice;
    const { harmonicsX, innerHarmonicsX, postTerms } = truncation;
    const stepKx = (4 * Math.PI) / pitchM;
    const indices = Array.from({ length: 2 * harmonicsX + (isOddMode ? 0 : 1) }, (_, i): HarmonicIndex => {
      const m = i - harmonicsX;
      return [m, stepKx * (isOddMode ? m + 0.5 : m)];
    });
    const isInner = ([, kx]: HarmonicIndex): boolean => Math.abs(kx) < stepKx * (innerHarmonicsX + 0.75);
    const harmonicUpTo = (m: number): Harmonic => new Harmonic(new ModeSet(geometry, pitchM, truncation, m * stepKx));
    this.terminals = new Terminals(geometry, postTerms);
    this.ports = this.terminals.count - postTerms;
    this.size = 2 * (this.ports + RADIATED_WAVES) * this.ports;
    this.topK = topHz * RADIANS_PER_METRE_HZ;
    const guidedKx = GUIDED_MARGIN * this.topK * (1 + Math.sqrt(geometry.slab.eps));
    this.guided = indices.filter((index) => isInner(index) && Math.abs(index[1]) < guidedKx);
    this.inner = indices.filter((index) => isInner(index) && Math.abs(index[1]) >= guidedKx);
    this.decayingSum = new Float64Array(2 * this.terminals.count ** 2);
    this.decaying = new Float64Array(K_NODES.length * this.decayingSum.length);
    this.harmonic = harmonicUpTo(innerHarmonicsX + 1);
    const outer = indices.filter((index) => !isInner(index));
    this.outer = new OuterHarmonics(harmonicUpTo(harmonicsX), this.terminals, outer, this.topK);
    const columns = this.terminals.count + this.ports;
    this.system = zeroMatrix(columns + RADIATED_WAVES, columns);
  }

  /**
   * Writes the cell behind its balun into `result` from `at` on, as real and imaginary parts, row by row: the
   * S-parameters against the feed's resistance, then the co- and the cross-polar wave for a unit wave into each port.
   */
  solve({ thetaDeg, phiDeg }: Direction, hz: number, result: Float64Array, at = 0): void {
    const { system, scan, decaying, decayingSum, terminals } = this;
    const k = hz * RADIANS_PER_METRE_HZ;
    if (thetaDeg !== scan.thetaDeg || phiDeg !== scan.phiDeg) this.aim({ thetaDeg, phiDeg });
    blend(decayingSum, decaying, lagrangeStencil(K_NODES, k / this.topK, K_NODES.length));
    system.re.fill(0);
    system.im.fill(0);
    for (let row = 0, from = 0; row < terminals.count; row++) {
      for (let column = 0; column < terminals.count; column++) {
        const growth = terminals.growth(row, column, k);
        system.re[row * system.columns + column] = decayingSum[from++] * growth;
        system.im[row * system.columns + column] = decayingSum[from++] * growth;
      }
    }
    this.addHarmonics(this.guided, k);
    this.scatter(hz, result, at);
    this.toLudwig3(result, at + 2 * this.ports ** 2);
  }

  /** In one direction, the harmonics that decay are smooth in k, so they are summed at a few values of it. */
  private aim({ thetaDeg, phiDeg }: Direction): void {
    const { system, scan, decaying, terminals } = this;
    scan.thetaDeg = thetaDeg;
    scan.phiDeg = phiDeg;
    scan.sinTheta = Math.max(LEAST_SINE, Math.sin(thetaDeg * RADIANS_PER_DEGREE));
    scan.cosPhi = Math.cos(phiDeg * RADIANS_PER_DEGREE);
    scan.sinPhi = Math.sin(phiDeg * RADIANS_PER_DEGREE);
    let to = 0;
    for (const share of K_NODES) {
      const k = share * this.topK;
      system.re.fill(0);
      system.im.fill(0);
      this.outer.addTo(system.re, system.columns, k, k * scan.sinTheta * scan.cosPhi);
      this.addHarmonics(this.inner, k);
      for (let row = 0; row < terminals.count; row++) {
        for (let column = 0; column < terminals.count; column++) {
          const growth = terminals.growth(row, column, k);
          decaying[to++] = system.re[row * system.columns + column] / growth;
          decaying[to++] = system.im[row * system.columns + column] / growth;
        }
      }
    }
  }

  private addHarmonics(indices: readonly HarmonicIndex[], k: number): void {
    const { sinTheta, cosPhi, sinPhi } = this.scan;
    if (indices.length > 0) this.harmonic.modes.aim(k * sinTheta * sinPhi);
    for (const [m, broadsideKx] of indices) {
      const kx = broadsideKx + k * sinTheta * cosPhi;
      this.harmonic.solve(k, kx, broadsideKx === 0);
      this.terminals.weigh(m, kx);
      this.addSolved();
    }
  }

  private addSolved(): void {
    const { count, rows, weights } = this.terminals;
    const { kept, matrix } = this.harmonic;
    const { re, im, columns } = this.system;
    for (let row = 0; row < count + RADIATED_WAVES; row++) {
      const isWave = row >= count;
      const from = (isWave ? matrix.columns + row - count : kept + rows[row]) * matrix.columns + kept;
      const to = (isWave ? row + this.ports : row) * columns;
      for (let column = 0; column < count; column++) {
        const weight = isWave ? weights[column] : weights[row] * weights[column];
        re[to + column] += weight * matrix.re[from + rows[column]];
        im[to + column] += weight * matrix.im[from + rows[column]];
      }
    }
  }

  /**
   * Nodal analysis. The gaps' rows hold −jaη·Y, where a is the period. Each port is a Norton source of admittance g,
   * which at the feed includes the open stub: I = 2√R·g·incident, and reflected = incident − √R·(I − g·V).
   */
  private scatter(hz: number, result: Float64Array, at: number): void {
    const { feedOhm, referenceHz, balun } = this.lattice.geometry;
    const { count, postTerms } = this.terminals;
    const { re, im, columns } = this.system;
    const { ports } = this;
    const scale = (FREE_SPACE_OHM * this.lattice.pitchM) / 2;
    const radiansPerDeg = (RADIANS_PER_DEGREE * hz) / referenceHz;
    const openOhm = balun ? -balun.openOhm / Math.tan(balun.openDeg * radiansPerDeg) : 0;
    const feedRe = feedOhm / (feedOhm ** 2 + openOhm ** 2);
    const feedIm = -openOhm / (feedOhm ** 2 + openOhm ** 2);
    if (balun) re[postTerms * (columns + 1)] -= scale / (balun.shortOhm * Math.tan(balun.shortDeg * radiansPerDeg));
    for (let port = 0; port < ports; port++) {
      const gap = postTerms + port;
      const gRe = port === 0 ? feedRe : 1 / feedOhm;
      const gIm = port === 0 ? feedIm : 0;
      re[gap * (columns + 1)] += scale * gIm;
      im[gap * (columns + 1)] -= scale * gRe;
      re[gap * columns + count + port] = -2 * scale * gIm;
      im[gap * columns + count + port] = 2 * scale * gRe;
      re[(count + port) * columns + gap] = feedOhm * gRe;
      im[(count + port) * columns + gap] = feedOhm * gIm;
      re[(count + port) * (columns + 1)] = 1 - 2 * feedOhm * gRe;
      im[(count + port) * (columns + 1)] = -2 * feedOhm * gIm;
    }
    kronReduce(this.system, count);
    const waveScale = Math.sqrt(feedOhm / scale);
    for (let row = 0, to = at; row < ports + RADIATED_WAVES; row++) {
      for (let port = 0; port < ports; port++) {
        const from = (count + row) * columns + count + port;
        result[to++] = row < ports ? re[from] : im[from] * waveScale;
        result[to++] = row < ports ? im[from] : -re[from] * waveScale;
      }
    }
  }

  /** co = TM·cos φ − TE·sin φ, and cross = TM·sin φ + TE·cos φ. */
  private toLudwig3(result: Float64Array, at: number): void {
    const { cosPhi: cos, sinPhi: sin } = this.scan;
    const stride = 2 * this.ports;
    for (let i = at; i < at + stride; i++) {
      const tm = result[i];
      const te = result[i + stride];
      result[i] = tm * cos - te * sin;
      result[i + stride] = tm * sin + te * cos;
    }
  }
}
