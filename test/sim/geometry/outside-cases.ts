// Cells that the method of moments is held against solvers that do not share its formulation.
//
// Each outside solver is run on finer and finer models, and the tolerance is the error that its last step leaves if it
// converges at first order: our result has no part in it. A control changes our model alone, and must then miss. That
// shows that the case can see the part that it is meant to test.
import { type Complex, complex } from 'mathjs';
import type { Geometry } from '../../../sim/model/geometry.js';
import { sweep } from '../../../sim/prediction/sweep.js';
import { START } from '../circuit/cases.js';
import { necAdmittance, SEGMENTS } from './nec.js';
import { openEmsAdmittance, type Walls } from './openems.js';

/** A half cell with lossless capacitors for its diodes, and no balun. */
export interface LoadedCell {
  pitchM: number;
  geometry: Geometry;
  couplingF: number;
  layerF: number;
}

interface Point {
  thetaDeg: number;
  phiDeg: number;
  frequencyHz: number;
}

const PITCH_M = 0.023;
const UNLOADED = { referenceHz: 2.5e9, layer: null, feed: 'post', balun: null } as const;

const STRIPS: LoadedCell = {
  pitchM: PITCH_M,
  couplingF: 1e-12,
  layerF: 30e-15,
  geometry: {
    ...UNLOADED,
    feedOhm: 100,
    heightM: 25.15e-3,
    slab: { thicknessM: 18.82e-3, eps: 1.7 },
    dipole: { widthM: 3.88e-3, feedGapM: 1e-3, tipGapM: 1e-3 },
  },
};
/** Wider than a real design's wire, which would need a mesh five times as fine. */
const STRIP_LAYER = { depthM: 11.07e-3, widthM: 1e-3, offsetM: PITCH_M / 2, gapM: 2.4e-3 };

const WIRE_GAP_M = PITCH_M / SEGMENTS;
const WIRES: LoadedCell = {
  pitchM: PITCH_M,
  couplingF: 150e-15,
  layerF: 30e-15,
  geometry: {
    ...UNLOADED,
    feedOhm: 200,
    heightM: 15e-3,
    slab: { thicknessM: 10e-3, eps: 1 },
    dipole: { widthM: 0.8e-3, feedGapM: WIRE_GAP_M, tipGapM: WIRE_GAP_M },
  },
};
const WIRE_LAYER = { depthM: 6e-3, widthM: 0.8e-3, offsetM: 0, gapM: WIRE_GAP_M };

const CONTROLS = {
  'without the slab': { slab: { ...STRIPS.geometry.slab, eps: 1 } },
  'without the layer': { layer: null },
  'without the post': { feed: 'none' },
  'with a post': { feed: 'post' },
} as const;
type Control = keyof typeof CONTROLS;

const changed = (cell: LoadedCell, changes: Partial<Geometry>) => ({
  ...cell,
  geometry: { ...cell.geometry, ...changes },
});

function ourGamma({ pitchM, geometry, couplingF, layerF }: LoadedCell, points: Point[]) {
  const part = (capacitanceF: number) => ({ capacitanceF, resistanceOhm: 0, inductanceH: 0 });
  const fixed = { coupling: part(couplingF), ...(geometry.layer && { layer: part(layerF) }) };
  const design = { ...START, pitchM, model: { kind: 'geometry', geometry }, groups: [], fixed };
  return points.map((point) => {
    const { gammaRe, gammaIm } = sweep(design, point, {}, [point.frequencyHz]);
    return complex(gammaRe[0], gammaIm[0]);
  });
}

function gammaOf({ geometry }: LoadedCell, admittances: Complex[]) {
  return admittances.map((siemens) => complex(2).div(siemens.mul(geometry.feedOhm).add(1)).sub(1));
}

/** The largest distance in Γ. */
const apart = (first: Complex[], second: Complex[]) => Math.max(...first.map((gamma, i) => gamma.sub(second[i]).abs()));

