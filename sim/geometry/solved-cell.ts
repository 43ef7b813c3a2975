import { InputError } from '../base/input-error.js';
import { formatQuantity } from '../base/units.js';
import type { Multiport } from '../cell/multiport.js';
import type { Design } from '../model/design.js';
import { geometrySymmetry, solvableBand } from '../model/geometry.js';
import { formatBand } from '../scan/band.js';
import type { Direction } from '../scan/direction.js';
import { foldPhiDeg, PHI_SPAN_DEG, type Symmetry } from '../scan/symmetry.js';
import { type Lattice, MomentSolver } from './moment-solver.js';
import { blankMultiport } from './port-columns.js';
import { SolvedGrid } from './solved-grid.js';

/** A lattice, with the band and cone that it will mostly be asked for. */
export type CellRequest = Lattice & Pick<Design, 'band' | 'maxScanDeg'>;

/** A grid takes up to 10 MB. */
const MOST_CACHED = 6;
const cache = new Map<string, SolvedCell>();

/** The solution of a lattice, kept for the next caller that asks for the same one. */
export function solvedCell(request: CellRequest): SolvedCell {
  const { geometry, pitchM, isOddMode = false, band, maxScanDeg } = request;
  const key = JSON.stringify([geometry, pitchM, isOddMode, band, maxScanDeg]);
  const cell = cache.get(key) ?? new SolvedCell(request);
  cache.delete(key);
  cache.set(key, cell);
  for (const oldest of cache.keys()) if (cache.size > MOST_CACHED) cache.delete(oldest);
  return cell;
}

/** A geometry as a multi-port, in any direction and at any frequency. What it gives never depends on earlier calls. */
export class SolvedCell {
  private readonly symmetry: Symmetry;
  /** By the octaves that each reaches above the band. */
  private readonly solvers: MomentSolver[] = [];
  private solved: SolvedGrid | undefined;

  constructor(private readonly request: CellRequest) {
    this.symmetry = geometrySymmetry(request.geometry, request.pitchM);
  }

  /** Solved on first use. */
  get grid(): SolvedGrid {
    const { band, maxScanDeg } = this.request;
    this.solved ??= new SolvedGrid(this.solverFor(band.highHz), {
      band,
      maxScanDeg,
      phiDeg: PHI_SPAN_DEG[this.symmetry],
    });
    return this.solved;
  }

  private solverFor(hz: number): MomentSolver {
    const { geometry, pitchM, band } = this.request;
    const solvable = solvableBand(geometry, pitchM);
    if (!(hz >= solvable.lowHz && hz <= solvable.highHz)) {
      const asked = formatQuantity(hz, 'Hz');
      throw new InputError(
        `This geometry is solved from ${formatBand(solvable)}, and not at ${asked}.`,
        'out_of_range',
      );
    }
    const octaves = Math.max(0, Math.ceil(Math.log2(hz / band.highHz) - 1e-9));
    this.solvers[octaves] ??= new MomentSolver(this.request, Math.min(solvable.highHz, band.highHz * 2 ** octaves));
    return this.solvers[octaves];
  }

  /**
   * The cell at these frequencies, for any direction. Each call overwrites what the last one gave.
   * @param isOneOff Solves each point itself, which is quicker than a grid for up to some thousands of points in all.
   */
  portsOn(frequencyHz: ArrayLike<number>, isOneOff = false): (direction: Direction) => Multiport {
    const { multiport, columns } = blankMultiport(this.request.geometry, frequencyHz);
    const solved = new Float64Array(2 * columns.length);
    const grid = isOneOff ? undefined : this.grid;
    const runs = grid?.runsOf(frequencyHz);
    return ({ thetaDeg, phiDeg }) => {
      const azimuthDeg = foldPhiDeg(this.symmetry, thetaDeg < 0 ? phiDeg + 180 : phiDeg);
      const direction = { thetaDeg: Math.abs(thetaDeg), phiDeg: azimuthDeg };
      const solve = (point: number): void => {
        this.solverFor(frequencyHz[point]).solve(direction, frequencyHz[point], solved);
        columns.forEach(({ re, im, first, stride }, entry) => {
          re[first + point * stride] = solved[2 * entry];
          im[first + point * stride] = solved[2 * entry + 1];
        });
      };
      if (runs && grid?.reaches(direction)) grid.interpolate(direction, runs, columns, solve);
      else for (let point = 0; point < frequencyHz.length; point++) solve(point);
      return multiport;
    };
  }
}
