// A periodic method of moments in the spectral domain. Time is exp(+jωt), phasors are RMS, and currents repeat from
// cell to cell as exp(−j·kx·x − j·ky·y).
import { type ComplexMatrix, kronReduce, zeroMatrix } from '../base/complex-matrix.js';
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
  private readonly inner: readonly HarmonicIndex[];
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
    this.inner = indices.filter(isInner);
    this.harmonic = harmonicUpTo(innerHarmonicsX + 1);
    const outer = indices.filter((index) => !isInner(index));
    this.outer = new OuterHarmonics(harmonicUpTo(harmonicsX), this.terminals, outer, topHz * RADIANS_PER_METRE_HZ);
    const columns = this.terminals.count + this.ports;
    this.system = zeroMatrix(columns + RADIATED_WAVES, columns);
  }

  /**
   * Writes the cell behind its balun into `result` from `at` on, as real and imaginary parts, row by row: the
   * S-parameters against the feed's resistance, then the co- and the cross-polar wave for a unit wave into each port.
   */
  solve({ thetaDeg, phiDeg }: Direction, hz: number, result: Float64Array, at = 0): void {
    const { system, harmonic } = this;
    const k = hz * RADIANS_PER_METRE_HZ;
    const scanK = k * Math.max(LEAST_SINE, Math.sin(thetaDeg * RADIANS_PER_DEGREE));
    const cos = Math.cos(phiDeg * RADIANS_PER_DEGREE);
    const sin = Math.sin(phiDeg * RADIANS_PER_DEGREE);
    system.re.fill(0);
    system.im.fill(0);
    this.outer.addTo(system.re, system.columns, k, scanK * cos);
    harmonic.modes.aim(scanK * sin);
    for (const [m, broadsideKx] of this.inner) {
      const kx = broadsideKx + scanK * cos;
      harmonic.solve(k, kx, broadsideKx === 0);
      this.terminals.weigh(m, kx);
      this.addHarmonic();
    }
    this.scatter(hz, result, at);
    this.toLudwig3(cos, sin, result, at + 2 * this.ports ** 2);
  }

  private addHarmonic(): void {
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
  private toLudwig3(cos: number, sin: number, result: Float64Array, at: number): void {
    const stride = 2 * this.ports;
    for (let i = at; i < at + stride; i++) {
      const tm = result[i];
      const te = result[i + stride];
      result[i] = tm * cos - te * sin;
      result[i + stride] = tm * sin + te * cos;
    }
  }
}