/** What is left of an error that falls as 1 / size, from how far the last step moved Γ. */
const errorLeft = (runs: Complex[][], sizes: number[]) =>
  apart(runs.at(-1), runs.at(-2)) / (sizes.at(-1) / sizes.at(-2) - 1);

/** `runs` is the outside solver's Γ, from its coarsest run to its finest. */
function verdict(cell: LoadedCell, points: Point[], controls: Control[], runs: Complex[][], tolerance: number) {
  const ours = ourGamma(cell, points);
  const finest = runs.at(-1);
  return {
    differences: runs.map((run) => apart(run, ours)),
    tolerance,
    controls: controls.map((name) => ({
      name,
      difference: apart(finest, ourGamma(changed(cell, CONTROLS[name]), points)),
    })),
  };
}
export type OutsideVerdict = ReturnType<typeof verdict>;

/** @returns A check that takes the mesh's refinements, rising. */
function inOpenEms(walls: Walls, changes: Partial<Geometry>, ...controls: Control[]) {
  const cell = changed(STRIPS, changes);
  const gigahertz = walls === 'broadside' ? [1, 2, 3, 4, 4.5, 5] : [3.8, 4, 4.25, 4.5, 4.75, 5];
  const frequencies = gigahertz.map((value) => value * 1e9);
  const points = frequencies.map((frequencyHz) => {
    const sine = walls === 'broadside' ? 0 : 299_792_458 / frequencyHz / (4 * PITCH_M);
    return { thetaDeg: (Math.asin(sine) * 180) / Math.PI, phiDeg: 0, frequencyHz };
  });
  return (refinements: number[]) => {
    const runs = refinements.map((refinement) =>
      gammaOf(cell, openEmsAdmittance(cell, walls, refinement, frequencies)),
    );
    return verdict(cell, points, controls, runs, errorLeft(runs, refinements));
  };
}

/** @returns A check that takes the array's numbers of rows, even and rising. */
function inNec(changes: Partial<Geometry>, ...controls: Control[]) {
  const cell = changed(WIRES, changes);
  const frequencyHz = 5e9;
  const points = [
    [0, 0],
    [30, 0],
    [45, 0],
    [45, 45],
    [45, 90],
  ].map(([thetaDeg, phiDeg]) => ({ thetaDeg, phiDeg, frequencyHz }));
  const run = (rows: number, kernel: 'extended' | 'thin') =>
    gammaOf(cell, necAdmittance(cell, { rows, kernel }, frequencyHz, points));
  return (sizes: number[]) => {
    const runs = sizes.map((rows) => run(rows, 'extended'));
    // A larger array does not mend the thin-wire approximation, which the thick post strains. The kernels differ by it.
    const kernelError = apart(runs.at(-2), run(sizes.at(-2), 'thin'));
    return verdict(cell, points, controls, runs, errorLeft(runs, sizes) + kernelError);
  };
}

export const OPENEMS_CASES = {
  'broadside, slab': inOpenEms('broadside', {}, 'without the slab'),
  'broadside, slab and layer': inOpenEms('broadside', { layer: STRIP_LAYER }, 'without the layer'),
  'E-plane, slab': inOpenEms('simulator', { feed: 'none' }, 'with a post'),
  'E-plane, slab and post': inOpenEms('simulator', {}, 'without the post'),
  'E-plane, slab, post and layer': inOpenEms(
    'simulator',
    { layer: STRIP_LAYER },
    'without the post',
    'without the layer',
  ),
};

export const NEC_CASES = {
  post: inNec({}, 'without the post'),
  layer: inNec({ layer: WIRE_LAYER, feed: 'none' }, 'without the layer'),
  'post and offset layer': inNec(
    { layer: { ...WIRE_LAYER, offsetM: PITCH_M / 4 } },
    'without the post',
    'without the layer',
  ),
};
